#include "model/waits.h"

#include <stdio.h>

enum {
    LONGEST_CYCLE = 1024,
    MOST_NAMED = 6,
};

enum activity activity_of(enum lab_op kind, bool blocked)
{
    switch (kind) {
    case LAB_OP_NONE:
        return ACTIVITY_GONE;
    case LAB_OP_IDLE:
        return ACTIVITY_IDLE;
    case LAB_OP_WORK:
        return ACTIVITY_WORKING;
    default:
        return blocked ? ACTIVITY_BLOCKED : ACTIVITY_RUNNING;
    }
}

bool anyone_is_delayed(const struct doing doings[], int workers)
{
    for (int i = 0; i < workers; i++)
        if (doings[i].activity == ACTIVITY_IDLE || doings[i].activity == ACTIVITY_WORKING)
            return true;
    return false;
}

static int holder_for(const struct moment *moment, int worker, size_t place)
{
    const struct doing *doing = &moment->doings[worker];

    if (doing->op.object == NO_OBJECT)
        return NOBODY;
    return holders_at(moment->holders, doing->op.object, place);
}

/* One that starts at 1 may be a lock, or may count one slot. So whoever waits for it a second time
 * is not said to hold it. */
static bool waits_on_semaphore(const struct moment *moment, int worker)
{
    return moment->doings[worker].activity == ACTIVITY_BLOCKED &&
           moment->doings[worker].op.kind == LAB_OP_SEM_WAIT;
}

void describe_doing(const struct moment *moment, int worker, char text[SENTENCE_SIZE])
{
    static const char *const verbs[] = {
        [ACTIVITY_GONE] = "has ended",   [ACTIVITY_RUNNING] = "is running",
        [ACTIVITY_IDLE] = "is idle",     [ACTIVITY_WORKING] = "is at work",
        [ACTIVITY_BLOCKED] = "waits in", [ACTIVITY_SPINNING] = "spins on",
    };
    const struct workload *workload = moment->observer->workload;
    const struct doing *doing = &moment->doings[worker];
    const char *work = workload_role(workload, worker, NULL)->work;
    const char *joint = ", held by ";

    snprintf(text, SENTENCE_SIZE, "%s",
             doing->activity == ACTIVITY_WORKING && work ? work : verbs[doing->activity]);
    if (doing->activity != ACTIVITY_BLOCKED && doing->activity != ACTIVITY_SPINNING)
        return;
    append(text, SENTENCE_SIZE, " %s",
           doing->op.kind == LAB_OP_NONE ? "the problem's own code"
                                         : op_text(moment->observer->objects, &doing->op));
    for (size_t place = 0; place < MAX_HOLDERS; place++) {
        const int holder = holder_for(moment, worker, place);
        bool named = holder == NOBODY;

        for (size_t earlier = 0; earlier < place; earlier++)
            named |= holder_for(moment, worker, earlier) == holder;
        if (named)
            continue;
        if (holder == worker && waits_on_semaphore(moment, worker)) {
            append(text, SENTENCE_SIZE, ", which it was the last to take");
            continue;
        }
        append(text, SENTENCE_SIZE, "%s%s%s", joint,
               holder == worker ? "itself" : worker_name(workload, holder),
               moment->doings[holder].activity == ACTIVITY_GONE ? " (ended)" : "");
        joint = " and ";
    }
}

void describe_held(const struct moment *moment, int worker, char text[SENTENCE_SIZE])
{
    const struct objects *objects = moment->observer->objects;

    text[0] = '\0';
    for (size_t object = 0; object < objects->count; object++) {
        bool held = false;

        for (size_t place = 0; place < MAX_HOLDERS; place++)
            held |= holders_at(moment->holders, (int)object, place) == worker;
        if (held && !(waits_on_semaphore(moment, worker) &&
                      moment->doings[worker].op.object == (int)object))
            append(text, SENTENCE_SIZE, "%s%s", text[0] ? ", " : "", objects->items[object].name);
    }
}

