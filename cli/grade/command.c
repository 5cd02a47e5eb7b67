/* run-problem grade */
#include "base/interrupt.h"
#include "cli/commands.h"
#include "cli/grade/outputs.h"
#include "cli/request.h"
#include "procs/pool.h"
#include "views/grade/grade.h"

#include <string.h>

#define ABOUT                                                                                      \
    "Check many hand-ins, each in a process of its own.\v"                                         \
    "This runs their code: in a sandbox where bubblewrap works, and otherwise with your rights."

static json_t *describe(const struct report *report)
{
    return grade_describe(report, outputs_want_pages());
}

static struct grading grading = {
    .seconds = 30, .megabytes = 1024, .describe = describe, .progress = outputs_add};

static void offer_options(const char **points, int *sandbox, struct options *options)
{
    static const char *const sandboxes[] = {
        [SANDBOX_AUTO] = "auto", [SANDBOX_REQUIRE] = "require", [SANDBOX_NONE] = "none", NULL};
    const struct option_row rows[] = {
        {"max-memory", "MB", "for its compiler, and for its check (default 1024)",
         .integer = &grading.megabytes, .least = 32, .most = 1 << 20},
        {.help = "Grading:"},
        {"points", "P:N,...", "N points for each property P that holds", .text = points},
        {"sandbox", "require|auto|none", "auto, the default, uses bubblewrap if that works",
         .choice = sandbox, .choices = sandboxes},
        {"jobs", "N", "how many hand-ins at once (default: the cores)", .integer = &grading.jobs,
         .least = 1, .most = POOL_MAX_CHILDREN},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        options_add(options, rows[i]);
    outputs_offer(options);
}

static void take_hand_ins(const struct options *options, int argc, char **argv)
{
    struct marks *const marks = &grading.marks;

    marks->count = (size_t)options_parse(options, argc, argv);
    marks->files = must_allocate(marks->count, sizeof *marks->files);
    for (size_t i = 0; i < marks->count; i++)
        marks->files[i] = (struct mark){.file = argv[i], .path = argv[i]};
}

enum status command_grade(int argc, char **argv)
{
    struct options options = {
        .command = "grade",
        .operands = "PROBLEM FILE.c...",
        .about =
            ABOUT " Each problem has options of its own: try 'run-problem grade mutex --help'.",
        .most_operands = argc};
    struct error error = {0};
    const char *points = NULL;
    int sandbox = SANDBOX_AUTO;

    /* Parsing moves the arguments about. */
    grading.arguments =
        memcpy(must_allocate((size_t)argc + 1, sizeof *argv), argv, (size_t)argc * sizeof *argv);

    const struct grade_kind *kind = grade_solutions(request_take_problem(&options, &argc, argv));
    options.about = ABOUT;
    kind->offer(&options, &grading);
    offer_options(&points, &sandbox, &options);
    take_hand_ins(&options, argc, argv);
    grading.sandbox = (enum sandbox_choice)sandbox;

    const struct grade_style style = kind->plan(&grading, outputs_want_pages());
    if (grading.marks.count == 0)
        die(STATUS_INVALID, "grade needs files, as in 'run-problem %s submissions/*.c'",
            options.command);
    if (grading_is_job())
        grading_do_job(&grading);
    if (!marks_set_points(&grading.marks, points, &error) || !interrupt_catch(&error))
        die_of(&error);
    outputs_check(&grading.marks, style);
    if (!grading_prepare(&grading, &error))
        die_of(&error);

    outputs_start(&grading.marks);
    if (!grading_run(&grading, &error))
        die_of(&error);
    return outputs_finish(&grading.marks) ? grading.marks.status : STATUS_FAILED;
}
