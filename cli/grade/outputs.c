#include "cli/grade/outputs.h"

#include "base/interrupt.h"
#include "base/number.h"
#include "base/output-file.h"
#include "loader/file.h"
#include "views/grade/grade.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A file that is written in one go, at the end. */
static struct output {
    const char *option, *help, *example;
    output_writer *write;
    const char *path; /* NULL if it is not wanted */
    bool is_standard_output;
} files[] = {
    {"--csv", "also write the marks there, for a spreadsheet", "marks.csv",
     .write = grade_write_csv},
    {"--gradescope", "also write Gradescope's results there", "results.json",
     .write = grade_write_gradescope},
    {"--junit", "also write JUnit XML there, for GitLab or Jenkins", "results.xml",
     .write = grade_write_junit},
};

static bool tap, vpl;
static double lowest_grade = 0, highest_grade = 10;
static const char *feedback;
static const char *const *pages;
static struct grade_view view;
static struct error failure; /* the first */

void outputs_offer(struct options *options)
{
    options_add(options, (struct option_row){.help = "Where the marks go:"});
    for (struct output *file = files; file < files + COUNT_OF(files); file++)
        options_add(options, (struct option_row){file->option + strlen("--"), "FILE", file->help,
                                                 .text = &file->path});
    options_add(options,
                (struct option_row){"feedback", "FOLDER",
                                    "also write a page there for each hand-in", .text = &feedback});
    options_add(options,
                (struct option_row){"tap", NULL, "the Test Anything Protocol and nothing else",
                                    .flag = &tap});
    options_add(
        options,
        (struct option_row){"vpl", NULL, "what Moodle's VPL reads and nothing else", .flag = &vpl});
}

struct grade_needs outputs_needs(void)
{
    struct grade_needs needs = {.pages = feedback != NULL, .every_answer = vpl};

    for (const struct output *file = files; file < files + COUNT_OF(files); file++)
        needs.every_answer |= file->path && file->write != grade_write_csv;
    return needs;
}

static bool same_file(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

/* `--csv *.c` would take the first submission for the sheet. */
static void refuse_submission(const struct marks *marks, const char *option, const char *path,
                              const char *example)
{
    bool submission = is_c_file(path);
    struct stat output, file;

    for (size_t i = 0; i < marks->count && !submission && stat(path, &output) == 0; i++)
        submission = stat(marks->files[i].file, &file) == 0 && same_file(&output, &file);
    if (submission)
        die(STATUS_INVALID, "%s=%s looks like a submission: give another name, such as %s", option,
            path, example);
}

static void check_file(const struct marks *marks, struct output *file)
{
    struct stat old, output;
    const bool exists = stat(file->path, &old) == 0;

    if (!exists && errno != ENOENT)
        die_of_open(file->option, file->path);
    file->is_standard_output = strcmp(file->path, "-") == 0 ||
                               (exists && !S_ISCHR(old.st_mode) &&
                                fstat(STDOUT_FILENO, &output) == 0 && same_file(&old, &output));
    if (file->is_standard_output)
        return;
    refuse_submission(marks, file->option, file->path, file->example);
    if (!output_check(file->option, file->path))
        return;
    for (const struct output *other = files; other < file; other++)
        if (other->path && output_same_target(other->path, file->path))
            die(STATUS_INVALID, "%s and %s name the same file: give each its own", other->option,
                file->option);
}

static void check_feedback(const struct marks *marks)
{
    static struct arena arena;

    refuse_submission(marks, "--feedback", feedback, "feedback");
    pages = feedback_paths(&arena, feedback, marks);
    if (mkdir(feedback, ACCESSPERMS) == 0) {
        if (rmdir(feedback) != 0) /* it is made for good with the first page */
            die_of_open("--feedback", feedback);
        return;
    }
    if (errno != EEXIST)
        die_of_open("--feedback", feedback);
    for (size_t i = 0; i < marks->count; i++)
        (void)output_check("--feedback", pages[i]);
}

static void read_grade(const char *variable, double *grade)
{
    const char *const text = getenv(variable);

    if (text && text[0] && !parse_real(text, -1000000, 1000000, grade))
        die(STATUS_INVALID, "%s=%s will not do: give a number", variable, text);
}

static void claim_standard_output(bool wanted, const char *option, enum grade_format format)
{
    static const char *owner;

    if (!wanted)
        return;
    if (owner)
        die(STATUS_INVALID, "%s and %s would both write to standard output: choose one", owner,
            option);
    owner = option;
    view.format = format;
}

void outputs_check(const struct marks *marks, struct grade_style style)
{
    view.format = style.quiet ? FORMAT_TOTALS : FORMAT_TEXT;
    claim_standard_output(style.json, "--json", FORMAT_JSON);
    claim_standard_output(tap, "--tap", FORMAT_TAP);
    claim_standard_output(vpl, "--vpl", FORMAT_NONE);
    for (struct output *file = files; file < files + COUNT_OF(files); file++) {
        if (file->path)
            check_file(marks, file);
        claim_standard_output(file->is_standard_output, file->option, FORMAT_NONE);
    }
    if (feedback)
        check_feedback(marks);
    if (vpl) {
        read_grade("VPL_GRADEMIN", &lowest_grade);
        read_grade("VPL_GRADEMAX", &highest_grade);
    }
}

void outputs_start(const struct marks *marks)
{
    grade_print_start(&view, marks);
}

static void write_page(const struct marks *marks, struct mark *mark)
{
    const char *const path = pages[mark - marks->files];

    if (mkdir(feedback, ACCESSPERMS) != 0 && errno != EEXIST)
        error_failed(&failure, "mkdir failed for %s: %s", feedback, strerror(errno));
    else if (feedback_write(path, marks, mark, &failure))
        json_put(mark->result, "feedback", json_text(path));
}

void outputs_add(const struct marks *marks, struct mark *mark)
{
    if (feedback && !interrupt_signal())
        write_page(marks, mark);
    grade_print_progress(&view, marks);
}

static void save(const struct output *file, const struct marks *marks)
{
    struct stat old;

    if (file->is_standard_output)
        (void)file->write(stdout, marks); /* status_finish reports a failure */
    else if (marks->interrupted && stat(file->path, &old) == 0 && S_ISREG(old.st_mode) &&
             old.st_size > 0)
        complain("grading was cut short, so %s has been left as it was", file->path);
    else
        (void)output_write(file->path, NULL, file->write, marks, &failure);
}

/* The files come first, in case nobody is reading standard output. */
bool outputs_finish(const struct marks *marks)
{
    for (const struct output *file = files; file < files + COUNT_OF(files); file++)
        if (file->path)
            save(file, marks);
    if (vpl) /* status_finish reports a failure */
        (void)grade_write_vpl(stdout, marks, lowest_grade, highest_grade);
    grade_print_end(&view, marks);
    if (failure.kind != ERROR_NONE)
        complain("%s", failure.message);
    return failure.kind == ERROR_NONE;
}
