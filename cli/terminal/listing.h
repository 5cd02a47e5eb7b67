/* The source, written once as on a blackboard, with each process's key beside its next line. */
#ifndef CLI_TERMINAL_LISTING_H
#define CLI_TERMINAL_LISTING_H

#include "cli/terminal/paint.h"
#include "procs/walk.h"

/* `sites` comes from foresee. Where not everything fits, the lines nearest to a process stay. */
void listing_draw(struct area area, struct walk *walk, const site_id sites[]);

#endif