int moment_awaited(const struct moment *moment, int worker)
{
    int found = NOBODY;

    if (moment->doings[worker].activity != ACTIVITY_BLOCKED)
        return NOBODY;
    for (size_t place = 0; place < MAX_HOLDERS; place++) {
        const int holder = holder_for(moment, worker, place);

        if (holder != NOBODY && found != NOBODY && holder != found)
            return NOBODY;
        if (holder != NOBODY)
            found = holder;
    }
    return found == worker && waits_on_semaphore(moment, worker) ? NOBODY : found;
}

static int cycle_length(const struct moment *moment, int start)
{
    int at = moment_awaited(moment, start);

    for (int length = 1; at != NOBODY && length <= LONGEST_CYCLE; length++) {
        if (at == start)
            return length;
        at = moment_awaited(moment, at);
    }
    return 0;
}

static void describe_cycle(const struct moment *moment, int start, int length,
                           char text[SENTENCE_SIZE])
{
    const struct workload *workload = moment->observer->workload;

    if (length == 1) {
        snprintf(text, SENTENCE_SIZE, "%s waits for %s, which it holds itself",
                 worker_name(workload, start),
                 moment->observer->objects->items[moment->doings[start].op.object].name);
        return;
    }
    snprintf(text, SENTENCE_SIZE, "each waits for the next, in a cycle: ");
    for (int i = 0, at = start; i < length && i < MOST_NAMED; i++, at = moment_awaited(moment, at))
        append(text, SENTENCE_SIZE, "%s → ", worker_name(workload, at));
    if (length > MOST_NAMED)
        append(text, SENTENCE_SIZE, "%d more → ", length - MOST_NAMED);
    append(text, SENTENCE_SIZE, "%s", worker_name(workload, start));
}

static bool is_stuck_client(const struct moment *moment, int worker)
{
    const enum activity activity = moment->doings[worker].activity;

    return (activity == ACTIVITY_BLOCKED || activity == ACTIVITY_SPINNING) &&
           !workload_role(moment->observer->workload, worker, NULL)->server;
}

static void describe_deadlock(const struct moment *moment, char text[SENTENCE_SIZE])
{
    const struct workload *workload = moment->observer->workload;
    const int workers = workload_workers(workload);
    int stuck = 0, named = 0;

    for (int worker = 0; worker < workers; worker++) {
        const int length = cycle_length(moment, worker);

        if (length > 0) {
            describe_cycle(moment, worker, length, text);
            return;
        }
        stuck += is_stuck_client(moment, worker);
    }

    text[0] = '\0';
    for (int worker = 0; worker < workers && named < MOST_NAMED; worker++) {
        if (!is_stuck_client(moment, worker))
            continue;
        named++;
        append(text, SENTENCE_SIZE, "%s%s",
               named == 1       ? ""
               : named == stuck ? " and "
                                : ", ",
               worker_name(workload, worker));
    }
    if (stuck > named)
        append(text, SENTENCE_SIZE, " and %d more", stuck - named);
    append(text, SENTENCE_SIZE, " %s for ever: nothing that anyone can still do will let %s go on",
           stuck == 1 ? "waits" : "wait", stuck == 1 ? "it" : "them");
}

property_set break_by_deadlock(struct observer *observer, const struct moment *moment)
{
    const struct workload *workload = observer->workload;
    const property_set starvation = workload_properties(workload, PROPERTY_NO_STARVATION);
    const int workers = workload_workers(workload);
    property_set broken = workload_properties(workload, PROPERTY_NO_DEADLOCK) |
                          workload_properties(workload, PROPERTY_PROGRESS);
    char sentence[SENTENCE_SIZE];

    for (int worker = 0; worker < workers; worker++)
        for (size_t i = 0; i < workload->property_count; i++)
            if (is_stuck_client(moment, worker) && observer->phases[worker] == PHASE_TRYING &&
                workload_covers(workload, i, worker))
                broken |= PROPERTY_BIT(i) & starvation;
    describe_deadlock(moment, sentence);
    observer_break(observer, broken, sentence);
    return broken;
}
