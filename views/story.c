#include "views/story.h"

#include "base/shell.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    LINE_SIZE = 4096
};

void options_append(char *text, size_t size, json_t *options)
{
    json_t *words = json_array();

    shell_add_options(words, options);
    for (size_t i = 0; i < json_array_size(words); i++)
        append(text, size, " %s", json_string_value(json_array_get(words, i)));
    json_decref(words);
}

void heading_say(const struct heading *heading, const char *settings)
{
    char name[LINE_SIZE] = "", options[LINE_SIZE] = "";

    if (heading->problem)
        append(name, sizeof name, "%s, solution ", heading->problem);
    append(name, sizeof name, "%s", heading->solution);
    options_append(options, sizeof options, heading->options);
    append(options, sizeof options, "%s", settings);
    say_in(STYLE_BOLD, "%s%s", name, options[0] ? ":" : "");
    say_continued(STYLE_PLAIN, text_width(name) + 1, 2, options);
}

const char *measure_text(const struct measure *measure)
{
    static char text[32];

    snprintf(text, sizeof text, "%.0f", measure->value);
    return measure->word ? measure->word : text;
}

void say_sentence(const char *sentence)
{
    char *text = must_format("%s.", sentence);

    /* A name such as santa_main keeps its spelling. */
    if (text[0] >= 'a' && text[0] <= 'z' &&
        strcspn(text, "_ABCDEFGHIJKLMNOPQRSTUVWXYZ") >= strcspn(text, " "))
        text[0] = (char)(text[0] - 'a' + 'A');
    say_wrapped(STYLE_BOLD, 0, text);
    free(text);
}

void story_say_stuck(const struct story *story)
{
    int count = 0;

    for (size_t i = 0; story->ends_stuck && i < story->task_count; i++) {
        const struct task_state *task = &story->end.tasks[i];
        char text[LINE_SIZE] = "";

        if (!task->stuck || ++count > MOST_STUCK)
            continue;
        append(text, sizeof text, "%s %s", story->tasks[i].name, task->doing);
        if (task->location.label)
            append(text, sizeof text, " (%s)", task->location.label);
        if (task->holds)
            append(text, sizeof text, "; it holds %s", task->holds);
        say("  ");
        say_continued(STYLE_PLAIN, 2, 4, text);
    }
    if (count > MOST_STUCK)
        say("  and %d more\n", count - MOST_STUCK);
}
