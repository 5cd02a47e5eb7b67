/* --step on the screen. */
#include "base/clock.h"
#include "views/terminal/desk.h"
#include "views/terminal/listing.h"
#include "views/terminal/panels.h"
#include "views/terminal/screen.h"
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

static void draw_process(struct area row, struct history *history, int worker)
{
    struct walk *walk = &history->stepper.walk;
    const bool able = can_move(walk, worker);
    const enum style style = able                                        ? STYLE_GOOD
                             : walk->pending[worker].kind == LAB_OP_NONE ? STYLE_DIM
                                                                         : STYLE_WARN;
    const char *site = site_brief(walk->pending[worker].site);
    char next[SENTENCE_SIZE];
    int x = paint(row, 0, 0, style, able ? "[%c]" : " %c ", worker_key(worker));

    describe_next(walk, worker, next);
    x = paint(row, x + 1, 0, STYLE_BOLD, "%-*s", widest_worker_name(walk->workload),
              worker_name(walk->workload, worker));
    if (row.width > 2 * LEAST_BESIDE)
        x = paint(row, x + 1, 0, STYLE_DIM, "%5ld",
                  (long)history->stepper.tree.workers[worker].pid);
    x = paint(row, x + 1, 0, style, "%s", next);
    if (x + 2 + text_width(site) <= row.width)
        paint(row, row.width - text_width(site), 0, STYLE_DIM, "%s", site);
}

static void draw_processes(struct area area, struct desk *desk)
{
    const struct walk *walk = &desk->history.stepper.walk;
    const int workers = walk->model.workers, rows = least_of(area.height - 1, workers);
    char title[SENTENCE_SIZE] = "processes";

    if (!desk->scrolled && walk->step_count > 0) {
        const int latest = walk->steps[walk->step_count - 1].move.worker;

        desk->first_process = clamp(desk->first_process, latest + 1 - rows, latest);
    }
    desk->first_process = clamp(desk->first_process, 0, workers - rows);
    if (rows < workers)
        append(title, sizeof title, " (%d more ↑↓)", workers - rows);
    append(title, sizeof title, " ── can move:");

    const size_t bare = strlen(title);
    for (int worker = 0; worker < workers; worker++)
        if (can_move(walk, worker))
            append(title, sizeof title,
                   workers <= MOST_BRACKETED ? " [%c]"
                   : strlen(title) == bare   ? " %c"
                                             : "%c",
                   worker_key(worker));
    if (strlen(title) == bare)
        append(title, sizeof title, " nobody");
    area = panel_heading(area, title);
    for (int i = 0; i < rows; i++)
        draw_process(cut_top(&area, 1), &desk->history, desk->first_process + i);
}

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

static bool scene_fits(struct area area)
{
    return area.width >= SCENE_WIDTH + LEAST_BESIDE && area.height >= SCENE_HEIGHT + 2 * LEAST_LIST;
}

