/* What the files of the dining philosophers share. */
#ifndef PROBLEMS_PHILOSOPHERS_PHILOSOPHERS_H
#define PROBLEMS_PHILOSOPHERS_PHILOSOPHERS_H

#include "problems/problem.h"

#include <ipclab/philosophers.h>

enum philosophers_size {
    PHILOSOPHERS_COUNT,
    PHILOSOPHERS_ROUNDS,
};

enum philosophers_event {
    PHILOSOPHER_REQUEST,
    PHILOSOPHER_TAKE_FORK,
    PHILOSOPHER_ENTER,
    PHILOSOPHER_LEAVE,
};

enum philosophers_property {
    PHILOSOPHERS_EXCLUSION,
    PHILOSOPHERS_NO_DEADLOCK,
    PHILOSOPHERS_NO_STARVATION,
    PHILOSOPHERS_PROGRESS,
    PHILOSOPHERS_UNLOCK_BY_OWNER,
    PHILOSOPHERS_MEALS_CAN_OVERLAP,
};

/* Sets of philosophers, a bit each. */
struct philosophers_judge {
    uint64_t hungry, eating;
};

void philosophers_judge(const struct workload *workload, void *state, struct event *event,
                        struct ruling *ruling);

/* A tally has one for each philosopher. Fork i lies between philosophers i - 1 and i. */
struct hands {
    bool left, right;
};

enum tone philosopher_tone(const struct tally *tally, int seat);
size_t philosophers_tally_size(const struct workload *workload);
void philosophers_observe(struct tally *tally, const struct event *event);
void philosophers_draw_line(const struct tally *tally, struct canvas *canvas);
void philosophers_draw_scene(const struct tally *tally, struct canvas *canvas);
void philosophers_fill_scene(const struct tally *tally, const int32_t values[],
                             struct scene *scene);

#endif
