/* --live: a free run, animated. */
#ifndef VIEWS_TERMINAL_LIVE_H
#define VIEWS_TERMINAL_LIVE_H

#include "model/control.h"

/* On the open screen. Returns when the run has ended, or the user has left. */
void live_watch(struct live_control *control);

#endif
