#include "problems/grade.h"

#include "base/child.h"
#include "base/interrupt.h"
#include "base/memory-limit.h"
#include "loader/solution/load.h"
#include "problems/ladder.h"
#include "problems/solution.h"
#include "procs/pool.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>

/* The cores; but never so many that the searches together could run the machine out of memory. */
static int usual_jobs(int megabytes)
{
    const size_t fit = (memory_limit() >> 20) * 2 / (size_t)megabytes;
    const int cores = process_cores() < POOL_MAX_CHILDREN ? process_cores() : POOL_MAX_CHILDREN;

    return fit >= (size_t)cores ? cores : fit > 0 ? (int)fit : 1;
}

static json_t *required_json(const struct request *request)
{
    json_t *names = json_array();

    for (size_t i = 0; i < request->problem->property_count; i++)
        if (request->required & ~request->workload.inapplicable & PROPERTY_BIT(i))
            json_add(names, json_string(request->problem->properties[i].name));
    return names;
}

void grade_plan(struct grading *grading, char *const files[], size_t count)
{
    struct request *const usual = &grading->usual;
    const struct problem *problem = grading->request.problem;
    struct error error = {0};

    if (grading->jobs == 0)
        grading->jobs = usual_jobs(grading->megabytes);

    /* The default solution supports every size, so what is refused here is the teacher's mistake.
     */
    *usual = grading->request;
    if (!request_plan(usual, true, &error))
        die_of(&error);

    const property_set idle = usual->required & usual->workload.inapplicable;
    if (idle && usual->require)
        die(STATUS_INVALID,
            "%s cannot be judged at these sizes: change them, or take it out of --require",
            problem->properties[__builtin_ctz(idle)].name);

    grading->marks =
        (struct marks){.request = json_pack("{s:s, s:o}", "problem", problem->name, "options",
                                            request_options(usual, &usual->workload)),
                       .properties = problem->properties,
                       .property_count = problem->property_count,
                       .files = must_allocate(count, sizeof(struct mark)),
                       .count = count};
    json_put(grading->marks.request, "required", required_json(usual));

    json_t *coverage = ladder_coverage(usual);
    if (coverage)
        json_put(grading->marks.request, "coverage", coverage);
    for (size_t i = 0; i < count; i++) {
        const char *prefix = solution_is_file(problem, files[i]) ? "" : "./";

        grading->marks.files[i] =
            (struct mark){.file = files[i], .path = must_format("%s%s", prefix, files[i])};
    }
}

/* In a file's process. */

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
    pool_reply(write_json, json_pack("{s:s, s:o}", "verdict", status_name(status), "error",
                                     json_text(message)));
}

