/* run-problem lesson */
#include "views/lesson.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "base/names.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "procs/lessons/frame/run.h"

#include <assert.h>
#include <string.h>

enum {
    MAX_LESSONS = 63
};

static const struct lesson *choose(const char *typed)
{
    const char *names[MAX_LESSONS + 1] = {0};

    for (size_t i = 0; lessons[i].name; i++) {
        assert(i < MAX_LESSONS);
        names[i] = lessons[i].name;
    }
    return &lessons[names_choose(typed, names, "lesson")];
}

static enum status run(const struct lesson *lesson, double timeout, bool json, bool quiet)
{
    struct lesson_result result = {0};

    if (!interrupt_catch(&result.error))
        die_of(&result.error);
    (void)lesson_run(lesson, (int64_t)(timeout * SECOND), &result); /* the result has the status */
    if (json)
        lesson_print_json(lesson, &result);
    else
        lesson_say(lesson, &result, quiet);
    if (result.error.kind != ERROR_NONE)
        complain("lesson %s: %s", lesson->name, result.error.message);
    return result.status;
}

enum status command_lesson(int argc, char **argv)
{
    bool source = false, quiet = false, json = false;
    double timeout = 10;
    const struct option_row rows[] = {
        {"source", NULL, "print the lesson's C file; with no NAME, the lesson.h that it includes",
         .flag = &source},
        {"quiet", NULL, "only what was observed", .flag = &quiet},
        {"json", NULL, "one JSON object and nothing else", .flag = &json},
        {"timeout", "SECONDS", "give up after this long (default 10)", .real = &timeout,
         .most = 86400},
    };
    struct options options = {
        .command = "lesson",
        .operands = "[NAME]",
        .about = "Demonstrate one fact about processes, with a real experiment. With no NAME, list "
                 "the lessons.",
        .most_operands = 1,
    };

    /* Not for users: a lesson is starting a second program (see struct lesson). */
    if (argc == 4 && strcmp(argv[2], "--guest") == 0 && choose(argv[1])->main_with_arguments)
        lesson_enter(choose(argv[1]), argc, argv);

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        options_add(&options, rows[i]);

    const struct lesson *lesson = options_parse(&options, argc, argv) ? choose(argv[0]) : NULL;
    status_use_json(json);
    if (source && json)
        die(STATUS_INVALID, "--source and --json both take all of the output; choose one");
    if (timeout <= 0)
        die(STATUS_INVALID, "--timeout=0 will not do: give a number above 0");

    if (source)
        lesson_say_source(lesson);
    else if (lesson)
        return run(lesson, timeout, json, quiet);
    else
        (json ? lessons_print_json : lessons_say)(lessons);
    return STATUS_OK;
}
