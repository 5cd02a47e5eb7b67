/* A story's steps as a table that fits the terminal. Each task has a column if there is room for
 * that. If not, each row names its task. */
#include "base/status.h"
#include "base/text.h"
#include "views/repeats.h"
#include "views/story.h"

#include <stdlib.h>
#include <string.h>

enum {
    NUMBER_WIDTH = 6,
    USEFUL_CODE_WIDTH = 32,
    MOST_IDLE_COLUMNS = 3,
    NO_COLUMN = -1,
};

/* Each row has text in one column only, so a long text may spill into the columns to its right. */
struct layout {
    const struct story *story;
    int site_width;
    int room;       /* after the site, from where the rest are counted */
    int *starts;    /* of each task's column; NULL if the rows name their tasks */
    int name_width; /* if they do */
    int code_start;
};

static int larger(int a, int b)
{
    return a > b ? a : b;
}

/* A line of the main file needs only its number. */
static const char *site_of(const struct story *story, const struct location *location)
{
    const char *const label = location_label(location), *const colon = strrchr(label, ':');

    return colon && story->source.file && strcmp(location->file, story->source.file) == 0
               ? colon + 1
               : label;
}

static int widest_text(const struct story_step *step)
{
    int width = larger(text_width("begins"), text_width(step->text));

    for (size_t i = 0; i < step->event_count; i++)
        width = larger(width, text_width(step->events[i].text));
    return width;
}

/* Place the columns at most `pitch` apart, titles allowing. Returns where the widest row ends. */
static int place_columns(struct layout *layout, const int widths[], int pitch)
{
    const struct story *story = layout->story;
    int x = 0, end = 0;

    for (size_t task = 0; task < story->task_count; task++) {
        const int title = text_width(story->tasks[task].name);

        layout->starts[task] = NO_COLUMN;
        if (!widths[task] && story->task_count > MOST_IDLE_COLUMNS)
            continue;
        layout->starts[task] = x;
        end = larger(end, x + larger(widths[task], title));
        x += larger(title + 2, widths[task] + 2 < pitch ? widths[task] + 2 : pitch);
    }
    return end;
}

static struct layout lay_out(const struct story *story)
{
    struct layout layout = {story, .site_width = text_width("line  "),
                            .starts = must_allocate(story->task_count, sizeof(int))};
    int *widths = must_allocate(story->task_count, sizeof *widths), widest = 0;

    for (const struct story_step *step = story->steps; step < story->steps + story->step_count;
         step++) {
        layout.site_width =
            larger(layout.site_width, text_width(site_of(story, &step->location)) + 2);
        layout.name_width =
            larger(layout.name_width, text_width(story->tasks[step->task].name) + 2);
        widths[step->task] = larger(widths[step->task], widest_text(step));
        widest = larger(widest, widths[step->task]);
    }
    layout.room = text_columns() - NUMBER_WIDTH - layout.site_width;

    /* The columns move closer together if that makes room for the code, or if they must. */
    const bool code_fits = place_columns(&layout, widths, 0) + 2 + USEFUL_CODE_WIDTH <= layout.room;
    const int limit = layout.room - (code_fits ? 2 + USEFUL_CODE_WIDTH : 0);
    int pitch = widest + 2, end;
    while ((end = place_columns(&layout, widths, pitch)) > limit && pitch > 0)
        pitch--;
    if (end > limit) {
        free(layout.starts);
        layout.starts = NULL;
        end = layout.name_width + widest;
    }
    layout.code_start = end + 2;
    free(widths);
    return layout;
}

/* Move on to where a task's text goes, with a dot for each column that is passed. Returns that. */
static int say_up_to(const struct layout *layout, int task, bool named)
{
    int x = 0;

    if (!layout->starts) {
        say_padded(STYLE_ACCENT, layout->name_width, named ? layout->story->tasks[task].name : "");
        return layout->name_width;
    }
    for (int other = 0; other < task; other++) {
        if (layout->starts[other] != NO_COLUMN) {
            say_in(STYLE_DIM, "%*s·", layout->starts[other] - x, "");
            x = layout->starts[other] + 1;
        }
    }
    say("%*s", layout->starts[task] - x, "");
    return layout->starts[task];
}

