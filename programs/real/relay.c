#include "programs/real/relay.h"

#include "base/child.h"
#include "base/heap.h"
#include "base/interrupt.h"
#include "programs/code/lines.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/resource.h"
#include "programs/machine/machine.h"
#include "programs/real/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define PATIENCE (20 * SECOND)
#define TIME_TO_BLOCK (50 * MILLISECOND)

enum {
    MOST_LISTED = 1000
};

static struct {
    struct keeper keeper;
    struct error *error;
    uint8_t thread, process; /* that is moving */
    code_site site;

    /* What the model has written for the call in hand: each is an address, a size, and the bytes.
     */
    unsigned char *writes;
    size_t writes_size, writes_capacity;
    bool is_written; /* by a real call */

    struct listed {
        pid_t pid;
        int parent, status; /* the parent is a place in this list, or -1 */
        bool has_ended;
    } listed[MOST_LISTED];
    int listed_count, place_in_list[MAX_THREADS];
} relay;

static bool is_sound(void)
{
    return relay.error->kind == ERROR_NONE && !interrupt_signal();
}

static bool differs(const char *how)
{
    const struct location where = site_location(relay.site);

    return error_failed(
        relay.error,
        "%s%s%s the real process %s, unlike the model of it. Look for memory that is "
        "used without being set, or outside its array",
        where.line ? "after " : "", location_label(&where), where.line ? "," : "at its start,",
        how);
}

static bool has_gone(pid_t pid)
{
    struct error ignored = {0};
    const char state = process_state(pid);

    return !state || ((state == 'Z' || state == 'X') &&
                      process_status_number(pid, "Threads:", &ignored) <= 1);
}

static bool wait_until_done(pid_t pid)
{
    for (const int64_t deadline = clock_now() + PATIENCE; is_sound() && clock_now() < deadline;) {
        const struct timespec soon = clock_timespec(clock_now() + 100 * MILLISECOND);

        if (sem_clockwait(&channel->done, CLOCK_MONOTONIC, &soon) == 0)
            return true;
        if (errno != ETIMEDOUT && errno != EINTR)
            return error_call(relay.error, "sem_clockwait", errno);
        if (pid > 0 && has_gone(pid))
            return sem_trywait(&channel->done) == 0 || differs("died");
    }
    return is_sound() && differs("does not come to its next call");
}

static bool order(enum order what)
{
    if (!is_sound())
        return false;
    channel->order = what;
    return (sem_post(&channel->turns[relay.thread]) == 0 ||
            error_call(relay.error, "sem_post", errno)) &&
           wait_until_done(channel->pids[relay.process]);
}

static void list_process(size_t place, int parent)
{
    relay.place_in_list[place] = relay.listed_count < MOST_LISTED ? relay.listed_count++ : -1;
    if (relay.place_in_list[place] >= 0)
        relay.listed[relay.place_in_list[place]] =
            (struct listed){.pid = channel->pids[place], .parent = parent};
}

