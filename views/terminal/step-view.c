/* --step on the screen. */
#include "base/clock.h"
#include "views/terminal/listing.h"
#include "views/terminal/panels.h"
#include "views/terminal/screen.h"
#include "views/terminal/step-keys.h"
#include "views/terminal/step-words.h"
#include "views/terminal/step.h"
#include "views/terminal/variables.h"

#include <string.h>

#define LOOK_EVERY (100 * MILLISECOND)

enum {
    WIDE = 120, /* from here on the scene and the state get a column of their own */
    TALL = 34,  /* from here on a narrow screen has room for the scene, as well as the source */
    WIDEST_SOURCE = 116,
    LEAST_BESIDE = 24,
    LEAST_LIST = 4,
    MOST_BRACKETED = 10,
    NOTICE_HEIGHT = 2,
};

struct view {
    struct step_keys keys;
    bool picture_toggled;
    bool scrolled; /* since the last move; if not, the list follows whoever made it */
    int first_process, variables_page;
};

static void draw_process(struct area row, const struct story *story, int task)
{
    const struct task_state *state = &story->end.tasks[task];
    const enum style style = state->can_move                     ? STYLE_GOOD
                             : state->presence == PRESENCE_ENDED ? STYLE_DIM
                                                                 : STYLE_WARN;
    const char *site = location_label(&state->location);
    char next[LINE_SIZE];
    int x = paint(row, 0, 0, style, state->can_move ? "[%c]" : " %c ", task_key(task));

    describe_next(story, task, next);
    x = paint(row, x + 1, 0, STYLE_BOLD, "%-*s", story_name_width(story), story->tasks[task].name);
    if (row.width > 2 * LEAST_BESIDE)
        x = paint(row, x + 1, 0, STYLE_DIM, "%5ld", state->pid);
    x = paint(row, x + 1, 0, style, "%s", next);
    if (x + 2 + text_width(site) <= row.width)
        paint(row, row.width - text_width(site), 0, STYLE_DIM, "%s", site);
}

static void draw_processes(struct area area, struct view *view)
{
    const struct story *story = view->keys.control->report->run.story;
    const int tasks = (int)story->task_count, rows = least_of(area.height - 1, tasks);
    char title[LINE_SIZE] = "processes";

    if (!view->scrolled && story->step_count > 0) {
        const int latest = story->steps[story->step_count - 1].task;

        view->first_process = clamp(view->first_process, latest + 1 - rows, latest);
    }
    view->first_process = clamp(view->first_process, 0, tasks - rows);
    if (rows < tasks)
        append(title, sizeof title, " (%d more ↑↓)", tasks - rows);
    append(title, sizeof title, " ── can move:");

    const size_t bare = strlen(title);
    for (int task = 0; task < tasks; task++)
        if (story->end.tasks[task].can_move)
            append(title, sizeof title,
                   tasks <= MOST_BRACKETED ? " [%c]"
                   : strlen(title) == bare ? " %c"
                                           : "%c",
                   task_key(task));
    if (strlen(title) == bare)
        append(title, sizeof title, " nobody");
    area = panel_heading(area, title);
    for (int i = 0; i < rows; i++)
        draw_process(cut_top(&area, 1), story, view->first_process + i);
}

static void draw_steps(struct area area, const struct story *story)
{
    char text[LINE_SIZE];

    area = panel_heading(area, "steps");

    const size_t room = (size_t)area.height;
    const size_t first = story->step_count > room ? story->step_count - room : 0;
    for (size_t i = first; i < story->step_count; i++) {
        const bool breaks = story->steps[i].broken;
        const int y = (int)(i - first);
        const int x =
            paint(area, 0, y, breaks ? STYLE_BAD : STYLE_DIM, "%*zu%s",
                  most_of(2, digits_for((int)story->step_count + 1)), i + 1, breaks ? "!" : " ");

        describe_step(story, i, text);
        paint(area, x, y,
              breaks                       ? STYLE_BAD
              : i + 1 == story->step_count ? STYLE_BOLD
                                           : STYLE_PLAIN,
              "%s", text);
    }
}

static bool scene_fits(struct area area)
{
    return area.width >= SCENE_WIDTH + LEAST_BESIDE && area.height >= SCENE_HEIGHT + 2 * LEAST_LIST;
}

static void draw_body(struct area area, struct view *view, bool with_scene)
{
    const struct story *story = view->keys.control->report->run.story;
    const int tasks = (int)story->task_count;
    struct area steps, picture, variables;

    if (area.width >= WIDE && scene_fits(area)) {
        steps = cut_right(
            &area, most_of(most_of(SCENE_WIDTH, area.width * 3 / 8), area.width - WIDEST_SOURCE));
        cut_right(&area, 2);
        picture =
            cut_top(&steps, with_scene ? clamp(steps.height / 3, SCENE_HEIGHT, CANVAS_HEIGHT) : 1);
        variables = cut_top(&steps, variables_height(story, steps.width, steps.height * 3 / 5));
    } else if (with_scene) {
        steps = cut_bottom(&area, SCENE_HEIGHT);
        picture = cut_left(&steps, SCENE_WIDTH);
        cut_left(&steps, 1);
        variables = cut_top(&steps, variables_height(story, steps.width, steps.height * 2 / 3));
    } else {
        steps = cut_bottom(&area, area.height < 2 * LEAST_LIST ? 0 : area.height * 3 / 10);
        variables = cut_left(&steps, steps.width <= 2 * LEAST_BESIDE
                                         ? steps.width
                                         : variables_width(story, steps.height, steps.width / 2));
        cut_left(&steps, 1);
        picture = cut_bottom(&steps, steps.height > LEAST_LIST);
        cut_left(&picture, 1);
    }

    /* Beside a scene there may be no room for both: then each process's row names its line. */
    const bool crowded = with_scene && area.height < SCENE_HEIGHT;
    const int most = crowded ? area.height : most_of(area.height / 2, LEAST_LIST - 1);
    draw_processes(cut_bottom(&area, least_of(1 + tasks, most)), view);
    listing_draw(area, story);
    panel_picture(picture, view->keys.control->picture);
    variables_draw(variables, story,
                   story->step_count ? story->steps[story->step_count - 1].variable : NO_VARIABLE,
                   view->variables_page);
    draw_steps(steps, story);
}