/* As much of a line of C as fits: without its comment if need be, and then without its end. */
static void say_code(const char *code, int room)
{
    const char *const comment = strstr(code, " /*") ? strstr(code, " /*") : strstr(code, " //");
    char text[SOURCE_CODE_SIZE] = "";

    append(text, sizeof text, "%s", code);
    for (char *tab = text; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    if (text_width(text) > room && comment)
        text[comment - code] = '\0';

    const bool cut = text_width(text) > room;
    for (size_t end = strlen(text); cut && (text_width(text) >= room || !utf8_length(&text[end]));)
        text[--end] = '\0';
    say_in(STYLE_DIM, "%s%s", text, cut ? "…" : "");
}

/* The rest of a row. `code` may be "". */
static void say_row(const struct layout *layout, int x, enum style style, const char *text,
                    const char *code)
{
    const int room = layout->room - layout->code_start;

    if (room < USEFUL_CODE_WIDTH || !code[0]) {
        say_hanging(style, NUMBER_WIDTH + layout->site_width + x, text);
        return;
    }
    say_padded(style, layout->code_start - x, text);
    say_code(code, room);
    say("\n");
}

static void say_step(const struct layout *layout, size_t index)
{
    const struct story_step *step = &layout->story->steps[index];
    const bool has_text = step->text[0] || step->event_count == 0;
    const bool line_goes_on =
        index > 0 && step[-1].task == step->task && step[-1].text[0] &&
        strcmp(location_label(&step[-1].location), location_label(&step->location)) == 0;

    say("%*zu  ", NUMBER_WIDTH - 2, index + 1);
    say_padded(STYLE_DIM, layout->site_width, site_of(layout->story, &step->location));
    if (has_text)
        say_row(layout, say_up_to(layout, step->task, true),
                step->broken && step->event_count == 0 ? STYLE_BAD : STYLE_PLAIN,
                step->text[0] ? step->text : "begins",
                line_goes_on ? "" : location_code(&step->location));
    for (size_t i = 0; i < step->event_count; i++) {
        const bool first = !has_text && i == 0;

        say("%*s", first ? 0 : NUMBER_WIDTH + layout->site_width, "");
        say_row(layout, say_up_to(layout, step->task, first), step->broken ? STYLE_BAD : STYLE_BOLD,
                step->events[i].text, "");
    }
}

static void say_titles(const struct layout *layout)
{
    const struct story *story = layout->story;
    int x = 0;

    say_padded(STYLE_DIM, NUMBER_WIDTH + layout->site_width, "step  line");
    if (!layout->starts)
        say_in(STYLE_DIM, "%-*s%s", layout->name_width, "who", "what");
    for (size_t task = 0; layout->starts && task < story->task_count; task++) {
        if (layout->starts[task] != NO_COLUMN) {
            say_in(STYLE_ACCENT, "%*s%s", layout->starts[task] - x, "", story->tasks[task].name);
            x = layout->starts[task] + text_width(story->tasks[task].name);
        }
    }
    say("\n");
}

static void say_repeat(const struct repeat *repeat)
{
    char text[160] = "";

    if (repeat->period == 1)
        append(text, sizeof text, "── step %zu comes", repeat->start);
    else
        append(text, sizeof text, "── steps %zu to %zu come", repeat->start - repeat->period + 1,
               repeat->start);
    append(text, sizeof text, " %s more %s%s ──", grouped(repeat->times),
           repeat->times == 1 ? "time" : "times", repeat->exact ? "" : ", with other values");
    say_wrapped(STYLE_DIM, NUMBER_WIDTH, text);
}

void story_say_steps(const struct story *story)
{
    const struct layout layout = lay_out(story);
    struct repeat repeat = repeat_find(story, 0);

    say_titles(&layout);
    for (size_t i = 0; i <= story->step_count; i++) {
        if (i == repeat.start && repeat.times > 0) {
            say_repeat(&repeat);
            i += repeat.period * repeat.times;
            repeat = repeat_find(story, i);
        }
        if (story->loops && i == story->loop_start)
            say_wrapped(STYLE_WARN, NUMBER_WIDTH,
                        story->length > story->loop_start
                            ? "── from here on it repeats for ever ──"
                            : "── from here on nobody has to move ──");
        if (i < story->step_count)
            say_step(&layout, i);
    }
    free(layout.starts);
}
