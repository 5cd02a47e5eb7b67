#include "views/lesson.h"

#include "base/embedded.h"
#include "base/json.h"
#include "base/text.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* A lesson's file, or for NULL the header that they share. */
static const struct embedded_file *source_of(const struct lesson *lesson)
{
    char path[128];

    snprintf(path, sizeof path, "procs/lessons/%s.%s", lesson ? lesson->name : "lesson",
             lesson ? "c" : "h");

    const struct embedded_file *file = embedded_find(path);
    assert(file);
    return file;
}

void lesson_say_source(const struct lesson *lesson)
{
    say("%s", source_of(lesson)->text);
}

/* The comment that opens the lesson's file, with each paragraph on one line. Free it. */
static char *explanation_of(const struct lesson *lesson)
{
    const char *from = source_of(lesson)->text + strlen("/* ");
    const char *end = strstr(from, "*/");
    char *text = must_allocate((size_t)(end - from) + 1, 1);
    char *to = text;

    while (from < end) {
        const char *line_end = memchr(from, '\n', (size_t)(end - from));

        to = mempcpy(to, from, (size_t)((line_end ? line_end : end) - from));
        if (!line_end)
            break;
        from = line_end + strspn(line_end, "\n *");
        to = stpcpy(to, strncmp(line_end, "\n *\n", 4) == 0 ? "\n\n" : " ");
    }
    while (to > text && to[-1] == ' ')
        *--to = '\0';
    return text;
}

static json_t *describe(const struct lesson *lesson, const char *name_key)
{
    return json_pack("{s:s, s:s, s:s, s:s}", name_key, lesson->name, "summary", lesson->summary,
                     "source", source_of(lesson)->path, "manual", lesson->manual);
}

void lessons_print_json(const struct lesson all[])
{
    json_t *list = json_array();

    for (const struct lesson *lesson = all; lesson->name; lesson++)
        json_add(list, describe(lesson, "name"));
    json_print(json_pack("{s:o}", "lessons", list));
}

void lessons_say(const struct lesson all[])
{
    say_in(STYLE_BOLD, "Lessons, in teaching order:");
    say("\n\n");
    for (const struct lesson *lesson = all; lesson->name; lesson++) {
        say("  ");
        say_padded(STYLE_ACCENT, 16, lesson->name);
        say("%s\n", lesson->summary);
    }
    say("\nRun one with 'run-problem lesson NAME'. Add --source to read its code.\n");
}

void lesson_print_json(const struct lesson *lesson, struct lesson_result *result)
{
    json_t *object = describe(lesson, "lesson");
    json_t *observed = json_array();
    char *why = explanation_of(lesson);

    json_put(object, "verdict", json_text(status_name(result->status)));
    if (result->error.kind != ERROR_NONE)
        json_put(object, "error", json_text(result->error.message));
    if (result->interrupted)
        json_put(object, "interrupted", json_integer(result->interrupted));
    for (char *rest = result->output; rest && *rest;)
        json_add(observed, json_text(strsep(&rest, "\n")));
    json_put(object, "observed", observed);
    json_put(object, "why", json_text(why));
    json_print(object);
    free(why);
}

static void say_observed(char *output, const char *indent)
{
    while (output && *output) {
        const char *line = strsep(&output, "\n");

        say("%s%s\n", *line ? indent : "", line);
    }
}

static void say_why(const struct lesson *lesson)
{
    char *why = explanation_of(lesson);

    say("\n");
    for (char *rest = why; rest;) {
        say_wrapped(STYLE_PLAIN, 0, strsep(&rest, "\n"));
        if (rest && *rest == '\n')
            say("\n");
    }
    say("\nSource: %s (--source prints it)\nManual: %s\n", source_of(lesson)->path, lesson->manual);
    free(why);
}

void lesson_say(const struct lesson *lesson, struct lesson_result *result, bool quiet)
{
    if (!quiet) {
        say_in(STYLE_BOLD, "%s: %s", lesson->name, lesson->summary);
        say("\n\n");
    }
    say_observed(result->output, quiet ? "" : "  ");
    if (!quiet && result->status == STATUS_OK)
        say_why(lesson);
}
