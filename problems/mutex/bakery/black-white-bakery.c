/* Taubenfeld's black-white bakery ("The black-white bakery algorithm and related bounded-space,
 * adaptive, local-spinning and FIFO algorithms", 2004).
 *
 * Tickets have a colour, and whoever leaves sends newcomers to the other one, where the numbers
 * start again. The older colour is served first. So it is still first come, first served, and no
 * number exceeds N. */
#include <ipclab/parts/black-white.h>

struct own {
    int colour; /* of my ticket, while I am inside */
};

static void enter(void *shared, int me)
{
    struct lab_black_white *lock = shared;
    struct own *own = lab_own();
    const lab_members rivals = lab_everyone_but(me);

    lab_store(&lock->choosing[me], true);
    const int mine = lab_draw_coloured(lock, rivals, me);
    lab_store(&lock->choosing[me], false);
    lab_doorway_done();

    lab_wait_coloured(lock, rivals, mine, me);
    own->colour = lab_colour_of(mine);
}

static void leave(void *shared, int me)
{
    struct lab_black_white *lock = shared;
    struct own *own = lab_own();

    lab_return_coloured(lock, own->colour, me);
    own->colour = 0;
}

LAB_MUTEX_SOLUTION = {
    .name = "black-white-bakery",
    .summary = "a bakery whose numbers never exceed N",
    .shared_size = sizeof(struct lab_black_white),
    .own_size = sizeof(struct own),
    .init = lab_black_white_init,
    .enter = enter,
    .leave = leave,
};
