/* run-problem grade: its options, and whatever can be refused before the first file. */
#include "base/child.h"
#include "base/embedded.h"
#include "base/interrupt.h"
#include "base/memory-limit.h"
#include "cli/commands.h"
#include "cli/grade/grade.h"
#include "problems/solution.h"

#include <stdlib.h>

enum {
    DEFAULT_SECONDS = 30,
    DEFAULT_MEGABYTES = 1024,
};

#define ABOUT                                                                                      \
    "Check many solutions, each in a process of its own.\v"                                        \
    "This runs the files' code with your rights. It is no sandbox: use a container for files "     \
    "that you do not trust."

static void offer_options(struct grading *grading, const char **csv, bool *tap,
                          struct options *options)
{
    const struct option_row rows[] = {
        {"csv", "FILE", "also write the marks there, for a spreadsheet", .text = csv},
        {"tap", NULL, "the Test Anything Protocol and nothing else", .flag = tap},
        {.help = "Limits, for each file:"},
        {"timeout", "SECONDS", "to compile and check it (default 30)", .real = &grading->seconds,
         .least = 0, .most = 1000000},
        {"max-memory", "MB", "for its compiler, and for its check (default 1024)",
         .integer = &grading->megabytes, .least = 32, .most = 1 << 20},
        {"jobs", "N", "how many files at once (default: the cores)", .integer = &grading->jobs,
         .least = 1, .most = MAX_JOBS},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        options_add(options, rows[i]);
    request_offer_limits(&grading->pattern.settings, options);
}

/* The cores; but never so many that the searches together could run the machine out of memory. */
static int usual_jobs(int megabytes)
{
    const size_t fit = (memory_limit() >> 20) * 2 / (size_t)megabytes;
    const int cores = process_cores() < MAX_JOBS ? process_cores() : MAX_JOBS;

    return fit >= (size_t)cores ? cores : fit > 0 ? (int)fit : 1;
}

/* A problem has a header for solutions only if it has a protocol. */
static void refuse_without_protocol(const struct problem *problem)
{
    char *const header = must_format("include/ipclab/%s.h", problem->name);
    const bool found = embedded_find(header) != NULL;

    free(header);
    if (!found)
        die(STATUS_INVALID, "%s has no protocol to write, so there is nothing to grade",
            problem->name);
}

/* The default solution supports every size, so what is refused here is the teacher's mistake. */
static void plan_usual(struct grading *grading)
{
    const struct problem *problem = grading->pattern.request.problem;
    struct error error = {0};

    grading->usual = grading->pattern.request;
    if (!request_plan(&grading->usual, true, &error))
        die_of(&error);

    const property_set idle = grading->usual.required & grading->usual.workload.inapplicable;
    if (idle && grading->usual.require)
        die(STATUS_INVALID,
            "%s cannot be judged at these sizes: change them, or take it out of --require",
            problem->properties[__builtin_ctz(idle)].name);
}

/* A compiler that does not work is no student's fault. */
static void try_compiler(const struct grading *grading)
{
    static struct mark trial;

    pool_run(grading, &trial, 1, NULL);
    if (trial.status == STATUS_INVALID || trial.status == STATUS_FAILED)
        die(trial.status, "%s", json_string_value(json_object_get(trial.result, "error")));
    json_decref(trial.result);
}

static void list_files(struct grading *grading, char *const files[])
{
    grading->marks = must_allocate(grading->count, sizeof *grading->marks);
    for (size_t i = 0; i < grading->count; i++) {
        const bool plain = solution_is_file(grading->pattern.request.problem, files[i]);

        grading->marks[i] = (struct mark){.file = files[i],
                                          .path = must_format("%s%s", plain ? "" : "./", files[i])};
    }
}

static enum grade_format choose_format(bool json, bool tap, bool csv)
{
    if (json + tap + csv > 1)
        die(STATUS_INVALID, "%s and %s would both write to standard output: choose one",
            json ? "--json" : "--tap", csv ? "--csv" : "--tap");
    return json ? FORMAT_JSON : tap ? FORMAT_TAP : csv ? FORMAT_CSV : FORMAT_TEXT;
}

enum status command_grade(int argc, char **argv)
{
    static struct grading grading = {.seconds = DEFAULT_SECONDS, .megabytes = DEFAULT_MEGABYTES};
    struct options options = {
        .command = "grade",
        .operands = "PROBLEM FILE.c...",
        .about =
            ABOUT " Each problem has options of its own: try 'run-problem grade mutex --help'.",
        .most_operands = argc};
    const struct problem *problem = request_take_problem(&options, &argc, argv);
    struct error error = {0};
    const char *csv = NULL;
    bool tap = false;

    options.operands = "FILE.c...";
    options.about = ABOUT;
    request_begin(&grading.pattern.request, problem, "grade", &options);
    offer_options(&grading, &csv, &tap, &options);
    grading.count = (size_t)options_parse(&options, argc, argv);
    refuse_without_protocol(problem);
    if (grading.count == 0)
        die(STATUS_INVALID, "grade needs files, as in 'run-problem grade %s submissions/*.c'",
            problem->name);
    if (grading.seconds <= 0)
        die(STATUS_INVALID, "--timeout=0 will not do: give a number of seconds above 0");
    if (grading.jobs == 0)
        grading.jobs = usual_jobs(grading.megabytes);
    plan_usual(&grading);
    list_files(&grading, argv);

    if (!interrupt_catch(&error))
        die_of(&error);
    const bool to_file = csv && marksheet_prepare(&grading, csv);
    grading.format = choose_format(grading.pattern.request.json, tap, csv && !to_file);
    try_compiler(&grading);

    grade_show_begin(&grading);
    pool_run(&grading, grading.marks, grading.count, grade_show_mark);

    /* The sheet comes first, in case nobody is reading standard output. */
    const bool saved = !to_file || marksheet_save(&grading, csv, &error);
    const enum status status = grade_show_end(&grading);
    if (!saved)
        complain("%s", error.message);
    return saved ? status : STATUS_FAILED;
}
