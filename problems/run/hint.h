/* The hint of --step: a search that starts from the present state. */
#ifndef PROBLEMS_RUN_HINT_H
#define PROBLEMS_RUN_HINT_H

#include "problems/run/history.h"

/* Say where the nearest violation is, have the way there lie ahead, and note that in the report.
 * Returns false, with the session's error, if the run cannot go on. */
bool hint_find(struct history *history, char *text, size_t size);

#endif
