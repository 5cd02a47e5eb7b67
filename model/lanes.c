#include "model/lanes.h"

#include "base/status.h"

#include <stdlib.h>
#include <string.h>

struct lanes *lanes_open(int workers)
{
    struct lanes *lanes = must_allocate(1, sizeof *lanes);

    lanes->count = workers;
    lanes->each = must_allocate((size_t)workers, sizeof *lanes->each);
    lanes->slice_width = 1;
    lanes->slice_count = MOST_SLICES;
    while (lanes->slice_count > 2 && lanes->slice_count * workers > MOST_SLICES_IN_ALL)
        lanes->slice_count /= 2;
    for (int i = 0; i < workers; i++)
        lanes->each[i].slices = must_allocate((size_t)lanes->slice_count, sizeof(struct slice));
    return lanes;
}

void lanes_close(struct lanes *lanes)
{
    for (int i = 0; i < lanes->count; i++)
        free(lanes->each[i].slices);
    free(lanes->each);
    free(lanes);
}

/* Make one slice of every two. */
static void widen(struct lanes *lanes)
{
    const size_t half = (size_t)lanes->slice_count / 2;

    for (int worker = 0; worker < lanes->count; worker++) {
        struct slice *slices = lanes->each[worker].slices;

        for (size_t i = 0; i < half; i++)
            slices[i] = (struct slice){slices[2 * i].trying + slices[2 * i + 1].trying,
                                       slices[2 * i].inside + slices[2 * i + 1].inside};
        memset(&slices[half], 0, half * sizeof *slices);
    }
    lanes->slice_width *= 2;
}

/* Add the time that a lane has spent in its phase to the slices that this time crosses. */
static void catch_up(struct lanes *lanes, struct lane *lane, int64_t now)
{
    while (now > lanes->slice_count * lanes->slice_width)
        widen(lanes);
    while (lane->phase != PHASE_OUTSIDE && lane->since < now) {
        const int64_t index = lane->since / lanes->slice_width;
        const int64_t edge = (index + 1) * lanes->slice_width, until = edge < now ? edge : now;
        struct slice *slice = &lane->slices[index];

        *(lane->phase == PHASE_INSIDE ? &slice->inside : &slice->trying) += until - lane->since;
        lane->since = until;
    }
    lane->since = now;
}

void lanes_note(struct lanes *lanes, int worker, enum phase phase, int64_t ns)
{
    struct lane *lane = &lanes->each[worker];

    lane->last_event = ns;
    if (phase == lane->phase)
        return;
    catch_up(lanes, lane, ns);
    lane->phase = phase;
    if (lanes->change_count < MOST_CHANGES)
        lanes->changes[lanes->change_count] = (struct change){ns, worker, phase};
    lanes->change_count++;
}

void lanes_finish(struct lanes *lanes, int64_t ns)
{
    lanes->end = ns;
    for (int worker = 0; worker < lanes->count; worker++)
        catch_up(lanes, &lanes->each[worker], ns);
}
