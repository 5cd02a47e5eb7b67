/* The judge of the data: a writer is alone there. It also notes when two readers are in at once,
 * which is the witness that `check` looks for. */
#include "problems/readers-writers/readers-writers.h"

/* `worker` comes in. If the set, whose class begins at worker `first`, has anyone, they meet. */
static void meet(const struct workload *workload, int worker, uint64_t set, int first, int property,
                 struct ruling *ruling)
{
    if (!set)
        return;

    const int other = first + __builtin_ctzll(set);
    const int readers = workload->sizes[RW_READERS];
    ruling_break(ruling, property, "%s starts to %s while %s is %s", worker_name(workload, worker),
                 worker < readers ? "read" : "write", worker_name(workload, other),
                 other < readers ? "reading" : "writing");
    ruling_cite(ruling, property, other);
}

void rw_judge(const struct workload *workload, void *state, struct event *event,
              struct ruling *ruling)
{
    struct rw_judge *judge = state;
    const int worker = event->worker, first_writer = workload->sizes[RW_READERS];
    int index;

    (void)workload_role(workload, worker, &index);

    const uint64_t me = UINT64_C(1) << index;
    switch (event->type) {
    case READER_ENTER:
        meet(workload, worker, judge->writing, first_writer, RW_WRITER_EXCLUSION, ruling);
        meet(workload, worker, judge->reading, 0, RW_READERS_CAN_OVERLAP, ruling);
        judge->reading |= me;
        break;
    case WRITER_ENTER:
        meet(workload, worker, judge->writing, first_writer, RW_WRITER_EXCLUSION, ruling);
        meet(workload, worker, judge->reading, 0, RW_WRITER_EXCLUSION, ruling);
        judge->writing |= me;
        break;
    case READER_LEAVE:
        judge->reading &= ~me;
        break;
    case WRITER_LEAVE:
        judge->writing &= ~me;
        break;
    case EVENT_RECOVER: /* whoever was inside may be dead */
        *judge = (struct rw_judge){0};
        break;
    default:
        break;
    }
}

void rw_rename(const struct workload *workload, const void *state, const uint8_t to[],
               void *renamed)
{
    const struct rw_judge *judge = state;
    struct rw_judge *after = renamed;

    after->reading = renamed_set(judge->reading, 0, to);
    after->writing = renamed_set(judge->writing, workload->sizes[RW_READERS], to);
}

uint64_t rw_sort_key(const struct workload *workload, const void *state, int worker)
{
    const struct rw_judge *judge = state;
    const int readers = workload->sizes[RW_READERS];

    return (worker < readers ? judge->reading >> worker : judge->writing >> (worker - readers)) & 1;
}
