#include "procs/pool.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define TICK (5 * MILLISECOND)
#define LONGEST_TICK (200 * MILLISECOND) /* a longer one means Ctrl-Z, or a laptop's lid */
#define GRACE (2 * SECOND)               /* from SIGTERM to SIGKILL */
#define MOST_FILE_SIZE ((rlim_t)64 << 20)

enum {
    EXIT_UNCONFINED = 119, /* the reply then says why */
    EXIT_SIGNALLED = 128,  /* plus a signal: how a program in between passes on a job's death */
    EXIT_UNWRITTEN = 200,  /* plus errno */
};

struct child {
    size_t job;
    pid_t pid; /* also its process group */
    FILE *reply;
    int64_t time_left, cpu_time;
    enum job_stop stop;
    int64_t stopped_at; /* when it was sent SIGTERM, or 0 */
};

struct pool {
    const struct pool_settings *settings;
    struct child children[POOL_MAX_CHILDREN];
    int busy, cores;
};

static FILE *my_reply; /* in a child */

void pool_reply(output_writer *writer, const void *data)
{
    _exit(writer(my_reply, data) && fclose(my_reply) == 0 ? EXIT_SUCCESS : EXIT_UNWRITTEN + errno);
}

static bool silence(struct error *error)
{
    const int nowhere = open("/dev/null", O_RDWR);

    return (nowhere >= 0 && dup2(nowhere, STDIN_FILENO) >= 0 && dup2(nowhere, STDOUT_FILENO) >= 0 &&
            dup2(nowhere, STDERR_FILENO) >= 0) ||
           error_call(error, "open or dup2 of /dev/null", errno);
}

bool pool_hand_over(struct error *error)
{
    const int reply = fileno(my_reply);

    if (dup2(reply, STDOUT_FILENO) < 0 || dup2(reply, STDERR_FILENO) < 0)
        return error_call(error, "dup2", errno);
    my_reply = stdout; /* if the exec fails */
    return true;
}

/* The lock tells the pool which process this is, even from another PID namespace. It comes last,
 * since closing any descriptor of a file drops a process's locks on it. */
bool pool_take_over(struct error *error)
{
    const int reply = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);

    if (reply < 0 || ftruncate(reply, 0) != 0 || lseek(reply, 0, SEEK_SET) != 0 ||
        !(my_reply = fdopen(reply, "w")))
        return error_call(error, "opening the reply", errno);
    return silence(error) && interrupt_catch(error) &&
           (fcntl(reply, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0 ||
            error_call(error, "fcntl", errno));
}

/* The process that is doing a child's job. */
static pid_t doer(const struct child *child)
{
    struct flock lock = {.l_type = F_WRLCK};

    return fcntl(fileno(child->reply), F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK &&
                   lock.l_pid > 0
               ? lock.l_pid
               : child->pid;
}

/* The limit is soft, so that a job can add to it the addresses that it reserves and does not use.
 */
static bool limit_data(rlim_t most)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_DATA, &limit) != 0)
        return false;
    limit.rlim_cur = limit.rlim_cur < most ? limit.rlim_cur : most;
    return setrlimit(RLIMIT_DATA, &limit) == 0;
}

static bool confine(size_t memory, struct error *error)
{
    /* What the parent had in use at the fork, such as earlier results, is not this job's doing. */
    const long long kilobytes = process_status_number(getpid(), "VmData:", &(struct error){0});
    const rlim_t inherited = kilobytes > 0 ? (rlim_t)kilobytes << 10 : 0;

    if (!silence(error))
        return false;
    if (setsid() < 0)
        return error_call(error, "setsid", errno);
    if (!limit_data(inherited + memory) || !child_limit(RLIMIT_FSIZE, MOST_FILE_SIZE) ||
        !child_limit(RLIMIT_CORE, 0))
        return error_call(error, "setrlimit", errno);
    return interrupt_catch(error);
}

_Noreturn static void run_child(const struct pool *pool, size_t job, FILE *reply)
{
    struct error error = {0};

    for (int i = 0; i < pool->busy; i++)
        (void)fclose(pool->children[i].reply); /* it is only memory */
    my_reply = reply;
    if (confine(pool->settings->memory, &error))
        pool->settings->run(pool->settings->context, job);
    else if (fputs(error.message, reply) >= 0 && fclose(reply) == 0)
        _exit(EXIT_UNCONFINED);
    _exit(EXIT_FAILURE);
}

static bool start(struct pool *pool, size_t job, struct error *error)
{
    const int file = memfd_create("reply", MFD_CLOEXEC);

    if (file < 0)
        return error_call(error, "memfd_create", errno);

    FILE *reply = fdopen(file, "w+");
    if (!reply) {
        error_call(error, "fdopen", errno);
        (void)close(file);
        return false;
    }

    const pid_t pid = child_fork(error);
    if (pid == 0)
        run_child(pool, job, reply);
    if (pid < 0) {
        (void)fclose(reply);
        return false;
    }
    pool->children[pool->busy++] =
        (struct child){.job = job,
                       .pid = pid,
                       .reply = reply,
                       .time_left = (int64_t)(pool->settings->seconds * (double)SECOND)};
    return true;
}

