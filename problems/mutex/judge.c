/* The judge of mutual exclusion, of first come, first served, and of priority.
 *
 * A doorway is taken to begin at the request. That loses nothing under `check`, where a request can
 * always come just before the first operation, and it keeps a free run from false alarms. */
#include "problems/mutex/mutex.h"

/* None has, as far as the judge cares, at sizes where priority-respected does not apply. */
static bool has_priority(const struct workload *workload, int worker)
{
    return worker < workload->sizes[MUTEX_PRIORITY] &&
           !(workload->inapplicable & PROPERTY_BIT(MUTEX_PRIORITY_RESPECTED));
}

static void enter(const struct workload *workload, struct mutex_judge *judge, int worker,
                  struct ruling *ruling)
{
    const uint64_t me = UINT64_C(1) << worker;

    if (judge->inside) {
        const int other = __builtin_ctzll(judge->inside);

        ruling_break(ruling, MUTEX_EXCLUSION, "worker %d enters while worker %d is inside", worker,
                     other);
        ruling_cite(ruling, MUTEX_EXCLUSION, other);
    }
    if (judge->ahead[worker]) {
        const int other = __builtin_ctzll(judge->ahead[worker]);

        ruling_break(
            ruling, MUTEX_FIFO,
            "worker %d enters before worker %d, who was through the doorway before it had begun",
            worker, other);
        ruling_cite(ruling, MUTEX_FIFO, other);
    }
    if (judge->promised && !has_priority(workload, worker)) {
        const int other = __builtin_ctzll(judge->promised);

        ruling_break(ruling, MUTEX_PRIORITY_RESPECTED,
                     "worker %d, an ordinary one, enters before worker %d, who has priority and "
                     "held a ticket when another of its class left",
                     worker, other);
        ruling_cite(ruling, MUTEX_PRIORITY_RESPECTED, other);
    }
    judge->with_ticket &= ~me;
    judge->promised &= ~me;
    judge->inside |= me;
    judge->trying &= ~me;
    judge->through_doorway &= ~me;
    judge->ahead[worker] = 0;
    for (int other = 0; other < workload->sizes[MUTEX_PROCS]; other++)
        judge->ahead[other] &= ~me;
}

void mutex_judge(const struct workload *workload, void *state, struct event *event,
                 struct ruling *ruling)
{
    struct mutex_judge *judge = state;
    const uint64_t me =
        event->worker < workload->sizes[MUTEX_PROCS] ? UINT64_C(1) << event->worker : 0;

    switch (event->type) {
    case MUTEX_REQUEST:
        judge->trying |= me;
        judge->ahead[event->worker] = judge->through_doorway;
        break;
    case MUTEX_DOORWAY:
        if (!(judge->trying & me))
            ruling_refuse(ruling, "lab_doorway_done() is called outside enter: move it there");
        judge->through_doorway |= me;
        break;
    case MUTEX_ENTER:
        enter(workload, judge, event->worker, ruling);
        break;
    case MUTEX_LEAVE:
        judge->inside &= ~me;
        if (has_priority(workload, event->worker))
            judge->promised = judge->with_ticket;
        break;
    case MUTEX_TICKET:
        if (!(judge->trying & me))
            ruling_refuse(ruling, "lab_ticket_taken() is called outside enter: move it there");
        if (has_priority(workload, event->worker))
            judge->with_ticket |= me;
        break;
    default: /* EVENT_RECOVER: whoever was inside is dead */
        judge->inside = 0;
    }
}

void mutex_rename(const struct workload *workload, const void *state, const uint8_t to[],
                  void *renamed)
{
    const struct mutex_judge *judge = state;
    struct mutex_judge *after = renamed;

    after->trying = renamed_set(judge->trying, 0, to);
    after->through_doorway = renamed_set(judge->through_doorway, 0, to);
    after->inside = renamed_set(judge->inside, 0, to);
    after->with_ticket = renamed_set(judge->with_ticket, 0, to);
    after->promised = renamed_set(judge->promised, 0, to);
    for (int worker = 0; worker < workload->sizes[MUTEX_PROCS]; worker++)
        after->ahead[to[worker]] = renamed_set(judge->ahead[worker], 0, to);
}

uint64_t mutex_sort_key(const struct workload *workload, const void *state, int worker)
{
    const struct mutex_judge *judge = state;
    uint64_t behind = 0;

    for (int other = 0; other < workload->sizes[MUTEX_PROCS]; other++)
        behind += judge->ahead[other] >> worker & 1;
    return behind << 16 | (uint64_t)__builtin_popcountll(judge->ahead[worker]) << 8 |
           (judge->trying >> worker & 1) << 2 | (judge->through_doorway >> worker & 1) << 1 |
           (judge->inside >> worker & 1);
}

void mutex_forget(const struct workload *workload, void *state, int worker)
{
    struct mutex_judge *judge = state;

    (void)workload;
    judge->ahead[worker] = 0;
}
