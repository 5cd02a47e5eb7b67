/* The judge of the table: neighbours never eat together. Forks are only for the picture, so all
 * that it asks of one is that it lies within reach. */
#include "problems/philosophers/philosophers.h"

static uint64_t bit(int philosopher)
{
    return UINT64_C(1) << philosopher;
}

static void check_neighbour(const struct philosophers_judge *judge, int me, int neighbour,
                            struct ruling *ruling)
{
    if (!(judge->eating & bit(neighbour)) || ruling->broken)
        return;
    ruling_break(ruling, PHILOSOPHERS_EXCLUSION,
                 "philosopher %d starts to eat while his neighbour, philosopher %d, is eating", me,
                 neighbour);
    ruling_cite(ruling, PHILOSOPHERS_EXCLUSION, neighbour);
}

void philosophers_judge(const struct workload *workload, void *state, struct event *event,
                        struct ruling *ruling)
{
    struct philosophers_judge *judge = state;
    const int count = workload->sizes[PHILOSOPHERS_COUNT];
    const int me = event->worker, left = (me + count - 1) % count, right = (me + 1) % count;

    switch (event->type) {
    case PHILOSOPHER_REQUEST:
        judge->hungry |= bit(me);
        break;
    case PHILOSOPHER_TAKE_FORK:
        if (me >= count || !(judge->hungry & bit(me)))
            ruling_refuse(ruling, "lab_took_fork is called outside pick_up: move it there");
        else if (event->values[0] != me && event->values[0] != right)
            ruling_refuse(ruling,
                          "philosopher %d cannot reach fork %d: give lab_took_fork %d (me) or %d "
                          "(lab_right_of(me))",
                          me, event->values[0], me, right);
        break;
    case PHILOSOPHER_ENTER:
        check_neighbour(judge, me, left, ruling);
        check_neighbour(judge, me, right, ruling);
        if (judge->eating)
            ruling_break(ruling, PHILOSOPHERS_MEALS_CAN_OVERLAP, "two are eating");
        judge->hungry &= ~bit(me);
        judge->eating |= bit(me);
        break;
    case PHILOSOPHER_LEAVE:
        judge->eating &= ~bit(me);
        break;
    default: /* EVENT_RECOVER: a neighbour who held that mutex may have died at his meal */
        judge->eating &= ~(bit(left) | bit(right));
    }
}