static void try_compiler(void *context, size_t job)
{
    struct error error = {0};

    (void)context, (void)job;
    status_divert(reply_error);
    if (!loader_try_compiler(&error))
        die_of(&error);
    pool_reply(write_json, json_pack("{s:s}", "verdict", status_name(STATUS_OK)));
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

/* A default yields to what a solution says it supports, so a file could choose an easier test. */
static json_t *own_sizes_json(const struct request *request, const struct request *usual)
{
    const char *const declared = request->workload.solution->sizes;
    json_t *sizes = json_object();

    for (size_t i = 0; declared && i < request->problem->option_count; i++) {
        const char *name = request->problem->options[i].name;
        const int size = request->workload.sizes[i];

        if (size != usual->workload.sizes[i] && size != UNSET && strstr(declared, name))
            json_put(sizes, name, json_integer(size));
    }
    return sizes;
}

static bool refuse_single_worker(const struct request *request, const struct request *usual,
                                 struct error *error)
{
    const char *const declared = request->workload.solution->sizes;

    return !declared || workload_clients(&request->workload) > 1 ||
           workload_clients(&usual->workload) <= 1 ||
           error_invalid(error,
                         "its .sizes, \"%s\", leaves no two processes to compete, so a check "
                         "would show nothing: widen that, or take it out",
                         declared);
}

static void check_file(void *context, size_t job)
{
    struct grading *const grading = context; /* this process's own copy */
    struct request *const request = &grading->request;
    struct report report = {0};
    struct error error = {0};

    status_divert(reply_error);
    request->solution_argument = grading->marks.files[job].path;

    /* The other half is for growing the search's tables, and for analysis. */
    grading->settings.max_memory = ((size_t)grading->megabytes << 20) / 2;
    if (!ladder_check(request, &grading->settings, &report, &error) ||
        !refuse_single_worker(request, &grading->usual, &error))
        die_of(&error);

    json_t *result = grading->to_json(&report);
    if (report.search.out_of_memory)
        json_put(result, "limit",
                 json_sprintf("the search stopped before memory ran out: raise --max-memory=%d, or "
                              "make the sizes smaller",
                              grading->megabytes));
    json_put(result, "broken", broken_json(&report));
    if (loader_warnings(request->workload.solution))
        json_put(result, "warnings", json_text(loader_warnings(request->workload.solution)));
    json_put(result, "own-sizes", own_sizes_json(request, &grading->usual));
    pool_reply(write_json, result);
}

/* In the grader. */

/* What a job replied, or NULL. */
static json_t *read_reply(FILE *reply, enum status *status)
{
    json_t *result = reply ? json_loadf(reply, 0, NULL) : NULL;
    const char *verdict = json_text_at(result, "verdict");

    for (*status = STATUS_OK; verdict && *status <= STATUS_FAILED; ++*status)
        if (strcmp(verdict, status_name(*status)) == 0)
            return result;
    json_decref(result);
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

    if (job->error.kind != ERROR_NONE)
        return json_text(job->error.message);
    if (job->write_error)
        return json_sprintf("write of a check's result failed: %s", strerror(job->write_error));
    if (WIFSIGNALED(job->wait_status))
        return json_sprintf("its check died of %s, %s", signal_name(WTERMSIG(job->wait_status)),
                            advice);
    return json_sprintf("its check exited with status %d, %s", WEXITSTATUS(job->wait_status),
                        advice);
}

static void give_mark(void *context, size_t index, const struct job_result *job)
{
    struct grading *const grading = context;
    struct mark *const mark = &grading->marks.files[index];
    json_t *reply = read_reply(job->reply, &mark->status);

    mark->skipped = !job->started && job->stop == JOB_INTERRUPTED;
    mark->result = json_pack("{s:o, s:n}", "file", json_text(mark->file), "verdict");
    if (reply)
        (void)json_object_update(mark->result, reply); /* json_setup: it dies if it fails */

    if (job->stop == JOB_NOT_STOPPED) {
        if (!reply)
            json_put(mark->result, "error", why_no_reply(job));
    } else if (mark->status == STATUS_INCONCLUSIVE || mark->status == STATUS_FAILED) {
        mark->status = STATUS_INCONCLUSIVE;
        (void)json_object_del(mark->result, "error"); /* it could only tell of the SIGTERM */
        json_put(mark->result, "limit", why_stopped(grading, job));
    } else if (json_object_get(reply, "limit")) {
        /* A fault that was found before the stop still stands. */
        json_put(mark->result, "limit", why_stopped(grading, job));
    }
    json_put(mark->result, "verdict", json_string(status_name(mark->status)));
    json_decref(reply);

    if (mark->status != STATUS_OK)
        grading->marks.status = STATUS_VIOLATED;
    grading->marks.graded++;
    if (grading->progress)
        grading->progress(&grading->marks);
}

static void run_jobs(struct grading *grading, void (*run)(void *context, size_t job))
{
    const struct pool_settings settings = {.children = grading->jobs,
                                           .seconds = grading->seconds,
                                           .memory = (size_t)grading->megabytes << 20,
                                           .run = run,
                                           .done = give_mark,
                                           .context = grading};
    struct error error = {0};

    if (!pool_run(&settings, grading->marks.count, &error))
        die_of(&error);
}

void grade_try_compiler(const struct grading *grading)
{
    struct mark mark = {.file = ""};
    struct grading trial = *grading;

    trial.marks = (struct marks){.files = &mark, .count = 1};
    trial.progress = NULL;
    run_jobs(&trial, try_compiler);
    if (mark.status == STATUS_INVALID || mark.status == STATUS_FAILED)
        die(mark.status, "%s", json_text_at(mark.result, "error"));
    json_decref(mark.result);
}

void grade_run(struct grading *grading)
{
    run_jobs(grading, check_file);
    grading->marks.interrupted = interrupt_signal();
}
