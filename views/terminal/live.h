/* --live: a free run, animated. live.c has the loop and the keys, and live-view.c the drawing. */
#ifndef VIEWS_TERMINAL_LIVE_H
#define VIEWS_TERMINAL_LIVE_H

#include "cli/run/show.h"

enum {
    LIVE_PACE = 5, /* unless --pace is given: slow enough to talk over */
    LIVE_EVENTS = 128,
};

struct live {
    struct show *show;
    struct run *run;
    struct listener listener; /* the show's, which hears everything too */

    struct heard {
        struct event event;
        bool breaks;
    } latest[LIVE_EVENTS]; /* a ring */
    uint64_t heard_count;

    int64_t closes_at; /* once the run has ended */
    bool paused;
    bool pause_at_event;
    int first_process, variables_page;
};

/* It keeps `first_process` within the list. */
void live_draw(struct live *live);

enum status show_live(struct show *show);

#endif
