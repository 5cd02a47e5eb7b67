/* A short run is kept whole, each event with its picture. Of a long one we keep the opening, the
 * event that first broke each property, and a sample of the rest, which is halved whenever there is
 * no more room. */
#include "model/recording.h"

#include "base/status.h"

#include <stdlib.h>

struct recording *recording_open(int tasks)
{
    struct recording *recording = must_allocate(1, sizeof *recording);

    recording->lanes = lanes_open(tasks);
    return recording;
}

static void drop(struct sample *sample)
{
    free(sample->text);
    free(sample->scene);
}

void recording_close(struct recording *recording)
{
    if (!recording)
        return;
    for (size_t i = 0; i < recording->count; i++)
        drop(&recording->samples[i]);
    lanes_close(recording->lanes);
    free(recording->last_scene);
    free(recording);
}

/* Every 2^n-th event could be the same event of every round. Multiples of the golden ratio are
 * spread as evenly, and fall in step with nothing. */
static bool is_wanted(const struct recording *recording, const struct sample *sample)
{
    return sample->pinned ||
           sample->event.seq * UINT64_C(0x9e3779b97f4a7c15) <= UINT64_MAX >> recording->halvings;
}

static void halve(struct recording *recording)
{
    size_t kept = 0;

    recording->halvings++;
    for (size_t i = 0; i < recording->count; i++) {
        if (is_wanted(recording, &recording->samples[i]))
            recording->samples[kept++] = recording->samples[i];
        else
            drop(&recording->samples[i]);
    }
    recording->count = kept;
}

struct sample *recording_add(struct recording *recording, struct timed_event event,
                             enum phase phase)
{
    /* A worker may be overtaken between reading the clock and claiming its place in the log. */
    if (event.ns < recording->now)
        event.ns = recording->now;

    const struct sample sample = {event, .pinned = event.seq <= RECORDING_OPENING ||
                                                   (event.broken & ~recording->broken)};
    recording->event_count++;
    recording->now = event.ns;
    recording->broken |= event.broken;
    lanes_note(recording->lanes, event.task, phase, event.ns);

    while (recording->count == MOST_SAMPLES)
        halve(recording);
    if (!is_wanted(recording, &sample))
        return NULL;
    recording->samples[recording->count] = sample;
    return &recording->samples[recording->count++];
}

void recording_finish(struct recording *recording, int64_t duration, const struct scene *scene)
{
    lanes_finish(recording->lanes, duration > recording->now ? duration : recording->now);
    recording->last_scene = scene_copy(NULL, scene);
}
