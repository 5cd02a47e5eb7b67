#include "views/story.h"

#include "base/shell.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    NUMBER_WIDTH = 6,
    USEFUL_CODE_WIDTH = 24,
    MOST_IDLE_COLUMNS = 6,
};

void options_say(json_t *options)
{
    json_t *words = json_array();

    shell_add_options(words, options);
    for (size_t i = 0; i < json_array_size(words); i++)
        say(" %s", json_string_value(json_array_get(words, i)));
    json_decref(words);
}

void heading_say(const struct heading *heading)
{
    if (heading->problem)
        say_in(STYLE_BOLD, "%s, solution %s:", heading->problem, heading->solution);
    else
        say_in(STYLE_BOLD, "%s:", heading->solution);
    options_say(heading->options);
}

void say_sentence(const char *sentence)
{
    char *text = must_format("%s.", sentence);

    if (text[0] >= 'a' && text[0] <= 'z')
        text[0] = (char)(text[0] - 'a' + 'A');
    say_wrapped(STYLE_BOLD, 0, text);
    free(text);
}

void story_say_stuck(const struct story *story)
{
    int count = 0;

    for (size_t i = 0; story->ends_stuck && i < story->task_count; i++) {
        const struct task_state *task = &story->end.tasks[i];

        if (!task->stuck || ++count > MOST_STUCK)
            continue;
        say("  %s %s", story->tasks[i].name, task->doing);
        if (task->holds)
            say("; it holds %s", task->holds);
        if (task->location.label)
            say_in(STYLE_DIM, "  (%s)", task->location.label);
        say("\n");
    }
    if (count > MOST_STUCK)
        say("  and %d more\n", count - MOST_STUCK);
}

/* Each row has text in one column only, so a long text may spill into the columns to its right. */
struct layout {
    int site_width;
    int *starts; /* of each task's column, after the site; -1 for none */
    int code_start;
    int columns;
};

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static int widest_text(const struct story_step *step)
{
    int width = text_width(step->text);

    for (size_t i = 0; i < step->event_count; i++)
        width = larger(width, text_width(step->events[i].text));
    return width;
}

static struct layout lay_out(const struct story *story)
{
    struct layout layout = {.starts = must_allocate(story->task_count, sizeof(int)),
                            .columns = text_can_redraw(stdout) ? text_columns() - 1 : INT_MAX};
    int *widths = must_allocate(story->task_count, sizeof *widths), widest = 0, shown = 0, x = 0;

    for (size_t i = 0; i < story->step_count; i++) {
        const struct story_step *step = &story->steps[i];

        layout.site_width =
            larger(layout.site_width, text_width(location_label(&step->location)) + 2);
        widths[step->task] = larger(widths[step->task], widest_text(step));
        widest = larger(widest, widths[step->task]);
    }
    for (size_t task = 0; task < story->task_count; task++) {
        layout.starts[task] = widths[task] || story->task_count <= MOST_IDLE_COLUMNS ? 0 : -1;
        shown += layout.starts[task] == 0;
    }

    const int room =
        (text_columns() - 1 - NUMBER_WIDTH - layout.site_width - widest) / larger(shown - 1, 1);
    for (size_t task = 0; task < story->task_count; task++) {
        const int title = text_width(story->tasks[task].name) + 1;

        if (layout.starts[task] < 0)
            continue;
        layout.starts[task] = x;
        layout.code_start = larger(layout.code_start, x + larger(widths[task], title) + 2);
        x += larger(title, widths[task] + 2 < room ? widths[task] + 2 : room);
    }
    free(widths);
    return layout;
}

/* Move on to a task's column, with a dot for each column that is passed. */
static void say_up_to(const struct layout *layout, int task)
{
    int x = 0;

    for (int other = 0; other < task; other++) {
        if (layout->starts[other] >= 0) {
            say_in(STYLE_DIM, "%*s·", layout->starts[other] - x, "");
            x = layout->starts[other] + 1;
        }
    }
    say("%*s", layout->starts[task] - x, "");
}

static void say_code(const struct layout *layout, int x, const struct location *location)
{
    const int room = layout->columns - NUMBER_WIDTH - layout->site_width - layout->code_start;
    const char *code = location_code(location);

    if (room < USEFUL_CODE_WIDTH || !code[0])
        return;
    say("%*s", layout->code_start - x, "");
    if ((int)strlen(code) <= room)
        say_in(STYLE_DIM, "%s", code);
    else
        say_in(STYLE_DIM, "%.*s…", room - 1, code);
}

static void say_step(const struct layout *layout, const struct story_step *step, size_t number)
{
    say("%*zu  ", NUMBER_WIDTH - 2, number);
    say_padded(STYLE_DIM, layout->site_width, location_label(&step->location));
    if (step->text[0] || step->event_count == 0) {
        say_up_to(layout, step->task);
        say("%s", step->text[0] ? step->text : "begins");
        say_code(layout, layout->starts[step->task] + text_width(step->text), &step->location);
        say("\n");
    }
    for (size_t i = 0; i < step->event_count; i++) {
        if (step->text[0] || i > 0)
            say("%*s", NUMBER_WIDTH + layout->site_width, "");
        say_up_to(layout, step->task);
        say_in(step->broken ? STYLE_BAD : STYLE_BOLD, "%s", step->events[i].text);
        say("\n");
    }
}

void story_say_steps(const struct story *story)
{
    const struct layout layout = lay_out(story);
    int x = 0;

    say_padded(STYLE_DIM, NUMBER_WIDTH + layout.site_width,
               layout.site_width > 8 ? "step  source" : "step");
    for (size_t task = 0; task < story->task_count; task++) {
        const char *name = story->tasks[task].name;

        if (layout.starts[task] >= 0) {
            say_in(STYLE_ACCENT, "%*s%s", layout.starts[task] - x, "", name);
            x = layout.starts[task] + text_width(name);
        }
    }
    say("\n");
    for (size_t i = 0; i <= story->step_count; i++) {
        if (story->loops && i == story->loop_start)
            say_in(STYLE_WARN, "%*s── %s ──\n", NUMBER_WIDTH, "",
                   story->length > story->loop_start ? "from here on it repeats for ever"
                                                     : "from here on nobody has to move");
        if (i < story->step_count)
            say_step(&layout, &story->steps[i], i + 1);
    }
    free(layout.starts);
}
