/* Who is at the data, and the queue for it in order of asking. */
#include "problems/readers-writers/readers-writers.h"
#include "problems/roster.h"

static enum tone tone_inside(const struct tally *tally)
{
    const struct rw_judge *judge = tally->observer->judge;
    const bool clash = judge->writing && (judge->reading || judge->writing & (judge->writing - 1));

    return clash ? TONE_WRONG : TONE_BUSY;
}

void rw_draw_line(const struct tally *tally, struct canvas *canvas)
{
    roster_line(tally, canvas, 0, tone_inside(tally));
}

void rw_draw_scene(const struct tally *tally, struct canvas *canvas)
{
    const struct rw_judge *judge = tally->observer->judge;
    const enum tone tone = tone_inside(tally);
    const char *title = tone == TONE_WRONG ? "data: CLASH"
                        : judge->writing   ? "data: write"
                        : judge->reading   ? "data: read"
                                           : "data: free";

    roster_scene(tally, canvas, title, tone);
    canvas_put(canvas, 1, SCENE_HEIGHT - 1, TONE_PLAIN, "reads %llu   writes %llu",
               (unsigned long long)tally->events[READER_ENTER],
               (unsigned long long)tally->events[WRITER_ENTER]);
}
