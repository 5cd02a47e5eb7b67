/* The line that shows how far a long search has come, if standard error is a terminal. */
#ifndef VIEWS_PROGRESS_H
#define VIEWS_PROGRESS_H

#include <stdint.h>

/* With no `doing`, the search has ended and the line is wiped. */
void progress_draw(const char *doing, uint64_t states, int64_t elapsed);

#endif
