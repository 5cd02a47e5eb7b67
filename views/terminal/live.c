#include "views/terminal/live.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "views/picture.h"
#include "views/terminal/screen.h"

#define FRAME (40 * MILLISECOND)
#define LAST_LOOK (2 * SECOND)
#define LAST_LOOK_AT_FAULT (6 * SECOND)

enum {
    PAGE = 8
};

static void set_paused(struct live *live, bool paused)
{
    live->paused = paused;
    live->pause_at_event = false;
    run_set_paused(live->run, paused);
}

static void hear(void *context, const struct numbered_event *numbered, property_set broken)
{
    struct live *live = context;

    live->listener.hear(live->listener.context, numbered, broken);
    live->latest[live->heard_count++ % LIVE_EVENTS] = (struct heard){numbered->event, broken != 0};
    if (live->pause_at_event)
        set_paused(live, true);
}

static void change_pace(struct live *live, bool slower)
{
    static const double paces[] = {0, 0.1, 0.25, 0.5, 1, 2, 3, 5, 10, 20, 50};
    const double now = live->run->settings.pace;

    for (size_t i = 0; i < COUNT_OF(paces); i++) {
        const double pace = paces[slower ? i : COUNT_OF(paces) - 1 - i];

        if (slower ? pace > now : pace < now) {
            run_set_pace(live->run, pace);
            return;
        }
    }
}

/* Returns false to leave. */
static bool press(struct live *live, int key)
{
    if (key == ' ')
        set_paused(live, !live->paused);
    else if (key == '+' || key == '=' || key == '-' || key == '_')
        change_pace(live, key == '-' || key == '_');
    else if (key == 'v')
        live->variables_page++;
    else if (key == PRESS_UP || key == PRESS_PAGE_UP)
        live->first_process -= key == PRESS_UP ? 1 : PAGE;
    else if (key == PRESS_DOWN || key == PRESS_PAGE_DOWN)
        live->first_process += key == PRESS_DOWN ? 1 : PAGE;
    else if (key == 'n' || key == PRESS_RIGHT) {
        run_set_paused(live->run, false);
        live->paused = live->pause_at_event = true;
    }
    return key != 'q' && key != 'Q';
}

/* Take every key that has come. Returns false to leave. */
static bool heed_keys(struct live *live, int64_t patience)
{
    for (int key; (key = screen_key(patience)) != PRESS_NONE; patience = 0)
        if (!press(live, key))
            return false;
    return !interrupt_signal();
}

/* Returns false if it was cut short. */
static bool watch(struct live *live)
{
    for (int64_t due = 0; run_poll(live->run, FRAME);) {
        if (clock_now() < due)
            continue;
        if (!show_flush(live->show) || !heed_keys(live, 0))
            return false;
        live_draw(live);
        due = clock_now() + FRAME;
    }
    return true;
}

/* The last frame stays for a moment, or for as long as it is paused. */
static void linger(struct live *live)
{
    const int64_t look = live->run->ending == ENDING_FINISHED ? LAST_LOOK : LAST_LOOK_AT_FAULT;

    live->closes_at = live->run->settings.pace < 1 ? 0 : clock_now() + look;
    do
        live_draw(live);
    while (heed_keys(live, FRAME) && (live->paused || clock_now() < live->closes_at));
}

/* The screen has gone, so the picture goes above the summary. */
static void say_scene(const struct show *show)
{
    static struct canvas canvas;

    if (show->request.json || show->request.quiet || text_columns() < SCENE_WIDTH)
        return;
    canvas_clear(&canvas, SCENE_WIDTH, SCENE_HEIGHT);
    show->request.problem->draw_scene(&show->tally, &canvas);
    for (int y = 0; y < canvas.height; y++) {
        say("\n");
        picture_say_row(&canvas, y);
    }
    say("\n");
}

enum status show_live(struct show *show)
{
    static struct run run;
    static struct live live;
    const char *obstacle = screen_obstacle();

    if (obstacle)
        die(STATUS_INVALID,
            "--live needs a terminal, and %s: run it in a terminal, or leave out --live for a line "
            "about each event",
            obstacle);
    live = (struct live){show, &run, .listener = show_begin(show, &run.observer, &run.tree)};
    screen_open();
    show_start_free(show, &run, (struct listener){hear, &live});
    if (watch(&live) && run.ending != ENDING_ERROR)
        linger(&live);
    run_stop(&run);
    screen_close();

    if (run.error.kind != ERROR_INVALID) {
        show_say_heading(show);
        say_scene(show);
    }
    return show_finish_free(show, &run);
}
