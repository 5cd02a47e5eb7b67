/* run-problem grade */
#include "problems/grade.h"
#include "base/interrupt.h"
#include "cli/commands.h"
#include "cli/request.h"
#include "model/registry.h"
#include "procs/pool.h"
#include "views/grade.h"
#include "views/report.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ABOUT                                                                                      \
    "Check many solutions, each in a process of its own.\v"                                        \
    "This runs the files' code with your rights. It is no sandbox: use a container for files "     \
    "that you do not trust."

static struct grading grading = {.seconds = 30, .megabytes = 1024, .to_json = check_json};
static struct grade_view view;

static void offer_options(const char **csv, bool *tap, struct options *options)
{
    const struct option_row rows[] = {
        {"csv", "FILE", "also write the marks there, for a spreadsheet", .text = csv},
        {"tap", NULL, "the Test Anything Protocol and nothing else", .flag = tap},
        {.help = "Limits, for each file:"},
        {"timeout", "SECONDS", "to compile and check it (default 30)", .real = &grading.seconds,
         .least = 0, .most = 1000000},
        {"max-memory", "MB", "for its compiler, and for its check (default 1024)",
         .integer = &grading.megabytes, .least = 32, .most = 1 << 20},
        {"jobs", "N", "how many files at once (default: the cores)", .integer = &grading.jobs,
         .least = 1, .most = POOL_MAX_CHILDREN},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        options_add(options, rows[i]);
    request_offer_limits(&grading.settings, options);
}

static bool same_file(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

/* `--csv *.c` would take the first submission for the sheet. */
static void refuse_submission(const char *path)
{
    const char *const ending = strrchr(path, '.');
    bool submission = ending && strcasecmp(ending, ".c") == 0;
    struct stat sheet, file;

    for (size_t i = 0; i < grading.marks.count && !submission && stat(path, &sheet) == 0; i++)
        submission = stat(grading.marks.files[i].file, &file) == 0 && same_file(&sheet, &file);
    if (submission)
        die(STATUS_INVALID,
            "--csv=%s looks like a submission: name another file, such as marks.csv", path);
}

/* Die unless --csv will do. Returns false if it names standard output. */
static bool prepare_csv(const char *path)
{
    struct stat sheet, output;
    const bool exists = stat(path, &sheet) == 0;

    if (!exists && errno != ENOENT)
        die_of_open("--csv", path);
    if (strcmp(path, "-") == 0 ||
        (exists && !S_ISCHR(sheet.st_mode) && fstat(STDOUT_FILENO, &output) == 0 &&
         same_file(&sheet, &output)))
        return false;
    refuse_submission(path);
    (void)output_check("--csv", path);
    return true;
}

static bool save_csv(const char *path, struct error *error)
{
    struct stat old;

    if (!grading.marks.interrupted || stat(path, &old) != 0 || !S_ISREG(old.st_mode) ||
        old.st_size == 0)
        return output_write(path, NULL, grade_write_csv, &grading.marks, error);
    complain("grading was cut short, so %s has been left as it was", path);
    return true;
}

static void print_progress(const struct marks *marks)
{
    grade_print_progress(&view, marks);
}

static enum grade_format choose_format(bool json, bool tap, bool csv)
{
    if (json + tap + csv > 1)
        die(STATUS_INVALID, "%s and %s would both write to standard output: choose one",
            json ? "--json" : "--tap", csv ? "--csv" : "--tap");
    if (json || tap || csv)
        return json ? FORMAT_JSON : tap ? FORMAT_TAP : FORMAT_CSV;
    return grading.request.quiet ? FORMAT_TOTALS : FORMAT_TEXT;
}

enum status command_grade(int argc, char **argv)
{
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
    request_begin(&grading.request, problem, "grade", &options);
    offer_options(&csv, &tap, &options);

    const size_t count = (size_t)options_parse(&options, argc, argv);
    if (!starter_text(problem->name, &error))
        die(STATUS_INVALID, "%s has no protocol to write, so there is nothing to grade",
            problem->name);
    if (count == 0)
        die(STATUS_INVALID, "grade needs files, as in 'run-problem grade %s submissions/*.c'",
            problem->name);
    if (grading.seconds <= 0)
        die(STATUS_INVALID, "--timeout=0 will not do: give a number of seconds above 0");
    grading.progress = print_progress;
    grade_plan(&grading, argv, count);

    if (!interrupt_catch(&error))
        die_of(&error);
    const bool to_file = csv && prepare_csv(csv);
    view.format = choose_format(grading.request.json, tap, csv && !to_file);
    grade_try_compiler(&grading);

    grade_print_start(&view, &grading.marks);
    grade_run(&grading);

    /* The sheet comes first, in case nobody is reading standard output. */
    const bool saved = !to_file || save_csv(csv, &error);
    grade_print_end(&view, &grading.marks);
    if (!saved)
        complain("%s", error.message);
    return saved ? grading.marks.status : STATUS_FAILED;
}
