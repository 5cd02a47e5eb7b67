#include "views/terminal/live.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "views/terminal/live-view.h"
#include "views/terminal/screen.h"

#define FRAME (40 * MILLISECOND)
#define LAST_LOOK (2 * SECOND)
#define LAST_LOOK_AT_FAULT (6 * SECOND)

enum {
    PAGE = 8
};

static void set_pause(struct live *live, enum pause pause)
{
    live->paused = pause != PAUSE_NONE;
    live->control->set_pause(live->control->context, pause);
}

static void change_pace(struct live *live, bool slower)
{
    static const double paces[] = {0, 0.1, 0.25, 0.5, 1, 2, 3, 5, 10, 20, 50};
    const double now = live->control->pace;

    for (size_t i = 0; i < COUNT_OF(paces); i++) {
        const double pace = paces[slower ? i : COUNT_OF(paces) - 1 - i];

        if (slower ? pace > now : pace < now) {
            live->control->set_pace(live->control->context, pace);
            return;
        }
    }
}

/* Returns false to leave. */
static bool press(struct live *live, int key)
{
    if (key == ' ')
        set_pause(live, live->paused ? PAUSE_NONE : PAUSE_NOW);
    else if (key == '+' || key == '=' || key == '-' || key == '_')
        change_pace(live, key == '-' || key == '_');
    else if (key == 'v')
        live->variables_page++;
    else if (key == PRESS_UP || key == PRESS_PAGE_UP)
        live->first_process -= key == PRESS_UP ? 1 : PAGE;
    else if (key == PRESS_DOWN || key == PRESS_PAGE_DOWN)
        live->first_process += key == PRESS_DOWN ? 1 : PAGE;
    else if (key == 'n' || key == PRESS_RIGHT)
        set_pause(live, PAUSE_AT_EVENT);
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
    for (int64_t due = 0; live->control->poll(live->control->context, FRAME);) {
        if (clock_now() < due)
            continue;
        if (!heed_keys(live, 0) || !live->control->update(live->control->context))
            return false;
        live_draw(live);
        due = clock_now() + FRAME;
    }
    return true;
}

/* The last frame stays for a moment, or for as long as it is paused. */
static void linger(struct live *live)
{
    const int64_t look = live->control->finished ? LAST_LOOK : LAST_LOOK_AT_FAULT;

    live->closes_at = live->control->pace < 1 ? 0 : clock_now() + look;
    do
        live_draw(live);
    while (heed_keys(live, FRAME) && (live->paused || clock_now() < live->closes_at));
}

void live_watch(struct live_control *control)
{
    struct live live = {.control = control};

    if (watch(&live) && control->update(control->context) && !control->failed)
        linger(&live);
}