static void draw_body(struct area area, struct desk *desk, bool with_scene)
{
    const struct show *show = desk->history.show;
    struct walk *walk = &desk->history.stepper.walk;
    const struct moment moment = walk_moment(walk);
    const int workers = walk->model.workers;
    struct area steps, picture, variables;

    if (area.width >= WIDE && scene_fits(area)) {
        steps = cut_right(
            &area, most_of(most_of(SCENE_WIDTH, area.width * 3 / 8), area.width - WIDEST_SOURCE));
        cut_right(&area, 2);
        picture =
            cut_top(&steps, with_scene ? clamp(steps.height / 3, SCENE_HEIGHT, CANVAS_HEIGHT) : 1);
        variables = cut_top(&steps, variables_height(&moment, steps.width, steps.height * 3 / 5));
    } else if (with_scene) {
        steps = cut_bottom(&area, SCENE_HEIGHT);
        picture = cut_left(&steps, SCENE_WIDTH);
        cut_left(&steps, 1);
        variables = cut_top(&steps, variables_height(&moment, steps.width, steps.height * 2 / 3));
    } else {
        steps = cut_bottom(&area, area.height < 2 * LEAST_LIST ? 0 : area.height * 3 / 10);
        variables = cut_left(&steps, steps.width <= 2 * LEAST_BESIDE
                                         ? steps.width
                                         : variables_width(&moment, steps.height, steps.width / 2));
        cut_left(&steps, 1);
        picture = cut_bottom(&steps, steps.height > LEAST_LIST);
        cut_left(&picture, 1);
    }

    /* Beside a scene there may be no room for both: then each process's row names its line. */
    const bool crowded = with_scene && area.height < SCENE_HEIGHT;
    const int most = crowded ? area.height : most_of(area.height / 2, LEAST_LIST - 1);
    draw_processes(cut_bottom(&area, least_of(1 + workers, most)), desk);
    listing_draw(area, walk, desk->history.sites);
    panel_picture(picture, show->request.problem, &show->tally);
    variables_draw(variables, &moment,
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
        describe_broken(&history->show->request, &history->stepper.walk.observer, broken, alarm);
    describe_outlook(history, "→", outlook);
    if (!outlook[0] && history->position == 0)
        append(outlook, sizeof outlook,
               "You are the scheduler. Press a process's [key] to let it take one step.");
    else if (!outlook[0] && broken)
        append(outlook, sizeof outlook, "← takes a step back, and < goes to the beginning.");

    const char *text = desk->answer != REPLY_NONE ? desk->text : outlook;
    const int alarm_rows = rows_for(*area, alarm), text_rows = rows_for(*area, text);
    struct area notices = cut_bottom(area, least_of(most_of(NOTICE_HEIGHT, alarm_rows + text_rows),
                                                    most_of(1, area->height / 4)));
    const struct area below = cut_bottom(
        &notices, least_of(text_rows, notices.height - (broken && desk->answer == REPLY_NONE)));
    const struct area banner = cut_bottom(&notices, alarm_rows);

    paint_folded(banner, STYLE_PLAIN, alarm);
    paint_reverse(banner, broken & history->show->request.required ? STYLE_BAD : STYLE_WARN);
    paint_folded(below,
                 desk->answer == REPLY_NONE   ? STYLE_PLAIN
                 : desk->answer == REPLY_NOTE ? STYLE_BOLD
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
    const struct area bottom = cut_bottom(&area, area.height > 2);
    const bool scene_wanted = (area.width >= WIDE || area.height >= TALL) != desk->picture_toggled;

    draw_notices(&area, desk);
    draw_body(area, desk, scene_wanted && scene_fits(area));

    const struct key_help keys[] = {
        {movers, "move"},
        {"f", model->rules.tso ? "flush" : NULL},
        {"s", model->rules.spurious ? "wake" : NULL},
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
static bool press(struct desk *desk, int key)
{
    if (key == 'p') {
        desk->picture_toggled = !desk->picture_toggled;
    } else if (key == 'v') {
        desk->variables_page++;
    } else if (key == PRESS_UP || key == PRESS_DOWN) {
        desk->first_process += key == PRESS_UP ? -1 : 1;
        desk->scrolled = true;
    } else if (key != PRESS_NONE) {
        if (key == 'h') {
            snprintf(desk->text, sizeof desk->text, "Searching…");
            desk->answer = REPLY_NOTE;
            draw(desk);
        }
        desk->variables_page = 0;
        desk->scrolled = false;
        /* A presenter's remote control sends Page Up and Page Down. */
        return desk_press(desk, key == ' ' || key == '\n' || key == PRESS_PAGE_DOWN ? PRESS_RIGHT
                                : key == PRESS_PAGE_UP                              ? PRESS_LEFT
                                                                                    : key);
    }
    return true;
}

void desk_open_screen(const struct request *request)
{
    screen_open();
    paint(panel_frame(request, ""), 1, 1, STYLE_DIM, "Starting the processes…");
    screen_show();
}

void desk_on_screen(struct desk *desk)
{
    do
        draw(desk);
    while (press(desk, screen_key(LOOK_EVERY)) && history_is_sound(&desk->history));
}
