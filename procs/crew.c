#include "procs/crew.h"

#include "procs/child.h"
#include "shm/futex.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* The supervisor's order to a leader. Only a parent may safely signal a worker, because only it
 * knows whether the pid has been reaped, and so may belong to a stranger by now. */
#define STOP_ORDER SIGUSR1

struct crew_board {
    struct log log;
    atomic_int gate; /* a futex: 1 once every worker has been forked */
    atomic_int born, reaped;
    atomic_bool deaths;
    atomic_bool stopping;
    atomic_bool failure_claimed, failure_written;
    struct error failure;
    struct process leaders[MAX_ROLES];
    struct process workers[];
};

static struct crew_board *my_board; /* in a leader or a worker */

static void report(const struct error *error)
{
    if (!atomic_exchange(&my_board->failure_claimed, true)) {
        my_board->failure = *error;
        my_board->failure.code = NULL;
        atomic_store(&my_board->failure_written, true);
    }
    (void)log_ring(&my_board->log); /* the supervisor also looks unasked, every so often */
}

static void report_call(const char *call)
{
    struct error error = {0};

    error_call(&error, call, errno);
    report(&error);
}

void crew_fail(const struct error *error)
{
    report(error);
    _exit(EXIT_FAILURE);
}

bool process_died(const struct process *process)
{
    return atomic_load(&process->state) == PROCESS_REAPED && process->status != 0 &&
           !process->stopped;
}

static void note_birth(struct process *process, pid_t pid)
{
    process->pid = pid;
    process->ppid = getpid();
    atomic_store(&process->state, PROCESS_ALIVE);
}

static void note_end(struct crew_board *board, struct process *process, int status)
{
    process->status = status;
    process->stopped = process->stopped && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    if (status != 0 && !process->stopped)
        atomic_store(&board->deaths, true);
    atomic_store(&process->state, PROCESS_REAPED);
}

static bool is_alive(const struct process *process)
{
    return atomic_load(&process->state) == PROCESS_ALIVE;
}

_Noreturn static void be_worker(crew_job *job, void *context, int worker)
{
    sigset_t none;

    if (sigemptyset(&none) != 0 || sigprocmask(SIG_SETMASK, &none, NULL) != 0) {
        report_call("sigprocmask");
        _exit(EXIT_FAILURE);
    }
    while (atomic_load(&my_board->gate) == 0) {
        if (!futex_wait(&my_board->gate, 0, FOREVER)) {
            report_call("futex");
            _exit(EXIT_FAILURE);
        }
    }
    job(context, worker);
    _exit(EXIT_SUCCESS);
}

/* Returns how many of a leader's workers it reaped. */
static int reap_workers(struct process workers[], int count)
{
    static int next; /* they tend to end in the order of their birth, so search on from the last */
    int reaped = 0;
    int status;

    for (pid_t pid; (pid = child_wait(-1, &status, WNOHANG)) > 0; reaped++) {
        while (!is_alive(&workers[next]) || workers[next].pid != pid)
            next = (next + 1) % count;
        note_end(my_board, &workers[next], status);
        atomic_fetch_add(&my_board->reaped, 1);
    }
    return reaped;
}

static void kill_workers(struct process workers[], int count)
{
    for (int i = 0; i < count; i++) {
        if (!is_alive(&workers[i]) || workers[i].stopped)
            continue;
        workers[i].stopped = true;
        if (kill(workers[i].pid, SIGKILL) != 0)
            report_call("kill");
    }
}

_Noreturn static void be_leader(const struct crew *crew, int first, int count, crew_job *job,
                                void *context, const sigset_t *awaited)
{
    struct process *const workers = &crew->workers[first];
    struct error error = {0};
    int alive = 0;

    my_board = crew->board;
    for (; alive < count && !atomic_load(&my_board->stopping); alive++) {
        const pid_t pid = child_fork(&error);

        if (pid == 0)
            be_worker(job, context, first + alive);
        if (pid < 0) {
            report(&error);
            break;
        }
        note_birth(&workers[alive], pid);
        if (atomic_fetch_add(&my_board->born, 1) + 1 == crew->worker_count) {
            atomic_store(&my_board->gate, 1);
            if (!futex_wake(&my_board->gate, INT_MAX))
                report_call("futex");
        }
    }

    while ((alive -= reap_workers(workers, count)) > 0) {
        if (atomic_load(&my_board->stopping))
            kill_workers(workers, count);
        if (sigwaitinfo(awaited, NULL) < 0 && errno != EINTR) { /* Ctrl-Z and fg give EINTR */
            report_call("sigwaitinfo");
            _exit(EXIT_FAILURE);
        }
    }
    _exit(log_ring(&my_board->log) ? EXIT_SUCCESS : EXIT_FAILURE);
}

static bool fork_leaders(struct crew *crew, crew_job *job, void *context, const sigset_t *awaited,
                         struct error *error)
{
    int first = 0;

