/* The two statements, and how often each outcome has come. One that is not atomic has a "!". */
#include "problems/race/race.h"

#include <inttypes.h>
#include <string.h>

void race_draw_line(const struct tally *tally, struct canvas *canvas)
{
    const struct race_tally *own = tally->own;
    const int x =
        canvas_put(canvas, 0, 0, TONE_PLAIN, "trial %*" PRIu64,
                   digits_for(tally->workload->roles[0].rounds + 1), tally->events[RACE_ENDS]);

    if (own->not_atomic > 0)
        canvas_put(canvas, x, 0, TONE_WRONG, "  %" PRIu64 " not atomic", own->not_atomic);
}

static void draw_outcomes(const struct tally *tally, struct canvas *canvas, int y, int rows)
{
    const struct race_tally *own = tally->own;
    const int shown = (int)own->count < rows ? (int)own->count : rows;
    const int trials = (int)tally->events[RACE_ENDS];
    char text[SENTENCE_SIZE];
    int width = 0;

    for (int i = 0; i < shown; i++) {
        race_describe(tally->workload, own->seen[i].outcome, text);
        width = (int)strlen(text) > width ? (int)strlen(text) : width;
    }
    for (int i = 0; i < shown; i++) {
        const bool atomic = race_is_atomic(tally->workload, own->seen[i].outcome);
        const enum tone tone = atomic ? TONE_BUSY : TONE_WRONG;

        race_describe(tally->workload, own->seen[i].outcome, text);

        const int x = canvas_put(canvas, 2, y + i, tone, "%-*s %c %*" PRIu64 " ", width, text,
                                 atomic ? ' ' : '!', digits_for(trials + 1), own->seen[i].times);
        canvas_gauge(canvas, x, y + i, tone, canvas->width - 2 - x, (int)own->seen[i].times,
                     trials);
    }
}

void race_draw_scene(const struct tally *tally, struct canvas *canvas)
{
    const struct race_case *race = (const void *)tally->workload->solution;

    race_draw_line(tally, canvas);
    for (int worker = 0; worker < RACERS; worker++)
        canvas_put(canvas, canvas_put(canvas, 0, 2 + worker, TONE_FAINT, "worker %d: ", worker),
                   2 + worker, TONE_PLAIN, "%s", race->statements[worker].text);
    canvas_box(canvas, 0, 5, canvas->width, 6, "outcomes so far");
    draw_outcomes(tally, canvas, 6, 4);
}
