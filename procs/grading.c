#include "procs/grading.h"

#include "base/child.h"
#include "base/interrupt.h"
#include "base/memory-limit.h"
#include "procs/pool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* It tells the lab in a sandbox which kind of job it has. */
#define JOB_VARIABLE "IPCLAB_GRADING_JOB"
#define TRIAL "trial"

/* The jobs of one pool: the trial of the compiler, or the check of each hand-in. */
struct batch {
    struct grading *grading;
    bool sandboxed;
    struct mark *trial; /* its mark, or NULL */
};

/* In a job's process. */

static bool write_json(FILE *stream, const void *value)
{
    return json_dumpf(value, stream, JSON_COMPACT) == 0;
}

_Noreturn static void reply_error(enum status status, const char *message)
{
    char advised[2 * SENTENCE_SIZE] = "";

    if (status == STATUS_FAILED && strstr(message, strerror(ENOMEM))) {
        append(advised, sizeof advised, "%s; raise --max-memory, or make the sizes smaller",
               message);
        message = advised;
    }
    pool_reply(write_json, json_pack("{s:{s:s, s:o}}", "result", "verdict", status_name(status),
                                     "error", json_text(message)));
}

_Noreturn static void reply_failure(const struct error *error)
{
    reply_error(status_of_error(error), error_text(error));
}

/* The required properties that are violated. */
static json_t *broken_json(const struct report *report)
{
    json_t *broken = json_array();

    for (size_t i = 0; i < report->property_count; i++)
        if (report->properties[i].required && report->properties[i].answer == ANSWER_VIOLATED)
            json_add(broken, json_string(report->properties[i].name));
    return broken;
}

/* In the words of GCC, or of Clang. */
static bool lacks_a_header(const struct error *error)
{
    return error->detail && strstr(error->detail, "fatal error: ") &&
           (strstr(error->detail, strerror(ENOENT)) || strstr(error->detail, "file not found"));
}

/* `mark` is NULL for the trial. */
_Noreturn static void do_job(const struct grading *grading, const struct mark *mark)
{
    struct report report = {0};
    struct error error = {0};
    json_t *more = json_object();

    if (mark ? !grading->check(mark, &report, more, &error) : !grading->try_compiler(&error)) {
        if (mark && grading_is_job() && lacks_a_header(&error))
            error.detail =
                must_format("%s\nIn the sandbox, a file sees only the headers that are "
                            "in or under its own folder or a folder of -I, and what --share names.",
                            error.detail);
        reply_failure(&error);
    }
    if (!mark)
        pool_reply(write_json, json_pack("{s:{s:s}}", "result", "verdict", status_name(STATUS_OK)));

    json_t *reply = grading->describe(&report), *result = json_object_get(reply, "result");
    if (report.search.out_of_memory)
        json_put(result, "limit",
                 json_sprintf("the search stopped before memory ran out: raise --max-memory=%d, or "
                              "make the sizes smaller",
                              grading->megabytes));
    json_put(result, "broken", broken_json(&report));
    (void)json_object_update(result, more); /* json_setup: it dies if it fails */
    pool_reply(write_json, reply);
}

/* The grader's arguments, as if it had been given just one hand-in. */
static const char **arguments_for(const struct grading *grading, size_t job)
{
    size_t count = 0, next = 0;

    while (grading->arguments[count])
        count++;

    const char **kept = must_allocate(count + 1, sizeof *kept), **end = kept;
    for (const char *const *word = grading->arguments; *word; word++) {
        const bool hand_in =
            next < grading->marks.count && *word == grading->marks.files[next].file;

        if (!hand_in || next == job)
            *end++ = *word;
        next += hand_in;
    }
    return kept;
}

static void start_job(void *context, size_t job)
{
    const struct batch *const batch = context;
    const struct grading *const grading = batch->grading;
    const struct mark *const mark = batch->trial ? NULL : &grading->marks.files[job];
    struct sandbox sandbox = {0};
    struct error error = {0};

    status_divert(reply_error);
    if (!batch->sandboxed)
        do_job(grading, mark);
    for (size_t i = 0; i < grading->shared.count; i++)
        sandbox_show(&sandbox, grading->shared.words[i]);
    grading->show(&sandbox, &grading->marks, mark);
    if (pool_hand_over(&error))
        sandbox_enter(&sandbox, arguments_for(grading, job),
                      mark ? JOB_VARIABLE "=check" : JOB_VARIABLE "=" TRIAL, &error);
    reply_failure(&error);
}

bool grading_is_job(void)
{
    return getenv(JOB_VARIABLE) != NULL;
}

void grading_do_job(struct grading *grading)
{
    const char *const kind = getenv(JOB_VARIABLE);
    const bool trial = kind && strcmp(kind, TRIAL) == 0;
    struct error error = {0};

    if (!pool_take_over(&error)) {
        complain("%s", error.message);
        _exit(STATUS_FAILED);
    }
    status_divert(reply_error);
    do_job(grading, trial ? NULL : &grading->marks.files[0]);
}

/* In the grader. */

/* What a job replied, or NULL. */
static json_t *read_reply(FILE *stream, enum status *status)
{
    json_t *reply = stream ? json_loadf(stream, 0, NULL) : NULL;
    const char *verdict = json_text_at(json_object_get(reply, "result"), "verdict");

    for (*status = STATUS_OK; verdict && *status <= STATUS_FAILED; ++*status)
        if (strcmp(verdict, status_name(*status)) == 0)
            return reply;
    json_decref(reply);
    *status = STATUS_FAILED;
    return NULL;
}

static json_t *why_stopped(const struct grading *grading, const struct job_result *job)
{
    if (job->stop == JOB_TIMED_OUT)
        return json_sprintf(
            "not finished after --timeout=%g seconds: raise that, or make the sizes smaller",
            grading->seconds);
    return json_sprintf("%sstopped by %s",
                        job->started ? "" : "not graded: ", signal_name(interrupt_signal()));
}

