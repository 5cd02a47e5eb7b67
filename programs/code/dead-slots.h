/* The bytes of a frame that are dead at a call: whatever the function does after the call, it
 * writes them before it reads them. States that differ only there have the same future. */
#ifndef PROGRAMS_CODE_DEAD_SLOTS_H
#define PROGRAMS_CODE_DEAD_SLOTS_H

#include "programs/code/frame-layout.h"

/* Their offsets are negative, and the lowest comes first. */
struct dead_slots {
    size_t count;
    struct slot slots[];
};

/* NULL if the site is no call, or its function is not understood. It lasts as long as the lab.
 *
 * A variable that may hold a pointer is never dead, since names are found through those. With
 * `keeps_numbers` no variable is, and that must be the same each time for one image. */
const struct dead_slots *dead_slots_at(code_site site, bool keeps_numbers);

#endif
