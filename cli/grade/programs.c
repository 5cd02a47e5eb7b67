/* Grading whole programs. */
#include "cli/grade/hand-in.h"
#include "cli/grade/kind.h"
#include "cli/grade/sight.h"
#include "cli/program-options.h"
#include "loader/compiler.h"
#include "programs/check.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static struct program pattern; /* the teacher's options, and no file */
static struct grade_style style;
static struct arena arena;

static void offer(struct options *options, struct grading *grading)
{
    (void)grading;
    options->command = "grade";
    options->operands = "FILE.c|FOLDER... [-- ARGUMENT...]";
    program_offer(&pattern, options, true);
    options_add(options,
                (struct option_row){"quiet", NULL, "the summary alone", .flag = &style.quiet});
    options_add(options, (struct option_row){"json", NULL, "one JSON object and nothing else",
                                             .flag = &style.json});
    options_add(options,
                (struct option_row){"outputs", NULL, "list in the JSON all that each can print",
                                    .flag = &pattern.lists_outputs});
}

static int parse(const struct options *options, int argc, char **argv)
{
    return program_parse(&pattern, options, argc, argv);
}

/* A program that does nothing shows whether the compiler, its flags and the judge work. */
static bool try_compiler(struct error *error)
{
    static const char text[] = "int main(void) { return 0; }\n";
    static struct report report;
    struct program trial = pattern;
    const int file = memfd_create("trial", MFD_CLOEXEC);

    if (file < 0 || write(file, text, strlen(text)) < 0)
        return error_call(error, "memfd_create or write", errno);
    trial.with.count = trial.exec.count = 0;
    trial.atomic = trial.idle = NULL;
    if (words_add(&trial.files, arena_format(&arena, "/proc/self/fd/%d", file), error) &&
        program_check(&trial, &report, error))
        return true;
    if (error->detail) /* the compiler's words say more than the lab's, which name the trial */
        snprintf(error->message, sizeof error->message,
                 "even an empty program does not compile: look at CC, and at -D, -I and -l");
    return false;
}

static bool check(const struct mark *mark, struct report *report, json_t *more, struct error *error)
{
    struct program program = pattern;

    (void)more;
    return hand_in_read(mark->path, &program, &arena, error) &&
           program_check(&program, report, error);
}

static void show_files(struct sandbox *sandbox, const struct words *words)
{
    struct stat status;

    for (size_t i = 0; i < words->count; i++)
        if (stat(words->items[i], &status) == 0 && S_ISREG(status.st_mode))
            sandbox_show(sandbox, words->items[i]);
}

static void show_sources(const struct sight *sight, const struct words *files)
{
    for (size_t i = 0; i < files->count; i++)
        sight_add_source(sight, files->items[i]);
}

static void show(struct sandbox *sandbox, const struct marks *marks, const struct mark *mark)
{
    struct program program = pattern;
    struct words folders = {0};
    struct error ignored = {0}; /* the check comes to the same error, and reports it */

    for (size_t i = 0; i < pattern.flags.count; i++)
        if (pattern.flags.items[i][1] == 'I')
            (void)words_add(&folders, pattern.flags.items[i] + strlen("-I"), &ignored);

    const struct sight sight = sight_begin(sandbox, marks, mark, folders.items);
    if (pattern.input)
        sandbox_show(sandbox, pattern.input);
    if (pattern.expect)
        sandbox_show(sandbox, pattern.expect);
    if (pattern.judge)
        sandbox_show_command(sandbox, pattern.judge);
    if (!mark)
        return;

    sandbox_show(sandbox, mark->path);
    (void)hand_in_read(mark->path, &program, &arena, &ignored);
    show_sources(&sight, &program.files);
    show_sources(&sight, &program.exec);
    show_files(sandbox, &program.arguments);
    for (size_t i = 0; i < program.with.count; i++) {
        struct words files = {0}, arguments = {0};

        (void)program_split_with(program.with.items[i], &files, &arguments, &ignored);
        show_sources(&sight, &files);
        show_files(sandbox, &arguments);
    }
}

/* Only the first hand-in would get what a pipe holds. */
static void refuse_pipe(const char *option, const char *path)
{
    struct stat status;

    if (path && stat(path, &status) == 0 && !S_ISREG(status.st_mode) &&
        strcmp(path, "/dev/null") != 0)
        die(STATUS_INVALID, "%s=%s is read again for each hand-in: give an ordinary file", option,
            path);
}

static struct grade_style plan(struct grading *grading, struct grade_needs needs)
{
    static struct report blank;
    struct marks *const marks = &grading->marks;
    struct error error = {0};

    refuse_pipe("--stdin", pattern.input);
    refuse_pipe("--expect", pattern.expect);
    if (!program_begin_report(&pattern, &blank, &error))
        die_of(&error);
    marks->request = json_pack("{s:O}", "options", blank.heading.options);
    marks->criterion_count = blank.property_count;
    for (size_t i = 0; i < blank.property_count; i++)
        marks->criteria[i] = (struct criterion){.name = blank.properties[i].name,
                                                .summary = blank.properties[i].summary,
                                                .applies = true,
                                                .required = blank.properties[i].required};

    /* With no time of its own, a search stops soon after the first fault. */
    grading->seconds = (double)program_time(&pattern) / SECOND;
    grading->spare_seconds = COMPILER_SECONDS;
    if (needs.every_answer)
        pattern.timeout = grading->seconds;
    pattern.for_page = needs.pages;
    pattern.max_memory = grading_search_memory(grading);
    grading->try_compiler = try_compiler;
    grading->check = check;
    grading->show = show;
    return style;
}

const struct grade_kind *grade_programs(void)
{
    static const struct grade_kind kind = {offer, parse, plan};

    return &kind;
}
