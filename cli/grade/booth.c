/* The process that checks one file. The grader itself never loads a student's code. */
#include "base/child.h"
#include "base/interrupt.h"
#include "cli/grade/grade.h"
#include "loader/solution/load.h"
#include "views/report.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MOST_FILE_SIZE ((rlim_t)64 << 20)

static int result_file;

_Noreturn static void hand_in(const json_t *result)
{
    FILE *stream = fdopen(result_file, "w");

    _exit(stream && json_dumpf(result, stream, JSON_COMPACT) == 0 && fclose(stream) == 0
              ? EXIT_SUCCESS
              : BOOTH_UNWRITTEN + errno);
}

_Noreturn static void hand_in_error(enum status status, const char *message)
{
    char advised[2 * SENTENCE_SIZE] = "";

    if (status == STATUS_FAILED && strstr(message, strerror(ENOMEM))) {
        append(advised, sizeof advised, "%s; raise --max-memory, or make the sizes smaller",
               message);
        message = advised;
    }
    hand_in(json_pack("{s:s, s:o}", "verdict", status_name(status), "error", json_text(message)));
}

/* What the grader had in use at the fork, such as earlier results, is not this file's doing. */
static rlim_t inherited_memory(void)
{
    const long long kilobytes = process_status_number(getpid(), "VmData:", &(struct error){0});

    return kilobytes > 0 ? (rlim_t)kilobytes << 10 : 0;
}

/* No terminal, no input, and output that goes nowhere. The compiler inherits the limits. */
static bool confine(size_t memory, struct error *error)
{
    const int nowhere = open("/dev/null", O_RDWR);

    if (nowhere < 0 || dup2(nowhere, STDIN_FILENO) < 0 || dup2(nowhere, STDOUT_FILENO) < 0 ||
        dup2(nowhere, STDERR_FILENO) < 0)
        return error_call(error, "open or dup2 of /dev/null", errno);
    if (setsid() < 0)
        return error_call(error, "setsid", errno);
    if (!child_limit(RLIMIT_DATA, inherited_memory() + memory) ||
        !child_limit(RLIMIT_FSIZE, MOST_FILE_SIZE) || !child_limit(RLIMIT_CORE, 0))
        return error_call(error, "setrlimit", errno);
    return interrupt_catch(error);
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

static int clients(const struct workload *workload)
{
    int count = 0;

    for (size_t i = 0; i < workload->role_count; i++)
        count += workload->roles[i].server ? 0 : workload->roles[i].count;
    return count;
}

static bool refuse_solitude(const struct request *request, const struct request *usual,
                            struct error *error)
{
    const char *const declared = request->workload.solution->sizes;

    return !declared || clients(&request->workload) > 1 || clients(&usual->workload) <= 1 ||
           error_invalid(error,
                         "its .sizes, \"%s\", leaves no two processes to compete, so a check "
                         "would show nothing: widen that, or take it out",
                         declared);
}

void booth_check(const struct grading *grading, const struct mark *mark, int out)
{
    static struct report report;
    struct request request = grading->pattern.request;
    struct check_settings settings = grading->pattern.settings;
    const size_t memory = (size_t)grading->megabytes << 20;
    struct error error = {0};

    result_file = out;
    status_divert(hand_in_error);
    if (!confine(memory, &error) || (!mark->file && !loader_try_compiler(&error)))
        die_of(&error);
    if (!mark->file)
        hand_in(json_pack("{s:s}", "verdict", status_name(STATUS_OK)));

    request.solution_argument = mark->path;
    settings.max_memory = memory / 2; /* the rest is for growing its tables, and for analysis */
    if (!check_perform(&request, &settings, &report, &error) ||
        !refuse_solitude(&request, &grading->usual, &error))
        die_of(&error);

    json_t *result = check_json(&report);
    if (report.search.out_of_memory)
        json_put(result, "limit",
                 json_sprintf("the search stopped before memory ran out: raise --max-memory=%d, or "
                              "make the sizes smaller",
                              grading->megabytes));
    json_put(result, "broken", broken_json(&report));
    json_put(result, "own-sizes", own_sizes_json(&request, &grading->usual));
    hand_in(result);
}
