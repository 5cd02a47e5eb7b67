/* A processor holds a store back only for some nanoseconds, and watching an operation takes longer.
 * So under tso, at full speed, the first few loads and stores of a round go straight to memory. */
#ifndef SHM_UNWATCHED_H
#define SHM_UNWATCHED_H

#include <stdbool.h>
#include <stdint.h>

/* Go in front of the driver that is installed. Nothing changes until unwatched_begin. */
void unwatched_install(void);

/* Wait a random microsecond or so, and then let the next few through. */
void unwatched_begin(uint64_t *random);

/* At the next operation that is watched. Returns whether an unwatched store was made. */
bool unwatched_end(void);

#endif