/* Returns false if the job must wait for a child to end. */
static bool admit(struct pool *pool, size_t job)
{
    struct job_result result = {0};

    if (interrupt_signal())
        result.stop = JOB_INTERRUPTED;
    else if (pool->busy < pool->settings->children && start(pool, job, &result.error))
        return true;
    else if (pool->busy > 0)
        return false;
    pool->settings->done(pool->settings->context, job, &result);
    return true;
}

static void collect(const struct pool *pool, const struct child *child, int status)
{
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    struct job_result result = {.started = true,
                                .stop = child->stop,
                                .write_error = code > EXIT_UNWRITTEN ? code - EXIT_UNWRITTEN : 0,
                                .wait_status = status,
                                .reply =
                                    fseek(child->reply, 0, SEEK_SET) == 0 ? child->reply : NULL};

    if (code > EXIT_SIGNALLED && code < EXIT_SIGNALLED + NSIG)
        result.wait_status = W_EXITCODE(0, code - EXIT_SIGNALLED);
    if (code == EXIT_UNCONFINED && result.reply &&
        fgets(result.error.message, sizeof result.error.message, result.reply))
        result.error.kind = ERROR_FAILED;
    pool->settings->done(pool->settings->context, child->job, &result);
    (void)fclose(child->reply); /* it is only memory */
}

/* Reap one process that has ended: a job's, or an orphan of one. Returns its pid; 0 if none has
 * ended; or -1, with errno, as when there are no children. */
static pid_t reap(struct pool *pool)
{
    siginfo_t info = {0};
    int status = 0, i = 0;

    if (waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) != 0)
        return -1;
    if (info.si_pid == 0)
        return 0;
    while (i < pool->busy && pool->children[i].pid != info.si_pid)
        i++;

    /* While it is a zombie, nobody else can have its number. */
    if (i < pool->busy)
        (void)kill(-info.si_pid, SIGKILL); /* fails if it never got as far as making a group */
    if (child_wait(info.si_pid, &status, 0) < 0)
        return -1;
    if (i < pool->busy) {
        collect(pool, &pool->children[i], status);
        pool->children[i] = pool->children[--pool->busy];
    }
    return info.si_pid;
}

/* What the last tick cost a child. Waiting for a core is free, so that a result depends neither
 * on the other jobs nor on what else the machine is doing. A child that sleeps, as it does while a
 * compiler runs for it, is charged `share`. */
static int64_t charge(struct child *child, int64_t share)
{
    const pid_t pid = doer(child);
    const int64_t before = child->cpu_time, used = process_cpu_time(pid);

    if (used < 0)
        return share;
    child->cpu_time = used;

    const int64_t worked = used > before ? used - before : 0; /* less, after a hand-over */
    return worked > share || process_state(pid) == 'R' ? worked : share;
}

/* SIGTERM comes first, and lets a job say what it has found. */
static void pass_time(struct pool *pool)
{
    const int64_t before = clock_now();

    clock_sleep(TICK);

    const int64_t now = clock_now();
    const int64_t passed = now - before < LONGEST_TICK ? now - before : LONGEST_TICK;
    for (struct child *child = pool->children; child < pool->children + pool->busy; child++) {
        child->time_left -=
            charge(child, pool->busy > pool->cores ? passed * pool->cores / pool->busy : passed);
        if (!child->stopped_at && (child->time_left < 0 || interrupt_signal())) {
            child->stop = child->time_left < 0 ? JOB_TIMED_OUT : JOB_INTERRUPTED;
            child->stopped_at = now;
            (void)kill(doer(child), SIGTERM); /* fails only if that has just ended */
        } else if (child->stopped_at && now > child->stopped_at + GRACE) {
            (void)kill(child->pid, SIGKILL);
        }
    }
}

bool pool_run(const struct pool_settings *settings, size_t job_count, struct error *error)
{
    struct pool pool = {.settings = settings, .cores = process_cores()};
    pid_t ended;

    /* A killed job's own child may stay to clean up after it, and then becomes ours. */
    if (prctl(PR_SET_CHILD_SUBREAPER, 1) != 0)
        return error_call(error, "prctl", errno);
    for (size_t admitted = 0; admitted < job_count || pool.busy > 0;) {
        while (admitted < job_count && admit(&pool, admitted))
            admitted++;
        pass_time(&pool);
        while ((ended = reap(&pool)) > 0)
            continue;
        if (ended < 0 && pool.busy > 0)
            return error_call(error, "waitpid", errno);
    }
    for (const int64_t deadline = clock_now() + GRACE; reap(&pool) >= 0 && clock_now() < deadline;)
        clock_sleep(TICK);
    return true;
}
