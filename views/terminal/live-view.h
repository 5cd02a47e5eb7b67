/* One frame of --live. */
#ifndef VIEWS_TERMINAL_LIVE_VIEW_H
#define VIEWS_TERMINAL_LIVE_VIEW_H

#include "model/control.h"

struct live {
    struct live_control *control;
    int64_t closes_at; /* once the run has ended */
    bool paused;
    int first_process, variables_page;
};

/* It keeps `first_process` within the list. */
void live_draw(struct live *live);

#endif
