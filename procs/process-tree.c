#include "procs/process-tree.h"

#include "base/child.h"
#include "shm/futex.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* The supervisor's order to a leader. Only a parent may safely signal a worker, because only it
 * knows whether the pid has been reaped, and so may belong to a stranger by now. */
#define STOP_SIGNAL SIGUSR1

struct process_tree_shared {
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

static struct process_tree_shared *my_shared; /* in a leader or a worker */

static void report(const struct error *error)
{
    if (!atomic_exchange(&my_shared->failure_claimed, true)) {
        my_shared->failure = *error;
        my_shared->failure.code = NULL;
        atomic_store(&my_shared->failure_written, true);
    }
    (void)log_wake_reader(&my_shared->log); /* the supervisor also looks unasked, every so often */
}

static void report_call(const char *call)
{
    struct error error = {0};

    error_call(&error, call, errno);
    report(&error);
}

void process_tree_fail(const struct error *error)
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

static void note_end(struct process_tree_shared *shared, struct process *process, int status)
{
    process->status = status;
    process->stopped = process->stopped && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    if (status != 0 && !process->stopped)
        atomic_store(&shared->deaths, true);
    atomic_store(&process->state, PROCESS_REAPED);
}

static bool is_alive(const struct process *process)
{
    return atomic_load(&process->state) == PROCESS_ALIVE;
}

_Noreturn static void be_worker(process_tree_job *job, void *context, int worker)
{
    sigset_t none;

    if (sigemptyset(&none) != 0 || sigprocmask(SIG_SETMASK, &none, NULL) != 0) {
        report_call("sigprocmask");
        _exit(EXIT_FAILURE);
    }
    while (atomic_load(&my_shared->gate) == 0) {
        if (!futex_wait(&my_shared->gate, 0, FOREVER)) {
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
        note_end(my_shared, &workers[next], status);
        atomic_fetch_add(&my_shared->reaped, 1);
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

_Noreturn static void be_leader(const struct process_tree *tree, int first, int count,
                                process_tree_job *job, void *context, const sigset_t *awaited)
{
    struct process *const workers = &tree->workers[first];
    struct error error = {0};
    int alive = 0;

    my_shared = tree->shared;
    for (; alive < count && !atomic_load(&my_shared->stopping); alive++) {
        const pid_t pid = child_fork(&error);

        if (pid == 0)
            be_worker(job, context, first + alive);
        if (pid < 0) {
            report(&error);
            break;
        }
        note_birth(&workers[alive], pid);
        if (atomic_fetch_add(&my_shared->born, 1) + 1 == tree->worker_count) {
            atomic_store(&my_shared->gate, 1);
            if (!futex_wake(&my_shared->gate, INT_MAX))
                report_call("futex");
        }
    }

    while ((alive -= reap_workers(workers, count)) > 0) {
        if (atomic_load(&my_shared->stopping))
            kill_workers(workers, count);
        if (sigwaitinfo(awaited, NULL) < 0 && errno != EINTR) { /* Ctrl-Z and fg give EINTR */
            report_call("sigwaitinfo");
            _exit(EXIT_FAILURE);
        }
    }
    _exit(log_wake_reader(&my_shared->log) ? EXIT_SUCCESS : EXIT_FAILURE);
}

static bool fork_leaders(struct process_tree *tree, process_tree_job *job, void *context,
                         const sigset_t *awaited, struct error *error)
{
    int first = 0;

    for (size_t i = 0; i < tree->workload->role_count; i++) {
        const int count = tree->workload->roles[i].count;

        if (count == 0)
            continue;

        const pid_t pid = child_fork(error);
        if (pid < 0)
            return false;
        if (pid == 0)
            be_leader(tree, first, count, job, context, awaited);
        note_birth(&tree->leaders[i], pid);
        first += count;
    }
    return true;
}

bool process_tree_start(struct process_tree *tree, const struct workload *workload,
                        process_tree_job *job, void *context, struct error *error)
{
    const int count = workload_workers(workload);
    sigset_t awaited, before;
    int subreaper = 0;

    *tree = (struct process_tree){.workload = workload, .worker_count = count};
    if (!region_create(&tree->region, sizeof *tree->shared + (size_t)count * sizeof(struct process),
                       error))
        return false;
    tree->shared = tree->region.base;
    tree->log = &tree->shared->log;
    tree->leaders = tree->shared->leaders;
    tree->workers = tree->shared->workers;

    /* The workers of a leader that is killed then become ours to reap. An emulator may not know
     * these calls (EINVAL), and then init reaps them instead. */
    if ((prctl(PR_GET_CHILD_SUBREAPER, &subreaper) != 0 || prctl(PR_SET_CHILD_SUBREAPER, 1) != 0) &&
        errno != EINVAL)
        return error_call(error, "prctl", errno);
    tree->was_subreaper = subreaper;

    /* A leader is born with these blocked, so that none is lost before it first waits. Ctrl-C goes
     * to the whole group, and a leader must outlast it to reap its workers. */
    if (sigemptyset(&awaited) != 0 || sigaddset(&awaited, SIGCHLD) != 0 ||
        sigaddset(&awaited, STOP_SIGNAL) != 0 || sigaddset(&awaited, SIGINT) != 0 ||
        sigprocmask(SIG_BLOCK, &awaited, &before) != 0)
        return error_call(error, "sigprocmask", errno);

    const bool forked = fork_leaders(tree, job, context, &awaited, error);
    if (sigprocmask(SIG_SETMASK, &before, NULL) != 0)
        return error_call(error, "sigprocmask", errno);
    return forked;
}

/* A leader that was killed has left its workers to us, and they are dying of its death. */
static void reap_orphans(struct process_tree *tree, pid_t leader)
{
    for (int i = 0; i < tree->worker_count; i++) {
        struct process *worker = &tree->workers[i];
        int status = SIGKILL;

        if (!is_alive(worker) || worker->ppid != leader)
            continue;
        worker->stopped = true;
        (void)child_wait(worker->pid, &status, 0); /* fails if the leader had just reaped it */
        note_end(tree->shared, worker, status);
        atomic_fetch_add(&tree->shared->reaped, 1);
    }
}

static void reap_leaders(struct process_tree *tree, int options)
{
    for (size_t i = 0; i < tree->workload->role_count; i++) {
        struct process *leader = &tree->leaders[i];
        int status;

        if (!is_alive(leader))
            continue;

        /* A leader that someone has stopped could not carry out its orders. */
        pid_t ended;
        while ((ended = child_wait(leader->pid, &status, options)) > 0 && WIFSTOPPED(status))
            (void)kill(leader->pid, SIGCONT); /* cannot fail for an unreaped child */
        if (ended > 0) {
            note_end(tree->shared, leader, status);
            reap_orphans(tree, leader->pid);
        }
    }
}

bool process_tree_poll(struct process_tree *tree, struct error *error)
{
    reap_leaders(tree, WNOHANG);
    if (!atomic_load(&tree->shared->failure_written))
        return true;
    if (error->kind == ERROR_NONE)
        *error = tree->shared->failure;
    return false;
}

int process_tree_born(const struct process_tree *tree)
{
    return atomic_load(&tree->shared->born);
}

int process_tree_reaped(const struct process_tree *tree)
{
    return atomic_load(&tree->shared->reaped);
}

bool process_tree_has_deaths(const struct process_tree *tree)
{
    return atomic_load(&tree->shared->deaths);
}

bool process_tree_has_survivors(const struct process_tree *tree)
{
    for (int i = 0; i < tree->worker_count; i++)
        if (!process_died(&tree->workers[i]) && !workload_role(tree->workload, i, NULL)->server)
            return true;
    return false;
}

void process_tree_stop(struct process_tree *tree)
{
    if (!tree->shared)
        return;
    atomic_store(&tree->shared->stopping, true);
    for (size_t i = 0; i < tree->workload->role_count; i++)
        if (is_alive(&tree->leaders[i]))
            (void)kill(tree->leaders[i].pid, STOP_SIGNAL); /* cannot fail for an unreaped child */
    reap_leaders(tree, WUNTRACED);
}

void process_tree_close(struct process_tree *tree)
{
    if (tree->shared && !tree->was_subreaper)
        (void)prctl(PR_SET_CHILD_SUBREAPER, 0); /* fails only where setting it did */
    region_destroy(&tree->region);
    *tree = (struct process_tree){0};
}
