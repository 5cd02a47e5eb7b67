#ifndef VIEWS_TERMINAL_FORESEE_H
#define VIEWS_TERMINAL_FORESEE_H

#include "model/walk.h"

/* The line of the solution that each worker is on or comes to next, or NO_SITE if there is none. */
void foresee(const struct walk *walk, site_id sites[MAX_SCHEDULED_WORKERS]);

#endif
