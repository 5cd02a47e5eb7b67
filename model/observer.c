#include "model/observer.h"

#include "base/heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool observer_open(struct observer *observer, const struct workload *workload,
                   const struct objects *objects, struct listener listener, struct error *error)
{
    const size_t workers = (size_t)workload_workers(workload);

    *observer = (struct observer){.workload = workload, .objects = objects, .listener = listener};
    observer->judge = allocate(1, workload->judge.size, error);
    observer->phases = allocate(workers, sizeof *observer->phases, error);
    observer->last = allocate(workers, sizeof *observer->last, error);
    observer->recovered_from = allocate(workers, sizeof *observer->recovered_from, error);
    return observer->judge && observer->phases && observer->last && observer->recovered_from;
}

void observer_close(struct observer *observer)
{
    free(observer->judge);
    free(observer->phases);
    free(observer->last);
    free(observer->recovered_from);
    observer->judge = NULL;
    observer->phases = NULL;
    observer->last = observer->recovered_from = NULL;
}

static void cite(struct violation *violation, const struct numbered_event *event)
{
    size_t place = violation->event_count;

    for (size_t i = 0; i < violation->event_count; i++)
        if (violation->events[i].seq == event->seq)
            return;
    if (event->seq == 0)
        return;
    for (; place > 0 && violation->events[place - 1].seq > event->seq; place--)
        violation->events[place] = violation->events[place - 1];
    violation->events[place] = *event;
    violation->event_count++;
}

static void add_consequences(struct observer *observer)
{
    const struct workload *workload = observer->workload;
    struct ruling *ruling = &observer->ruling;

    for (size_t i = 0; i < workload->property_count; i++) {
        const property_set causes = workload->properties[i].broken_with & ruling->broken;

        if (causes && (properties_in_play(workload, observer->types_seen) & PROPERTY_BIT(i))) {
            ruling->breaches[i] = ruling->breaches[__builtin_ctz(causes)];
            ruling->broken |= PROPERTY_BIT(i);
        }
    }
}

/* Keep the first breach of each property in the latest ruling. */
static void record(struct observer *observer, const struct numbered_event *cause)
{
    if (observer->ruling.broken)
        add_consequences(observer);
    for (size_t i = 0; observer->ruling.broken >> i; i++) {
        const struct breach *breach = &observer->ruling.breaches[i];
        struct violation *violation = &observer->violations[i];

        if (!(observer->ruling.broken & PROPERTY_BIT(i)) || violation->times++ > 0)
            continue;
        observer->broken |= PROPERTY_BIT(i);
        memcpy(violation->sentence, breach->sentence, sizeof violation->sentence);
        for (size_t w = 0; w < breach->witness_count; w++)
            cite(violation, &observer->last[breach->witnesses[w]]);
        if (cause)
            cite(violation, cause);
    }
}

/* Taking a fork is no headway, since it may be put back. Nor is anything that a server does. */
static bool is_headway(const struct workload *workload, const struct event *event)
{
    return !workload_role(workload, event->worker, NULL)->server &&
           (workload_event(workload, event->type)->effect != EFFECT_NONE ||
            !workload_properties(workload, PROPERTY_PROGRESS));
}

bool observer_see(struct observer *observer, struct event *event, struct error *error)
{
    const struct workload *workload = observer->workload;
    struct ruling *ruling = &observer->ruling;

    ruling_clear(ruling);
    if (!workload_judge(workload, observer->objects, observer->judge, event, ruling, error))
        return false;

    if (event->type >= 0)
        observer->types_seen |= UINT32_C(1) << event->type;
    if (workload_event(workload, event->type)->unlisted) {
        record(observer, NULL);
        return true;
    }

    const struct numbered_event numbered = {++observer->event_count, *event};
    record(observer, &numbered);
    observer->last[event->worker] = numbered;
    observer->recoveries += event->type == EVENT_RECOVER;
    if (event->type == EVENT_RECOVER && event->values[1] != NO_VALUE)
        observer->recovered_from[event->values[1]] = numbered;
    observer->headway += is_headway(workload, event);
    observer->phases[event->worker] =
        workload_phase(workload, observer->phases[event->worker], event->type);
    if (observer->listener.hear)
        observer->listener.hear(observer->listener.context, &numbered,
                                ruling->broken & ~workload_properties(workload, PROPERTY_POSSIBLE));
    return true;
}

static property_set rule_at_rest(struct observer *observer)
{
    ruling_clear(&observer->ruling);
    if (observer->workload->judge.at_rest)
        observer->workload->judge.at_rest(observer->workload, observer->judge, &observer->ruling);
    return observer->ruling.broken;
}

bool observer_minds_rest(struct observer *observer)
{
    return (rule_at_rest(observer) & ~observer->broken) != 0;
}

void observer_at_rest(struct observer *observer)
{
    (void)rule_at_rest(observer);
    record(observer, NULL);
}

bool observer_at_end(struct observer *observer, bool finished, struct error *error)
{
    ruling_clear(&observer->ruling);
    if (observer->workload->judge.at_end)
        observer->workload->judge.at_end(observer->workload, observer->judge, finished,
                                         &observer->ruling);
    record(observer, NULL);
    return ruling_accepts(&observer->ruling, NO_SITE, error);
}

void observer_break(struct observer *observer, property_set properties, const char *sentence)
{
    ruling_clear(&observer->ruling);
    for (int i = 0; properties >> i; i++)
        if (properties & PROPERTY_BIT(i))
            ruling_break(&observer->ruling, i, "%s", sentence);
    record(observer, NULL);
}

property_set properties_in_play(const struct workload *workload, uint32_t types_seen)
{
    property_set set = 0;

    for (size_t i = 0; i < workload->property_count; i++) {
        const char *needs = workload->properties[i].needs;
        bool met = !needs;

        for (size_t type = 0; type < workload->event_count && !met; type++)
            met = (types_seen >> type & 1) && strcmp(workload->events[type].name, needs) == 0;
        if (met)
            set |= PROPERTY_BIT(i);
    }
    return set & ~workload->inapplicable;
}
