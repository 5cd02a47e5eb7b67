/* Keep --jobs booths busy, hold each to its time, and collect the results. */
#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "base/text.h"
#include "cli/grade/grade.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define TICK (5 * MILLISECOND)
#define LONGEST_TICK (200 * MILLISECOND) /* a longer one means Ctrl-Z, or a laptop's lid */
#define GRACE (2 * SECOND)               /* from SIGTERM to SIGKILL */

struct booth {
    struct mark *mark;
    pid_t pid; /* also its process group */
    int result_file;
    int64_t time_left, cpu_time;
    int64_t stopped_at; /* when it was sent SIGTERM, or 0 */
    bool late;
};

struct pool {
    const struct grading *grading;
    struct booth booths[MAX_JOBS];
    int busy, cores;
    size_t finished;
};

/* Takes over `fields`, which may be NULL. `key` is "error" or "limit", or NULL with no `text`. */
static void settle(struct mark *mark, enum status status, json_t *fields, const char *key,
                   const char *text)
{
    mark->status = status;
    mark->result =
        json_pack("{s:o, s:n}", "file", json_text(mark->file ? mark->file : ""), "verdict");
    if (fields)
        (void)json_object_update(mark->result, fields); /* json_setup: it dies if it fails */
    json_decref(fields);
    json_put(mark->result, "verdict", json_string(status_name(status)));
    if (key)
        json_put(mark->result, key, json_text(text));
}

static bool start(struct pool *pool, struct mark *mark, struct error *error)
{
    const int result_file = memfd_create("result", MFD_CLOEXEC);

    if (result_file < 0)
        return error_call(error, "memfd_create", errno);

    const pid_t pid = child_fork(error);
    if (pid == 0) {
        for (int i = 0; i < pool->busy; i++)
            (void)close(pool->booths[i].result_file); /* it is only memory */
        booth_check(pool->grading, mark, result_file);
    }
    if (pid < 0) {
        (void)close(result_file);
        return false;
    }
    mark->started = true;
    pool->booths[pool->busy++] =
        (struct booth){.mark = mark,
                       .pid = pid,
                       .result_file = result_file,
                       .time_left = (int64_t)(pool->grading->seconds * (double)SECOND)};
    return true;
}

/* What a booth handed in, or NULL. */
static json_t *read_result(int result_file, enum status *status)
{
    FILE *stream = lseek(result_file, 0, SEEK_SET) == 0 ? fdopen(result_file, "r") : NULL;
    json_t *result = stream ? json_loadf(stream, 0, NULL) : NULL;
    const char *verdict = json_string_value(json_object_get(result, "verdict"));

    (void)(stream ? fclose(stream) : close(result_file)); /* it is only memory */
    for (*status = STATUS_OK; verdict && *status <= STATUS_FAILED; ++*status)
        if (strcmp(verdict, status_name(*status)) == 0)
            return result;
    json_decref(result);
    *status = STATUS_FAILED;
    return NULL;
}

static void collect(const struct pool *pool, const struct booth *booth, int ending)
{
    enum status status;
    json_t *result = read_result(booth->result_file, &status);
    char text[SENTENCE_SIZE] = "";

    if (booth->late)
        append(text, sizeof text,
               "not finished after --timeout=%g seconds: raise that, or make the sizes smaller",
               pool->grading->seconds);
    else if (booth->stopped_at)
        append(text, sizeof text, "stopped by %s", signal_name(interrupt_signal()));

    if (booth->stopped_at && (status == STATUS_INCONCLUSIVE || status == STATUS_FAILED)) {
        (void)json_object_del(result, "error"); /* if there is one, it only tells of the SIGTERM */
        settle(booth->mark, STATUS_INCONCLUSIVE, result, "limit", text);
    } else if (result) {
        /* A fault that was found before the stop still stands. */
        const bool cut_short = booth->stopped_at && json_object_get(result, "limit");

        settle(booth->mark, status, result, cut_short ? "limit" : NULL, text);
    } else if (WIFEXITED(ending) && WEXITSTATUS(ending) > BOOTH_UNWRITTEN) {
        append(text, sizeof text, "write of a check's result failed: %s",
               strerror(WEXITSTATUS(ending) - BOOTH_UNWRITTEN));
        settle(booth->mark, STATUS_FAILED, NULL, "error", text);
    } else {
        if (WIFSIGNALED(ending))
            append(text, sizeof text, "its check died of %s", signal_name(WTERMSIG(ending)));
        else
            append(text, sizeof text, "its check exited with status %d", WEXITSTATUS(ending));
        append(text, sizeof text, ", and gave no result: try 'run-problem check' on it alone");
        settle(booth->mark, STATUS_FAILED, NULL, "error", text);
    }
}

