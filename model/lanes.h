/* Each worker's phases through a run, in memory that does not grow with it: every change up to a
 * limit, and beyond that the share of each phase in slices of time, which widen as the run goes on.
 */
#ifndef MODEL_LANES_H
#define MODEL_LANES_H

#include "model/phase.h"

#include <stddef.h>
#include <stdint.h>

enum {
    MOST_CHANGES = 50000,
    MOST_SLICES = 2048, /* of one lane */
    MOST_SLICES_IN_ALL = 1 << 17,
};

struct slice {
    int64_t trying, inside; /* nanoseconds */
};

struct lane {
    enum phase phase;
    int64_t since;
    int64_t last_event;
    struct slice *slices;
};

struct lanes {
    int count;
    int64_t end;
    struct lane *each;
    int64_t slice_count, slice_width;

    size_t change_count; /* also of those that were not kept */
    struct change {
        int64_t ns;
        int worker;
        enum phase phase;
    } changes[MOST_CHANGES];
};

struct lanes *lanes_open(int workers);
void lanes_close(struct lanes *lanes);

/* A worker has had an event, and is now in this phase. `ns` never goes back. */
void lanes_note(struct lanes *lanes, int worker, enum phase phase, int64_t ns);

/* Once, when the run has ended at `ns`. */
void lanes_finish(struct lanes *lanes, int64_t ns);

#endif
