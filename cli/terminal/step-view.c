/* --step on the screen. */
#include "cli/terminal/desk.h"
#include "cli/terminal/panels.h"
#include "cli/terminal/screen.h"
#include "shm/clock.h"

#define LOOK_EVERY (100 * MILLISECOND)

enum {
    TALL = 28, /* from here on there is room for the scene, as well as for the sources */
    WIDE = 120,
    LEAST_SOURCES = 4,
    LEAST_BESIDE = 24,
    NOTICE_HEIGHT = 2,
};

static void draw_steps(struct area area, const struct walk *walk)
{
    char text[SENTENCE_SIZE];

    area = panel_heading(area, "steps");

    const size_t room = (size_t)area.height;
    const size_t first = walk->step_count > room ? walk->step_count - room : 0;
    for (size_t i = first; i < walk->step_count; i++) {
        const bool breaks = walk->steps[i].broken;
        const int y = (int)(i - first);
        const int x =
            paint(area, 0, y, breaks ? STYLE_BAD : STYLE_DIM, "%*zu%s",
                  most_of(2, digits_for((int)walk->step_count + 1)), i + 1, breaks ? "!" : " ");

        describe_step(walk, i, text);
        paint(area, x, y,
              breaks                      ? STYLE_BAD
              : i + 1 == walk->step_count ? STYLE_BOLD
                                          : STYLE_PLAIN,
              "%s", text);
    }
}

/* The picture, the variables and the latest steps, cut from the bottom of an area. */
static void draw_state(struct area *area, struct desk *desk, bool with_scene)
{
    const struct show *show = desk->history.show;
    struct walk *walk = &desk->history.stepper.walk;
    const struct moment moment = walk_moment(walk);
    struct area steps, picture, variables;

    if (with_scene) {
        steps = cut_bottom(area, clamp(area->height * 2 / 5, SCENE_HEIGHT, CANVAS_HEIGHT));
        picture = cut_left(&steps, most_of(SCENE_WIDTH, steps.width / 3));
        cut_left(&steps, 1);
        if (area->width >= WIDE) {
            variables = cut_left(&steps, steps.width * 2 / 5);
            cut_left(&steps, 1);
        } else {
            variables = cut_top(&steps, least_of(panel_variables_height(steps.width, &moment),
                                                 steps.height * 2 / 3));
        }
    } else {
        steps = cut_bottom(area, area->height * 2 / 5);
        variables =
            cut_left(&steps, steps.width > 2 * LEAST_BESIDE ? steps.width * 2 / 5 : steps.width);
        picture = cut_bottom(&variables, variables.height != 2);
        cut_left(&picture, 1);
        cut_left(&steps, 1);
    }
    panel_picture(picture, show->request.problem, &show->tally);
    panel_variables(variables, &moment,
                    walk->step_count ? walk->steps[walk->step_count - 1].op.object : NO_OBJECT,
                    desk->variables_page);
    draw_steps(steps, walk);
}

static int rows_for(struct area area, const char *text)
{
    return paint_folded((struct area){.width = area.width}, STYLE_PLAIN, text);
}

/* What is broken, and the answer to the last key. They share rows that are always kept for them, so
 * that the rest stays put. */
static void draw_notices(struct area *area, struct desk *desk)
{
    struct history *history = &desk->history;
    const property_set broken = show_broken(history->show);
    char alarm[2 * SENTENCE_SIZE] = "", outlook[SENTENCE_SIZE];

    if (broken)
        describe_broken(&history->show->request, &history->stepper.walk.referee, broken, alarm);
    describe_outlook(history, "→", outlook);
    if (!outlook[0] && history->position == 0)
        append(outlook, sizeof outlook,
               "You are the scheduler. Press a process's [key] to let it take one step.");
    else if (!outlook[0] && broken)
        append(outlook, sizeof outlook, "← takes a step back, and < goes to the beginning.");

    const char *text = desk->answer != ANSWER_NONE ? desk->text : outlook;
    const int alarm_rows = rows_for(*area, alarm), text_rows = rows_for(*area, text);
    struct area notices = cut_bottom(area, least_of(most_of(NOTICE_HEIGHT, alarm_rows + text_rows),
                                                    most_of(1, area->height / 4)));
    const struct area below = cut_bottom(
        &notices, least_of(text_rows, notices.height - (broken && desk->answer == ANSWER_NONE)));
    const struct area banner = cut_bottom(&notices, alarm_rows);

    paint_folded(banner, STYLE_PLAIN, alarm);
    paint_reverse(banner, broken & history->show->request.required ? STYLE_BAD : STYLE_WARN);
    paint_folded(below,
                 desk->answer == ANSWER_NONE   ? STYLE_PLAIN
                 : desk->answer == ANSWER_NOTE ? STYLE_BOLD
                                               : STYLE_WARN,
                 text);
}

static void draw(struct desk *desk)
{
    const struct history *history = &desk->history;
    const struct model *model = &history->stepper.walk.model;
    char state[48] = "", movers[8] = "";

    append(state, sizeof state, "step %zu", history->stepper.walk.step_count);
    if (history->position < history->line.count)
        append(state, sizeof state, " of %zu", history->line.count);
    append(movers, sizeof movers, model->workers > 1 ? "0-%c" : "0",
           worker_key(model->workers - 1));

    struct area area = panel_frame(&history->show->request, state);
    const bool scene_wanted = (area.height > TALL) != desk->picture_toggled;
    const bool scene_fits = area.width >= SCENE_WIDTH + LEAST_BESIDE &&
                            area.height >= SCENE_HEIGHT + LEAST_SOURCES + NOTICE_HEIGHT + 1;
    const struct key_help keys[] = {
        {movers, "move"},
        {"f", model->rules.tso ? "flush" : NULL},
        {"s", model->rules.spurious ? "wake" : NULL},
        {"u ←", "undo"},
        {"r →", "forward"},
        {"h", "hint"},
        {"p", scene_fits ? "picture" : NULL},
        {"< >", "start, end"},
        {"q", "quit"},
    };

    panel_keys(cut_bottom(&area, area.height > 2), keys, COUNT_OF(keys));
    draw_notices(&area, desk);
    draw_state(&area, desk, scene_wanted && scene_fits);
    desk_draw_sources(area, desk);
    screen_show();
}

/* Returns false to leave. */
static bool press(struct desk *desk, int key)
{
    if (key == 'p') {
        desk->picture_toggled = !desk->picture_toggled;
    } else if (key == 'v') {
        desk->variables_page++;
    } else if (key == PRESS_UP || key == PRESS_DOWN) {
        desk->first_process += key == PRESS_UP ? -1 : 1;
    } else if (key != PRESS_NONE) {
        if (key == 'h') {
            snprintf(desk->text, sizeof desk->text, "Searching…");
            desk->answer = ANSWER_NOTE;
            draw(desk);
        }
        desk->variables_page = 0;
        /* A presenter's remote control sends Page Up and Page Down. */
        return desk_press(desk, key == ' ' || key == '\n' || key == PRESS_PAGE_DOWN ? PRESS_RIGHT
                                : key == PRESS_PAGE_UP                              ? PRESS_LEFT
                                                                                    : key);
    }
    return true;
}

void desk_on_screen(struct desk *desk)
{
    do
        draw(desk);
    while (press(desk, screen_key(LOOK_EVERY)) && history_is_sound(&desk->history));
}