/* Reap one child that has ended: a booth, or an orphan of one. Returns its pid; 0 if none has
 * ended; or -1 if there are no children. */
static pid_t reap(struct pool *pool)
{
    siginfo_t info = {0};
    int ending = 0, i = 0;

    if (waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) != 0)
        return -1;
    if (info.si_pid == 0)
        return 0;
    while (i < pool->busy && pool->booths[i].pid != info.si_pid)
        i++;

    /* While it is a zombie, nobody else can have its number. */
    if (i < pool->busy)
        (void)kill(-info.si_pid, SIGKILL); /* fails if it never got as far as making a group */
    if (child_wait(info.si_pid, &ending, 0) < 0)
        die(STATUS_FAILED, "waitpid failed: %s", strerror(errno));
    if (i < pool->busy) {
        collect(pool, &pool->booths[i], ending);
        pool->booths[i] = pool->booths[--pool->busy];
        pool->finished++;
    }
    return info.si_pid;
}

/* What the last tick cost a booth. Waiting for a core is free, so that a mark depends neither on
 * --jobs nor on what else the machine is doing. A booth that sleeps, as it does while its compiler
 * runs, is charged `share`. */
static int64_t charge(struct booth *booth, int64_t share)
{
    const int64_t before = booth->cpu_time, used = process_cpu_time(booth->pid);

    if (used < 0)
        return share;
    booth->cpu_time = used;

    const int64_t worked = booth->cpu_time - before;
    return worked > share || process_state(booth->pid) == 'R' ? worked : share;
}

/* SIGTERM comes first, and lets a search say what it has found. */
static void pass_time(struct pool *pool)
{
    const int64_t before = clock_now();

    clock_sleep(TICK);

    const int64_t now = clock_now();
    const int64_t passed = now - before < LONGEST_TICK ? now - before : LONGEST_TICK;
    for (struct booth *booth = pool->booths; booth < pool->booths + pool->busy; booth++) {
        booth->time_left -=
            charge(booth, pool->busy > pool->cores ? passed * pool->cores / pool->busy : passed);
        if (!booth->stopped_at && (booth->time_left < 0 || interrupt_signal())) {
            booth->late = booth->time_left < 0;
            booth->stopped_at = now;
            (void)kill(booth->pid, SIGTERM); /* it is our child, and not yet reaped */
        } else if (booth->stopped_at && now > booth->stopped_at + GRACE) {
            (void)kill(booth->pid, SIGKILL);
        }
    }
}

/* Returns false if the mark must wait for a booth to finish. */
static bool admit(struct pool *pool, struct mark *mark)
{
    struct error error = {0};

    if (interrupt_signal()) {
        append(error.message, sizeof error.message, "not graded: stopped by %s",
               signal_name(interrupt_signal()));
        settle(mark, STATUS_INCONCLUSIVE, NULL, "limit", error.message);
    } else if (pool->busy == pool->grading->jobs ||
               (!start(pool, mark, &error) && pool->busy > 0)) {
        return false;
    } else if (!mark->started) {
        settle(mark, STATUS_FAILED, NULL, "error", error.message);
    }
    return true;
}

void pool_run(const struct grading *grading, struct mark marks[], size_t count,
              void (*show)(const struct grading *grading, size_t index))
{
    struct pool pool = {.grading = grading, .cores = process_cores()};
    const bool metered = show && text_can_redraw(stderr);
    size_t admitted = 0, shown = 0, counted = SIZE_MAX;

    /* A killed booth's child stays to remove the compiler's folder, and then becomes ours. */
    if (prctl(PR_SET_CHILD_SUBREAPER, 1) != 0)
        die(STATUS_FAILED, "prctl failed: %s", strerror(errno));
    while (shown < count) {
        while (admitted < count && admit(&pool, &marks[admitted]))
            admitted++;
        if (metered && counted != pool.finished)
            fprintf(stderr, "\rgraded %zu of %zu\033[K", counted = pool.finished, count);
        pass_time(&pool);
        while (reap(&pool) > 0)
            continue;
        if (metered && marks[shown].result)
            fputs("\r\033[K", stderr);
        for (; shown < count && marks[shown].result; shown++)
            if (show)
                show(grading, shown);
    }
    for (const int64_t deadline = clock_now() + GRACE; reap(&pool) >= 0 && clock_now() < deadline;)
        clock_sleep(TICK);
}