static json_t *why_no_reply(const struct job_result *job)
{
    static const char advice[] = "and gave no result: try 'run-problem check' on it alone";
    char words[SENTENCE_SIZE];

    if (job->error.kind != ERROR_NONE)
        return json_text(job->error.message);
    if (job->write_error)
        return json_sprintf("write of a check's result failed: %s", strerror(job->write_error));
    if (WIFSIGNALED(job->wait_status))
        return json_sprintf("its check died of %s, %s", signal_name(WTERMSIG(job->wait_status)),
                            advice);

    /* Whatever could not start, such as bubblewrap, has said why. */
    if (job->reply && fseek(job->reply, 0, SEEK_SET) == 0 &&
        fgets(words, sizeof words, job->reply) && words[0] != '{') {
        words[strcspn(words, "\n")] = '\0';
        return json_text(words);
    }
    return json_sprintf("its check exited with status %d, %s", WEXITSTATUS(job->wait_status),
                        advice);
}

static void fill_in(const struct grading *grading, struct mark *mark, const struct job_result *job)
{
    json_t *reply = read_reply(job->reply, &mark->status);

    mark->skipped = !job->started && job->stop == JOB_INTERRUPTED;
    mark->stories = json_incref(json_object_get(reply, "stories"));
    mark->page = json_incref(json_object_get(reply, "page"));
    mark->result = json_pack("{s:n, s:n}", "file", "verdict");
    if (reply) /* json_setup: it dies if it fails */
        (void)json_object_update(mark->result, json_object_get(reply, "result"));

    if (job->stop == JOB_NOT_STOPPED) {
        if (!reply)
            json_put(mark->result, "error", why_no_reply(job));
    } else if (mark->status == STATUS_INCONCLUSIVE || mark->status == STATUS_FAILED) {
        mark->status = STATUS_INCONCLUSIVE;
        (void)json_object_del(mark->result, "error"); /* it could only tell of the SIGTERM */
        json_put(mark->result, "limit", why_stopped(grading, job));
    } else if (json_object_get(mark->result, "limit")) {
        /* A fault that was found before the stop still stands. */
        json_put(mark->result, "limit", why_stopped(grading, job));
    }
    json_put(mark->result, "file", json_text(mark->file));
    json_put(mark->result, "verdict", json_string(status_name(mark->status)));
    json_decref(reply);
}

static void give_mark(void *context, size_t index, const struct job_result *job)
{
    const struct batch *const batch = context;
    struct marks *const marks = &batch->grading->marks;
    struct mark *const mark = batch->trial ? batch->trial : &marks->files[index];

    fill_in(batch->grading, mark, job);
    if (batch->trial)
        return;
    if (marks->has_points)
        json_put(mark->result, "points", json_real(mark_points(marks, mark)));
    if (mark->status != STATUS_OK)
        marks->status = STATUS_VIOLATED;
    marks->graded++;
    batch->grading->progress(marks, mark);
}

/* The cores; but never so many that the searches together could run the machine out of memory. */
static int usual_jobs(int megabytes)
{
    const size_t fit = (memory_limit() >> 20) * 2 / (size_t)megabytes;
    const int cores = process_cores() < POOL_MAX_CHILDREN ? process_cores() : POOL_MAX_CHILDREN;

    return fit >= (size_t)cores ? cores : fit > 0 ? (int)fit : 1;
}

static bool run_batch(struct batch batch, struct error *error)
{
    const struct grading *const grading = batch.grading;
    const struct pool_settings settings = {
        .children = grading->jobs ? grading->jobs : usual_jobs(grading->megabytes),
        .seconds = grading->seconds + grading->spare_seconds,
        .memory = (size_t)grading->megabytes << 20,
        .run = start_job,
        .done = give_mark,
        .context = &batch};

    return pool_run(&settings, batch.trial ? 1 : grading->marks.count, error);
}

/* A trial that a limit stops shows no fault: the same limit will stop the hand-ins, and say so. */
static bool try_compiler(struct grading *grading, bool sandboxed, struct error *error)
{
    static struct mark mark; /* the error's detail stays in it */

    json_decref(mark.result);
    mark = (struct mark){.file = ""};
    if (!run_batch((struct batch){grading, sandboxed, &mark}, error))
        return false;

    const char *const text = json_text_at(mark.result, "error");
    if (!text)
        return true;
    error->detail = strchr(text, '\n') ? strchr(text, '\n') + 1 : NULL;
    return (mark.status == STATUS_INVALID ? error_invalid : error_failed)(
        error, "%.*s", (int)strcspn(text, "\n"), text);
}

bool grading_prepare(struct grading *grading, struct error *error)
{
    static struct error inside;
    struct marks *const marks = &grading->marks;

    marks->sandboxed = grading->sandbox != SANDBOX_NONE && try_compiler(grading, true, &inside);
    if (marks->sandboxed)
        return true;

    /* Only if the compiler works outside is the sandbox at fault. */
    if (!try_compiler(grading, false, error))
        return false;
    if (grading->sandbox == SANDBOX_REQUIRE)
        return error_invalid(error,
                             "--sandbox=require cannot be met: %s; mend that, or grade in a "
                             "container with --sandbox=none",
                             inside.message);
    marks->why_no_sandbox = grading->sandbox == SANDBOX_AUTO ? inside.message : NULL;
    return true;
}

bool grading_run(struct grading *grading, struct error *error)
{
    const bool ok = run_batch((struct batch){grading, grading->marks.sandboxed, NULL}, error);

    grading->marks.interrupted = interrupt_signal();
    return ok;
}
