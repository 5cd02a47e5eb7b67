/* The queue at the lock, in order of asking, and who is inside. */
#include "problems/mutex/mutex.h"
#include "problems/roster.h"
#include "shm/holders.h"

/* Returns the column after the last that it drew. */
static int draw_inside(const struct tally *tally, struct canvas *canvas, int x, int y, int end)
{
    const struct mutex_judge *judge = tally->observer->judge;
    const bool crowded = judge->inside & (judge->inside - 1);

    for (uint64_t left = judge->inside; left && x + 4 <= end; left &= left - 1)
        x = canvas_put(canvas, x, y, crowded ? TONE_WRONG : TONE_BUSY, "%d%s",
                       __builtin_ctzll(left), left & (left - 1) ? "+" : "");
    return x;
}

void mutex_draw_line(const struct tally *tally, struct canvas *canvas)
{
    const int digits = digits_for(tally->workload->sizes[MUTEX_PROCS]);
    int x = canvas_put(canvas, 0, 0, TONE_FAINT, "[");

    x = draw_inside(tally, canvas, x, 0, canvas->width / 2);
    x = canvas_put(canvas, x > digits ? x : 1 + digits, 0, TONE_FAINT, "]");
    for (int worker = NOBODY; (worker = tally_next_waiting(tally, worker)) != NOBODY;) {
        if (x + digits + 5 > canvas->width) {
            canvas_put(canvas, x, 0, TONE_FAINT, " …");
            break;
        }
        x = canvas_put(canvas, x, 0, TONE_FAINT, " ← ");
        x = canvas_put(canvas, x, 0, TONE_WAITING, "%d", worker);
    }
}

/* Whoever died inside is there no longer, once another has recovered the lock. */
void mutex_observe(struct tally *tally, const struct event *event)
{
    if (event->type != EVENT_RECOVER)
        return;
    for (int worker = 0; worker < tally->workload->sizes[MUTEX_PROCS]; worker++)
        if (tally->records[worker].phase == PHASE_INSIDE)
            tally->records[worker].phase = PHASE_OUTSIDE;
    tally->inside = 0;
}

void mutex_draw_scene(const struct tally *tally, struct canvas *canvas)
{
    const bool crowded = tally->inside > 1;

    roster_scene(tally, canvas, crowded ? "CLASH" : "section", crowded ? TONE_WRONG : TONE_BUSY);
    canvas_put(canvas, 1, SCENE_HEIGHT - 1, TONE_PLAIN, "entries %llu",
               (unsigned long long)tally->entries);
}
