#include "problems/system/growth.h"

enum {
    /* How long a search that cannot end goes on. */
    STATES_ONCE_FAILED = 20000,
    STATES_BEFORE_BOUNDING = 100000,
    STATES_OTHERWISE = 1000000,
    MOST_NEW_LOCALS = 100000,

    /* A round of this many operations, each in a new local state, is counting something. */
    RUNAWAY_DEPTH = 1000,
};

/* An object with more than `most` values, where the search has left the probe's far behind. */
static const char *growing_object(const struct growth *growth, const struct locals *locals,
                                  uint64_t most)
{
    const struct objects *objects = &locals->instance.objects;

    for (size_t i = 0; i < objects->count; i++)
        if (locals->value_counts[i] > most && locals->values.count > 2 * growth->values_probed)
            return objects->items[i].name;
    return NULL;
}

/* Each round may bring a few new values. */
static uint64_t values_allowed(const struct workload *workload)
{
    uint64_t most = RUNAWAY_DEPTH;

    for (int worker = 0; worker < workload_workers(workload); worker++)
        most += 4 * (uint64_t)(workload_rounds(workload, worker) + 1);
    return most;
}

bool growth_ends_search(struct growth *growth, const struct locals *locals, uint32_t states,
                        bool failed, bool limited)
{
    const bool endless = workload_is_endless(locals->workload);
    const char *const object =
        growth->what[0] ? growth->what
                        : growing_object(growth, locals,
                                         endless ? MANY_VALUES : values_allowed(locals->workload));
    const struct local *deepest = &locals->items[locals->deepest];
    const bool can_bound = endless && object;
    const uint32_t most_states = failed      ? STATES_ONCE_FAILED
                                 : can_bound ? STATES_BEFORE_BOUNDING
                                             : STATES_OTHERWISE;

    if ((limited && !failed && !can_bound) ||
        (states < most_states && locals->keys.count < growth->locals_probed + MOST_NEW_LOCALS))
        return false;
    if (can_bound && !growth->what[0])
        append(growth->what, SENTENCE_SIZE, "%s", object);
    growth->runaway[0] = '\0';
    if (object)
        append(growth->runaway, SENTENCE_SIZE, "%s keeps growing%s", object,
               endless ? "" : " within a round");
    else if (deepest->depth > RUNAWAY_DEPTH)
        append(growth->runaway, SENTENCE_SIZE,
               "a local variable keeps growing in the loop at %s; to spin for a while and then "
               "give up, use lab_keep_spinning()",
               site_brief(deepest->op.site));
    return growth->runaway[0];
}