static int rows_for(struct area area, const char *text)
{
    return paint_folded((struct area){.width = area.width}, STYLE_PLAIN, text);
}

/* What is broken, and the reply to the last key. They share rows that are always kept for them, so
 * that the rest stays put. */
static void draw_notices(struct area *area, struct view *view)
{
    const struct step_control *control = view->keys.control;
    const uint32_t broken = report_broken(control->report);
    char alarm[LINE_SIZE] = "", outlook[LINE_SIZE];
    const bool grave = broken && describe_broken(control->report, broken, alarm);

    describe_outlook(control, "→", outlook);
    if (!outlook[0] && control->position == 0)
        append(outlook, sizeof outlook,
               "You are the scheduler. Press a process's [key] to let it take one step.");
    else if (!outlook[0] && broken)
        append(outlook, sizeof outlook, "← takes a step back, and < goes to the beginning.");

    const char *text = view->keys.reply != REPLY_NONE ? view->keys.text : outlook;
    const int alarm_rows = rows_for(*area, alarm), text_rows = rows_for(*area, text);
    struct area notices = cut_bottom(area, least_of(most_of(NOTICE_HEIGHT, alarm_rows + text_rows),
                                                    most_of(1, area->height / 4)));
    const struct area below = cut_bottom(
        &notices, least_of(text_rows, notices.height - (broken && view->keys.reply == REPLY_NONE)));
    const struct area banner = cut_bottom(&notices, alarm_rows);

    paint_folded(banner, STYLE_PLAIN, alarm);
    paint_reverse(banner, grave ? STYLE_BAD : STYLE_WARN);
    paint_folded(below,
                 view->keys.reply == REPLY_NONE   ? STYLE_PLAIN
                 : view->keys.reply == REPLY_NOTE ? STYLE_BOLD
                                                  : STYLE_WARN,
                 text);
}

static void draw(struct view *view)
{
    const struct step_control *control = view->keys.control;
    const struct story *story = control->report->run.story;
    char state[48] = "", movers[8] = "";

    append(state, sizeof state, "step %zu", story->step_count);
    if (control->position < control->line.count)
        append(state, sizeof state, " of %zu", control->line.count);
    append(movers, sizeof movers, story->task_count > 1 ? "0-%c" : "0",
           task_key((int)story->task_count - 1));

    struct area area = panel_frame(&control->report->heading, state);
    const struct area bottom = cut_bottom(&area, area.height > 2);
    const bool scene_wanted = (area.width >= WIDE || area.height >= TALL) != view->picture_toggled;

    draw_notices(&area, view);
    draw_body(area, view, scene_wanted && scene_fits(area));

    const struct key_help keys[] = {
        {movers, "move"},
        {"f", control->can_flush ? "flush" : NULL},
        {"s", control->can_wake ? "wake" : NULL},
        {"a", control->report->heading.problem ? NULL : "alarm"},
        {"u ←", "undo"},
        {"r →", "forward"},
        {"h", "hint"},
        {"p", scene_fits(area) ? "picture" : NULL},
        {"< >", "start, end"},
        {"q", "quit"},
    };

    panel_keys(bottom, keys, COUNT_OF(keys));
    screen_show();
}

/* Returns false to leave. */
static bool press(struct view *view, int key)
{
    if (key == 'p') {
        view->picture_toggled = !view->picture_toggled;
    } else if (key == 'v') {
        view->variables_page++;
    } else if (key == PRESS_UP || key == PRESS_DOWN) {
        view->first_process += key == PRESS_UP ? -1 : 1;
        view->scrolled = true;
    } else if (key != PRESS_NONE) {
        if (key == 'h') {
            snprintf(view->keys.text, sizeof view->keys.text, "Searching…");
            view->keys.reply = REPLY_NOTE;
            draw(view);
        }
        view->variables_page = 0;
        view->scrolled = false;
        /* A presenter's remote control sends Page Up and Page Down. */
        return step_press(&view->keys, key == ' ' || key == '\n' || key == PRESS_PAGE_DOWN
                                           ? PRESS_RIGHT
                                       : key == PRESS_PAGE_UP ? PRESS_LEFT
                                                              : key);
    }
    return true;
}

void step_open_screen(const struct heading *heading)
{
    screen_open();
    paint(panel_frame(heading, ""), 1, 1, STYLE_DIM, "Starting the processes…");
    screen_show();
}

void step_on_screen(struct step_control *control)
{
    struct view view = {.keys.control = control};

    do
        draw(&view);
    while (press(&view, screen_key(LOOK_EVERY)) && control->is_sound(control->context));
}
