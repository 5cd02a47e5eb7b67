/* The program that every process of the tree runs. */
#include "base/child.h"
#include "base/clock.h"
#include "procs/fork-tree/internal.h"
#include "shm/futex.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

struct member {
    const struct tree_plan *plan;
    struct tree_record *record;
    int me;
};

/* Members never print: the supervisor gets the message, and takes the tree down. */
_Noreturn static void fail(const struct member *member, const struct error *error)
{
    struct tree_record *record = member->record;

    if (!atomic_exchange(&record->failure_claimed, true)) {
        error_failed(&record->failure, "in process %s, %s",
                     member->plan->shape.nodes[member->me].name, error->message);
        record->failed = true;
    }
    _exit(EXIT_FAILURE);
}

static void require(const struct member *member, bool ok, const char *call)
{
    if (ok)
        return;

    struct error error = {0};
    error_call(&error, call, errno);
    fail(member, &error);
}

static void record_start(const struct member *member)
{
    struct process_record *entry = &member->record->processes[member->me];

    entry->pid = getpid();
    entry->ppid = getppid();
    record_note(member->record, member->me, TREE_FORKED);

    /* The name that ps and pstree show. */
    require(member, prctl(PR_SET_NAME, member->plan->shape.nodes[member->me].name) == 0, "prctl");
}

/* One process calls this, and the whole tree returns from it, each knowing who it is. */
static void fork_descendants(struct member *member)
{
    const struct shape_node *nodes = member->plan->shape.nodes;
    int next = nodes[member->me].eldest;

    while (next != SHAPE_NONE) {
        struct error error = {0};
        const pid_t pid = child_fork(&error);

        if (pid < 0)
            fail(member, &error);
        if (pid == 0) {
            member->me = next;
            record_start(member);
            next = nodes[next].eldest;
        } else {
            member->record->processes[next].pid = pid;
            next = nodes[next].younger;
        }
    }
}

static volatile sig_atomic_t first_parent, supervisor;

static void check_parent(int signal)
{
    const pid_t parent = getppid();

    (void)signal;
    if (parent != first_parent && parent != supervisor)
        _exit(EXIT_FAILURE);
}

/* child_fork has us killed with our parent, which would leave no orphans to see. Ask for a signal
 * that can be caught. While the supervisor lives it adopts us, so any other new parent means that
 * it is gone. The signal is SIGCONT because that reaches even a stopped process. */
static void outlive_parent_but_not_supervisor(const struct member *member)
{
    const struct sigaction action = {.sa_handler = check_parent};

    first_parent = member->record->processes[member->me].ppid;
    supervisor = member->record->supervisor;
    require(member, sigaction(SIGCONT, &action, NULL) == 0, "sigaction");
    require(member, prctl(PR_SET_PDEATHSIG, SIGCONT) == 0, "prctl");
}

static void await_phase(const struct member *member, int node, enum tree_phase wanted)
{
    atomic_int *phase = &member->record->processes[node].phase;
    int seen;

    while ((seen = *phase) < (int)wanted)
        require(member, futex_wait(phase, seen, FOREVER), "futex");
}

/* Wait until a child can be reaped, without reaping it. Returns its pid as waitpid would. */
static pid_t await_child(const struct member *member, idtype_t which, pid_t pid, int options)
{
    siginfo_t child = {0};

    while (waitid(which, (id_t)pid, &child, WEXITED | WNOWAIT | options) != 0)
        if (errno != EINTR)
            return -1;

    const int node = record_find(member->record, child.si_pid);
    if (node != SHAPE_NONE && plan_leaves_orphans(member->plan, node))
        await_phase(member, node, TREE_PHASE_SEEN_DEAD);
    return child.si_pid;
}

static void reap(const struct member *member, pid_t pid)
{
    int status = 0;

    require(member, pid > 0 && child_wait(pid, &status, 0) == pid, "waitpid");
    record_reaping(member->record, record_find(member->record, pid), status);
}

static void collect_as_they_end(const struct member *member)
{
    for (pid_t pid; (pid = await_child(member, P_ALL, 0, 0)) > 0;)
        reap(member, pid);
    require(member, errno == ECHILD, "waitid");
}

static void collect_in_order(const struct member *member)
{
    const struct tree_plan *plan = member->plan;

    for (int i = 0; i < plan->shape.count; i++) {
        const int child = plan->order[i];

        if (plan->shape.nodes[child].parent == member->me)
            reap(member, await_child(member, P_PID, member->record->processes[child].pid, 0));
    }
}

/* Where a real program would get on with its work. A child's end cuts the sleep short, or a tree of
 * a thousand would take a thousand sleeps to reap. */
static void sleep_between_polls(const struct member *member)
{
    const struct timespec longest = clock_timespec(10 * MILLISECOND);
    sigset_t child_ended;

    require(member,
            sigemptyset(&child_ended) == 0 && sigaddset(&child_ended, SIGCHLD) == 0 &&
                sigprocmask(SIG_BLOCK, &child_ended, NULL) == 0,
            "sigprocmask");
    require(member,
            sigtimedwait(&child_ended, NULL, &longest) > 0 || errno == EAGAIN || errno == EINTR,
            "sigtimedwait");
}

static void collect_by_polling(const struct member *member)
{
    struct process_record *processes = member->record->processes;
    pid_t pid;

    while ((pid = await_child(member, P_ALL, 0, WNOHANG)) >= 0) {
        if (pid == 0) {
            processes[member->me].empty_polls++;
            sleep_between_polls(member);
            continue;
        }

        const int child = record_find(member->record, pid);
        processes[child].polls_before = atomic_exchange(&processes[member->me].empty_polls, 0);
        reap(member, pid);
    }
    require(member, errno == ECHILD, "waitid");
}

static void die_of_signal(const struct member *member, int signal)
{
    const struct sigaction fatal = {.sa_handler = SIG_DFL};

    require(member, prctl(PR_SET_DUMPABLE, 0) == 0, "prctl"); /* no core file */
    require(member, signal == SIGKILL || sigaction(signal, &fatal, NULL) == 0, "sigaction");
    require(member, raise(signal) == 0, "raise");
}

void member_run(const struct tree_plan *plan, struct tree_record *record)
{
    struct member member = {plan, record, SHAPE_ROOT};

    record_start(&member);
    fork_descendants(&member);
    outlive_parent_but_not_supervisor(&member);
    record->processes[member.me].ready = true;

    const struct planned_end end = plan->ends[member.me];
    if (!end.signal) {
        await_phase(&member, member.me, TREE_PHASE_COLLECT);
        if (plan->reaping == REAP_WAIT)
            collect_as_they_end(&member);
        else if (plan->reaping == REAP_WAITPID)
            collect_in_order(&member);
        else if (plan->reaping == REAP_NOHANG)
            collect_by_polling(&member);
    }
    await_phase(&member, member.me, TREE_PHASE_END);
    record_note(record, member.me, TREE_ENDED);
    if (end.signal)
        die_of_signal(&member, end.signal);
    _exit(end.status);
}
