/* The source, written once as on a blackboard, with each process's key beside its next line. */
#ifndef VIEWS_TERMINAL_LISTING_H
#define VIEWS_TERMINAL_LISTING_H

#include "model/walk.h"
#include "views/terminal/paint.h"

/* `sites` comes from foresee. Where not everything fits, the lines nearest to a process stay. */
void listing_draw(struct area area, struct walk *walk, const site_id sites[]);

#endif
