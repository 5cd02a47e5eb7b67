/* run-problem grade */
#include "base/heap.h"
#include "base/interrupt.h"
#include "cli/commands.h"
#include "cli/grade/outputs.h"
#include "cli/request.h"
#include "cli/subject.h"
#include "loader/file.h"
#include "procs/pool.h"
#include "views/grade/grade.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ABOUT                                                                                      \
    "Check many hand-ins, each in a process of its own.\v"                                         \
    "This runs their code: in a sandbox where bubblewrap works, and otherwise with your rights."

static json_t *describe(const struct report *report)
{
    return grade_describe(report, outputs_needs().pages);
}

static struct grading grading = {
    .seconds = 30, .megabytes = 1024, .describe = describe, .progress = outputs_add};

static void share(const char *path)
{
    struct word_list *const list = &grading.shared;
    struct error error = {0};

    if (access(path, R_OK) != 0)
        die(STATUS_INVALID, "cannot read --share=%s: %s", path, strerror(errno));
    if (!reserve(&list->words, &list->capacity, list->count + 1, sizeof path, &error))
        die_of(&error);
    list->words[list->count++] = path;
}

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
        {"share", "FILE", "one more file or folder that every sandbox shows", .each = share},
        {"jobs", "N", "how many hand-ins at once (default: the cores)", .integer = &grading.jobs,
         .least = 1, .most = POOL_MAX_CHILDREN},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        options_add(options, rows[i]);
    outputs_offer(options);
}

/* Whether the arguments begin with hand-ins, and not with a problem or a slip for one. */
static bool names_no_problem(int argc, char *const argv[])
{
    bool found = false;

    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (subject_problem(argv[i]))
            return false;
        found |= argv[i][0] != '-' && (strpbrk(argv[i], "./") || access(argv[i], F_OK) == 0);
        if (is_surely_operand(argv, i))
            break;
    }
    return found;
}

/* The problem that most of the files say they solve, or NULL if more of them have a main. No one
 * hand-in may choose how the others are judged. */
static const struct problem *vote(int argc, char *const argv[])
{
    const struct problem **votes = must_allocate((size_t)argc, sizeof(const struct problem *)),
                         *winner = NULL;
    int most = 0;

    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (is_c_file(argv[i]) && file_has_identifier(argv[i], "main"))
            most++;
        else if (is_c_file(argv[i]))
            votes[i] = subject_of_file(argv[i], &(struct error){0});
    }
    for (const struct problem *const *problem = problems; *problem; problem++) {
        int count = 0;

        for (int i = 1; i < argc; i++)
            count += votes[i] == *problem;
        if (count > most) {
            most = count;
            winner = *problem;
        }
    }
    free(votes);
    return winner;
}

/* NULL for whole programs. A job is told in its first argument, since its one hand-in might have
 * the name of a problem, or lose the vote. */
static const struct problem *take_problem(const struct options *options, int *argc, char **argv)
{
    if (grading_is_job() && *argc > 1) {
        const struct problem *const problem = subject_problem(argv[1]);

        memmove(&argv[1], &argv[2], (size_t)-- * argc * sizeof *argv);
        return problem;
    }
    return names_no_problem(*argc, argv) ? vote(*argc, argv)
                                         : request_take_problem(options, argc, argv);
}

/* A copy, since parsing moves the arguments about. */
static const char *const *arguments_for_jobs(const struct problem *problem, int argc, char **argv)
{
    const char **copy = must_allocate((size_t)argc + 2, sizeof *copy);

    copy[0] = argv[0];
    copy[1] = problem ? problem->name : "program";
    memcpy(&copy[2], &argv[1], (size_t)(argc - 1) * sizeof *argv);
    return copy;
}

static void take_hand_ins(const struct grade_kind *kind, const struct options *options, int argc,
                          char **argv)
{
    struct marks *const marks = &grading.marks;

    marks->count = (size_t)kind->parse(options, argc, argv);
    marks->files = must_allocate(marks->count, sizeof *marks->files);
    for (size_t i = 0; i < marks->count; i++)
        marks->files[i] = (struct mark){.file = argv[i], .path = argv[i]};
}

enum status command_grade(int argc, char **argv)
{
    struct options options = {
        .command = "grade",
        .operands = "PROBLEM FILE.c...\nFILE.c|FOLDER... [-- ARGUMENT...]",
        .about =
            ABOUT " Each problem has options of its own: try 'run-problem grade mutex --help'. For "
                  "those of whole programs, try 'run-problem grade FILE.c --help'.",
        .most_operands = argc};
    struct error error = {0};
    const char *points = NULL;
    int sandbox = SANDBOX_AUTO;

    const struct problem *const problem = take_problem(&options, &argc, argv);
    const struct grade_kind *const kind = problem ? grade_solutions(problem) : grade_programs();
    grading.arguments = arguments_for_jobs(problem, argc, argv);
    options.about = ABOUT;
    kind->offer(&options, &grading);
    offer_options(&points, &sandbox, &options);
    take_hand_ins(kind, &options, argc, argv);
    grading.sandbox = (enum sandbox_choice)sandbox;

    struct grade_needs needs = outputs_needs();
    needs.every_answer |= points != NULL;

    const struct grade_style style = kind->plan(&grading, needs);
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
