/* The observer feeds the events of one run, free or scheduled, to the judge. It keeps what a report
 * needs: where each worker is, and the events that first broke each property. */
#ifndef MODEL_OBSERVER_H
#define MODEL_OBSERVER_H

#include "model/workload.h"

struct numbered_event {
    uint64_t seq; /* from 1; 0 means no event */
    struct event event;
};

struct violation {
    uint64_t times;
    char sentence[SENTENCE_SIZE];
    struct numbered_event events[MAX_WITNESSES + 2]; /* in order */
    size_t event_count;
};

/* Told of each event, after the judge. `broken` is what this event broke. */
struct listener {
    void (*hear)(void *context, const struct numbered_event *event, property_set broken);
    void *context;
};

struct observer {
    const struct workload *workload;
    const struct objects *objects;
    struct listener listener;
    void *judge; /* the judge's state */
    enum phase *phases;
    struct numbered_event *last;           /* each worker's */
    struct numbered_event *recovered_from; /* for each worker: where another took over its mutex */
    uint64_t event_count, recoveries;
    uint64_t headway;    /* the events that no livelock can repeat */
    uint32_t types_seen; /* a bit for each type of event */
    property_set broken;
    struct violation violations[MAX_PROPERTIES];
    struct ruling ruling; /* the latest */
};

bool observer_open(struct observer *observer, const struct workload *workload,
                   const struct objects *objects, struct listener listener, struct error *error);
void observer_close(struct observer *observer);

/* The judge may fill in the event's values. Fails if the solution has misreported. */
bool observer_see(struct observer *observer, struct event *event, struct error *error);

/* Have the judge look at the state, when nobody can go on or move. */
void observer_at_rest(struct observer *observer);
bool observer_at_end(struct observer *observer, bool finished, struct error *error);

/* Whether observer_at_rest would now find a property broken that has held so far. */
bool observer_minds_rest(struct observer *observer);

/* Record what a driver has found for itself, such as a deadlock. */
void observer_break(struct observer *observer, property_set properties, const char *sentence);

/* The properties that make sense at these sizes, given the types of event that have occurred. */
property_set properties_in_play(const struct workload *workload, uint32_t types_seen);

#endif
