#include "views/html/lanes.h"

#include "base/status.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_CHANGES = 50000,
    MOST_SLICES = 2048, /* of one lane */
    MOST_SLICES_IN_ALL = 1 << 17,
    FULL_SHARE = 'Z' - 'A',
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
    struct lane *each;
    int64_t slice_count, slice_width;

    size_t change_count; /* also of those that were not kept */
    struct change {
        int64_t ns;
        int worker;
        enum phase phase;
    } changes[MOST_CHANGES];
};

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

enum phase lanes_phase(const struct workload *workload, enum phase phase)
{
    if (phase != PHASE_INSIDE)
        return phase;
    for (size_t i = 0; i < workload->event_count; i++)
        if (workload->events[i].effect == EFFECT_LEAVES && !workload->events[i].unlisted)
            return PHASE_INSIDE;
    return PHASE_OUTSIDE;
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

/* From A for none of the slice to Z for all of it. It rounds up, so that nothing vanishes. */
static char share_letter(const struct lanes *lanes, int64_t ns)
{
    return (char)('A' + (ns * FULL_SHARE + lanes->slice_width - 1) / lanes->slice_width);
}

static json_t *slices_json(struct lanes *lanes, int64_t ns)
{
    json_t *shares = json_array();

    for (struct lane *lane = lanes->each; lane < lanes->each + lanes->count; lane++) {
        char letters[2 * MOST_SLICES + 1], *end = letters;

        catch_up(lanes, lane, ns);
        for (int64_t i = 0; i * lanes->slice_width < ns; i++) {
            *end++ = share_letter(lanes, lane->slices[i].trying);
            *end++ = share_letter(lanes, lane->slices[i].inside);
        }
        *end = '\0';
        json_add(shares, json_string(letters));
    }
    return json_pack("{s:I, s:I, s:o}", "from", (json_int_t)lanes->changes[MOST_CHANGES - 1].ns,
                     "width", (json_int_t)lanes->slice_width, "shares", shares);
}

json_t *lanes_json(struct lanes *lanes, int64_t ns)
{
    json_t *changes = json_array(), *last_events = json_array();

    for (int worker = 0; worker < lanes->count; worker++) {
        json_add(changes, json_array());
        json_add(last_events, json_integer(lanes->each[worker].last_event));
    }
    for (size_t i = 0; i < lanes->change_count && i < MOST_CHANGES; i++) {
        json_t *lane = json_array_get(changes, (size_t)lanes->changes[i].worker);

        json_add(lane, json_integer(lanes->changes[i].ns));
        json_add(lane, json_integer(lanes->changes[i].phase));
    }
    return json_pack("{s:o, s:o, s:o*}", "changes", changes, "lastEvents", last_events, "slices",
                     lanes->change_count > MOST_CHANGES ? slices_json(lanes, ns) : NULL);
}