static void create_file(long number)
{
    const struct resource *const resource = &kernel->resources[number];
    const char *const path = resource_path(number);
    const int folder = relay.keeper.folder;

    if (unlinkat(folder, path, 0) != 0 && errno != ENOENT)
        error_call(relay.error, "unlink in the temporary folder", errno);
    if (resource->kind == RESOURCE_PIPE) {
        if (mkfifoat(folder, path, 0600) != 0)
            error_call(relay.error, "mkfifo in the temporary folder", errno);
        return;
    }

    const int fd = openat(folder, path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (fd < 0 || write(fd, bytes_of(resource), resource->size) != (ssize_t)resource->size)
        error_call(relay.error, "write in the temporary folder", errno);
    if (fd >= 0 && close(fd) != 0)
        error_call(relay.error, "close in the temporary folder", errno);
}

/* Until it is quite gone it still has its pipes open. */
static void end_process(size_t place, int status)
{
    const pid_t pid = channel->pids[place];
    const int64_t deadline = clock_now() + PATIENCE;

    channel->call = (struct real_call){"exit", .arguments = {WEXITSTATUS(status)}};
    if (WIFEXITED(status))
        order(ORDER_CALL);
    else if (is_sound() && kill(pid, WTERMSIG(status)) != 0)
        error_call(relay.error, "kill", errno);
    while (is_sound() && !has_gone(pid) && (clock_now() < deadline || differs("does not end")))
        clock_sleep(50 * MICROSECOND);
    if (relay.place_in_list[place] >= 0) {
        relay.listed[relay.place_in_list[place]].status = status;
        relay.listed[relay.place_in_list[place]].has_ended = true;
    }
}

static void make_call(const struct real_call *call)
{
    char how[160] = "";

    /* What a queue hands over is really taken only when its taker moves, so a try would get it. */
    if (call->is_compared && call->result != 0 && world.queues != QUEUES_WEAK &&
        strstr(call->name, "try"))
        return;
    channel->call = *call;
    if (!order(ORDER_CALL))
        return;

    const struct real_call *const real = &channel->call;
    if (strcmp(call->name, "fork") == 0 && real->result > 0)
        list_process((size_t)call->arguments[0], relay.place_in_list[relay.process]);
    relay.is_written |= call->is_compared;
    if (!call->is_compared && real->result < 0) {
        error_call(relay.error, call->name, real->error);
    } else if (call->is_compared &&
               (real->result != call->result || (call->error && real->error != call->error))) {
        append(how, sizeof how, "gets %ld from %s (%s)", real->result, call->name,
               strerror(real->error));
        differs(how);
    }
}

static void hear_call(const struct real_call *call)
{
    if (strcmp(call->name, "create") == 0)
        create_file(call->arguments[0]);
    else if (strcmp(call->name, "end") == 0)
        end_process((size_t)call->arguments[0], (int)call->arguments[1]);
    else
        make_call(call);
}

static void keep_bytes(const void *bytes, size_t size)
{
    if (reserve(&relay.writes, &relay.writes_capacity, relay.writes_size + size, 1, relay.error)) {
        memcpy(relay.writes + relay.writes_size, bytes, size);
        relay.writes_size += size;
    }
}

static void hear_write(void *address, size_t size)
{
    keep_bytes(&address, sizeof address);
    keep_bytes(&size, sizeof size);
    keep_bytes(address, size);
}

static void pass_on_writes(void)
{
    for (const unsigned char *next = relay.writes;
         is_sound() && next < relay.writes + relay.writes_size; next += channel->size) {
        memcpy(&channel->address, next, sizeof channel->address);
        memcpy(&channel->size, next += sizeof channel->address, sizeof channel->size);
        memcpy(channel->bytes, next += sizeof channel->size, channel->size);
        order(ORDER_WRITE);
    }
}

static void hear_exchange(const struct exchange *exchange)
{
    const struct call_request *const expected = &exchange->next, *const real =
                                                                     &channel->exchange.next;

    if (!relay.is_written && kernel->threads[relay.thread].life == LIFE_RUNNING && relay.writes)
        pass_on_writes();
    relay.writes_size = 0;
    relay.is_written = false;
    channel->exchange = *exchange;
    if (!exchange->goes_on || !order(ORDER_GO_ON))
        return;
    if (real->call != expected->call ||
        (expected->call != &call_crash && real->caller.site != expected->caller.site) ||
        (expected->call->arguments[0] == 'o' && real->arguments[0] != expected->arguments[0]))
        differs("goes another way");
    else if (channel->printed != printed_hash(expected))
        differs("prints something else");
    relay.site = expected->caller.site;
}

bool relay_start(struct error *error)
{
    memset(&relay, 0, sizeof relay);
    relay.error = error;
    if (!keeper_start(&relay.keeper, error))
        return false;
    for (size_t place = 0;
         place < world.started_count && (place > 0 || wait_until_done(relay.keeper.pid)); place++)
        if (channel->pids[place] > 0 ||
            error_failed(error, "fork failed for the program's first process"))
            list_process(place, -1);
    if (!is_sound())
        relay_stop(NULL);
    return channel;
}

static void choose(const struct thread *thread)
{
    relay.thread = thread_number(thread);
    relay.process = thread->process;
    relay.site = thread->site;
}

void relay_listen(struct move move)
{
    choose(&kernel->threads[move.worker]);
    listener.really = hear_call;
    listener.copied_out = hear_write;
    listener.exchanged = hear_exchange;
}

bool relay_has_followed(void)
{
    listener.really = NULL;
    listener.copied_out = NULL;
    listener.exchanged = NULL;
    return is_sound();
}

bool relay_step(struct move move)
{
    relay_listen(move);
    machine_step(move);
    return relay_has_followed();
}

bool relay_confirm(const uint8_t stuck[MAX_THREADS])
{
    static const char *const real_waits[] = {"sem_wait",
                                             "pthread_mutex_lock",
                                             "pthread_rwlock_wrlock",
                                             "semop",
                                             "read",
                                             "msgsnd",
                                             "msgrcv",
                                             "flock"};

    FOR_THREADS(thread) {
        for (size_t i = 0;
             stuck[thread_number(thread)] == STUCK_WAITING && i < COUNT_OF(real_waits); i++) {
            if (strcmp(thread->call->name, real_waits[i]) != 0 || process_of(thread)->is_stopped)
                continue;
            choose(thread);
            channel->call = (struct real_call){.name = thread->call->name};
            memcpy(channel->call.arguments, thread->arguments, sizeof thread->arguments);
            order(ORDER_BLOCK);
        }
    }
    clock_sleep(TIME_TO_BLOCK);
    FOR_THREADS(thread) {
        choose(thread);
        if (channel->has_returned[relay.thread])
            differs("does not have to wait");
    }
    return is_sound();
}

static void report_children(struct report *report, int parent, int depth)
{
    for (int i = 0; i < relay.listed_count; i++) {
        const struct listed *const each = &relay.listed[i];
        const int index = parent < 0 ? 1 : i + 1 - (int)world.started_count;
        const char *const role = parent >= 0               ? "child"
                                 : world.started_count > 1 ? world.exec_names[i]
                                                           : "main";
        const int status = each->has_ended ? each->status : SIGKILL;

        if (each->parent != parent)
            continue;
        report->run.processes[report->run.process_count++] = (struct process_report){
            .task = {parent < 0 ? role : arena_format(&report->arena, "%s %d", role, index), role,
                     index},
            .depth = depth,
            .pid = each->pid,
            .ppid = parent < 0 ? report->run.supervisor : relay.listed[parent].pid,
            .status = status,
            .end =
                !each->has_ended ? "stopped by the lab"
                : WIFEXITED(status)
                    ? arena_format(&report->arena, "exit %d", WEXITSTATUS(status))
                    : arena_format(&report->arena, "killed by %s", signal_name(WTERMSIG(status))),
            .stopped = !each->has_ended,
            .died = each->has_ended && status != 0};
        report_children(report, i, depth + 1);
    }
}

void relay_stop(struct report *report)
{
    keeper_stop(&relay.keeper);
    free(relay.writes);
    relay.writes = NULL;
    if (!report)
        return;
    report->run.supervisor = getpid();
    report->run.processes =
        arena_allocate(&report->arena, (size_t)relay.listed_count, sizeof *report->run.processes);
    report->run.process_count = 0;
    report_children(report, -1, 0);
}
