#include "procs/referee.h"

#include "shm/heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool referee_open(struct referee *referee, const struct workload *workload,
                  const struct objects *objects, struct listener listener, struct error *error)
{
    const size_t workers = (size_t)workload_workers(workload);

    *referee = (struct referee){.workload = workload, .objects = objects, .listener = listener};
    referee->judge = allocate(1, workload->judge.size, error);
    referee->phases = allocate(workers, sizeof *referee->phases, error);
    referee->last = allocate(workers, sizeof *referee->last, error);
    referee->heirs = allocate(workers, sizeof *referee->heirs, error);
    return referee->judge && referee->phases && referee->last && referee->heirs;
}

void referee_close(struct referee *referee)
{
    free(referee->judge);
    free(referee->phases);
    free(referee->last);
    free(referee->heirs);
    referee->judge = NULL;
    referee->phases = NULL;
    referee->last = referee->heirs = NULL;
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

/* Keep the first breach of each property in the latest ruling. */
static void record(struct referee *referee, const struct numbered_event *cause)
{
    for (size_t i = 0; referee->ruling.broken >> i; i++) {
        const struct breach *breach = &referee->ruling.breaches[i];
        struct violation *violation = &referee->violations[i];

        if (!(referee->ruling.broken & PROPERTY_BIT(i)) || violation->times++ > 0)
            continue;
        referee->broken |= PROPERTY_BIT(i);
        memcpy(violation->sentence, breach->sentence, sizeof violation->sentence);
        for (size_t w = 0; w < breach->witness_count; w++)
            cite(violation, &referee->last[breach->witnesses[w]]);
        if (cause)
            cite(violation, cause);
    }
}

bool referee_see(struct referee *referee, struct event *event, struct error *error)
{
    const struct workload *workload = referee->workload;
    struct ruling *ruling = &referee->ruling;

    ruling_clear(ruling);
    if (!workload_judge(workload, referee->objects, referee->judge, event, ruling, error))
        return false;

    if (event->type >= 0)
        referee->types_seen |= UINT32_C(1) << event->type;
    if (workload_event(workload, event->type)->unlisted) {
        record(referee, NULL);
        return true;
    }

    const struct numbered_event numbered = {++referee->event_count, *event};
    record(referee, &numbered);
    referee->last[event->worker] = numbered;
    referee->recoveries += event->type == EVENT_RECOVER;
    if (event->type == EVENT_RECOVER && event->values[1] != NO_VALUE)
        referee->heirs[event->values[1]] = numbered;
    referee->phases[event->worker] =
        workload_phase(workload, referee->phases[event->worker], event->type);
    if (referee->listener.hear)
        referee->listener.hear(referee->listener.context, &numbered,
                               ruling->broken & ~workload_properties(workload, PROPERTY_POSSIBLE));
    return true;
}

static property_set rule_at_rest(struct referee *referee)
{
    ruling_clear(&referee->ruling);
    if (referee->workload->judge.at_rest)
        referee->workload->judge.at_rest(referee->workload, referee->judge, &referee->ruling);
    return referee->ruling.broken;
}

bool referee_minds_rest(struct referee *referee)
{
    return (rule_at_rest(referee) & ~referee->broken) != 0;
}

void referee_at_rest(struct referee *referee)
{
    (void)rule_at_rest(referee);
    record(referee, NULL);
}

bool referee_at_end(struct referee *referee, bool finished, struct error *error)
{
    ruling_clear(&referee->ruling);
    if (referee->workload->judge.at_end)
        referee->workload->judge.at_end(referee->workload, referee->judge, finished,
                                        &referee->ruling);
    record(referee, NULL);
    return ruling_accepts(&referee->ruling, NO_SITE, error);
}

void referee_break(struct referee *referee, property_set properties, const char *sentence)
{
    ruling_clear(&referee->ruling);
    for (int i = 0; properties >> i; i++)
        if (properties & PROPERTY_BIT(i))
            ruling_break(&referee->ruling, i, "%s", sentence);
    record(referee, NULL);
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