    for (size_t i = 0; i < crew->workload->role_count; i++) {
        const int count = crew->workload->roles[i].count;

        if (count == 0)
            continue;

        const pid_t pid = child_fork(error);
        if (pid < 0)
            return false;
        if (pid == 0)
            be_leader(crew, first, count, job, context, awaited);
        note_birth(&crew->leaders[i], pid);
        first += count;
    }
    return true;
}

bool crew_start(struct crew *crew, const struct workload *workload, crew_job *job, void *context,
                struct error *error)
{
    const int count = workload_workers(workload);
    sigset_t awaited, before;
    int subreaper = 0;

    *crew = (struct crew){.workload = workload, .worker_count = count};
    if (!region_create(&crew->region, sizeof *crew->board + (size_t)count * sizeof(struct process),
                       error))
        return false;
    crew->board = crew->region.base;
    crew->log = &crew->board->log;
    crew->leaders = crew->board->leaders;
    crew->workers = crew->board->workers;

    /* The workers of a leader that is killed then become ours to reap. An emulator may not know
     * these calls (EINVAL), and then init reaps them instead. */
    if ((prctl(PR_GET_CHILD_SUBREAPER, &subreaper) != 0 || prctl(PR_SET_CHILD_SUBREAPER, 1) != 0) &&
        errno != EINVAL)
        return error_call(error, "prctl", errno);
    crew->was_subreaper = subreaper;

    /* A leader is born with these blocked, so that none is lost before it first waits. Ctrl-C goes
     * to the whole group, and a leader must outlast it to reap its workers. */
    if (sigemptyset(&awaited) != 0 || sigaddset(&awaited, SIGCHLD) != 0 ||
        sigaddset(&awaited, STOP_ORDER) != 0 || sigaddset(&awaited, SIGINT) != 0 ||
        sigprocmask(SIG_BLOCK, &awaited, &before) != 0)
        return error_call(error, "sigprocmask", errno);

    const bool forked = fork_leaders(crew, job, context, &awaited, error);
    if (sigprocmask(SIG_SETMASK, &before, NULL) != 0)
        return error_call(error, "sigprocmask", errno);
    return forked;
}

/* A leader that was killed has left its workers to us, and they are dying of its death. */
static void reap_orphans(struct crew *crew, pid_t leader)
{
    for (int i = 0; i < crew->worker_count; i++) {
        struct process *worker = &crew->workers[i];
        int status = SIGKILL;

        if (!is_alive(worker) || worker->ppid != leader)
            continue;
        worker->stopped = true;
        (void)child_wait(worker->pid, &status, 0); /* fails if the leader had just reaped it */
        note_end(crew->board, worker, status);
        atomic_fetch_add(&crew->board->reaped, 1);
    }
}

static void reap_leaders(struct crew *crew, int options)
{
    for (size_t i = 0; i < crew->workload->role_count; i++) {
        struct process *leader = &crew->leaders[i];
        int status;

        if (!is_alive(leader))
            continue;

        /* A leader that someone has stopped could not carry out its orders. */
        pid_t ended;
        while ((ended = child_wait(leader->pid, &status, options)) > 0 && WIFSTOPPED(status))
            (void)kill(leader->pid, SIGCONT); /* cannot fail for an unreaped child */
        if (ended > 0) {
            note_end(crew->board, leader, status);
            reap_orphans(crew, leader->pid);
        }
    }
}

bool crew_poll(struct crew *crew, struct error *error)
{
    reap_leaders(crew, WNOHANG);
    if (!atomic_load(&crew->board->failure_written))
        return true;
    if (error->kind == ERROR_NONE)
        *error = crew->board->failure;
    return false;
}

int crew_born(const struct crew *crew)
{
    return atomic_load(&crew->board->born);
}

int crew_reaped(const struct crew *crew)
{
    return atomic_load(&crew->board->reaped);
}

bool crew_has_deaths(const struct crew *crew)
{
    return atomic_load(&crew->board->deaths);
}

bool crew_has_survivors(const struct crew *crew)
{
    for (int i = 0; i < crew->worker_count; i++)
        if (!process_died(&crew->workers[i]) && !workload_role(crew->workload, i, NULL)->server)
            return true;
    return false;
}

void crew_stop(struct crew *crew)
{
    if (!crew->board)
        return;
    atomic_store(&crew->board->stopping, true);
    for (size_t i = 0; i < crew->workload->role_count; i++)
        if (is_alive(&crew->leaders[i]))
            (void)kill(crew->leaders[i].pid, STOP_ORDER); /* cannot fail for an unreaped child */
    reap_leaders(crew, WUNTRACED);
}

void crew_close(struct crew *crew)
{
    if (crew->board && !crew->was_subreaper)
        (void)prctl(PR_SET_CHILD_SUBREAPER, 0); /* fails only where setting it did */
    region_destroy(&crew->region);
    *crew = (struct crew){0};
}
