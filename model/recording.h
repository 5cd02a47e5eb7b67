/* What a page keeps of a run's events, in memory that does not grow with the run. */
#ifndef MODEL_RECORDING_H
#define MODEL_RECORDING_H

#include "model/lanes.h"
#include "model/story.h"

enum {
    RECORDING_OPENING = 1000, /* so many of the first events are all kept */
    MOST_SAMPLES = 5000,
};

struct sample {
    struct timed_event event; /* without its words */
    bool pinned;
    char *text; /* from malloc, as is the scene */
    struct scene *scene;
};

struct recording {
    struct lanes *lanes;
    uint64_t event_count;
    int64_t now;
    uint32_t broken;
    int halvings; /* after the opening, one event in 2 to this power is kept */
    size_t count;
    struct sample samples[MOST_SAMPLES];
    struct scene *last_scene;
};

struct recording *recording_open(int tasks);

/* It may be NULL. */
void recording_close(struct recording *recording);

/* Note an event, which leaves its task in `phase`. If it is to be kept, this returns its sample,
 * for the caller to give it its text and scene. */
struct sample *recording_add(struct recording *recording, struct timed_event event,
                             enum phase phase);

/* Once, when the run has ended after `duration`. */
void recording_finish(struct recording *recording, int64_t duration, const struct scene *scene);

#endif
