/* The adaptive black-white bakery (Taubenfeld, 2004).
 *
 * A process joins a set while it uses the lock, and looks only at the members. So the cost of
 * entering follows the number that compete, and not the number that exist. Whoever joins after I
 * have read the set will draw behind me. */
#include <ipclab/parts/black-white.h>

struct black_white_adaptive {
    struct lab_black_white shop;
    struct lab_active_set active;
};

struct own {
    int colour; /* of my ticket, while I am inside */
};

static void init(void *shared)
{
    struct black_white_adaptive *lock = shared;

    lab_black_white_init(&lock->shop);
    lab_active_set_init(&lock->active);
}

static void enter(void *shared, int me)
{
    struct black_white_adaptive *lock = shared;
    struct own *own = lab_own();

    lab_join_set(&lock->active, me);
    lab_store(&lock->shop.choosing[me], true);
    const int mine = lab_draw_coloured(&lock->shop, lab_others_in_set(&lock->active, me), me);
    lab_store(&lock->shop.choosing[me], false);
    lab_doorway_done();

    lab_wait_coloured(&lock->shop, lab_others_in_set(&lock->active, me), mine, me);
    own->colour = lab_colour_of(mine);
}

static void leave(void *shared, int me)
{
    struct black_white_adaptive *lock = shared;
    struct own *own = lab_own();

    lab_return_coloured(&lock->shop, own->colour, me);
    own->colour = 0;
    lab_leave_set(&lock->active, me);
}

LAB_MUTEX_SOLUTION = {
    .name = "black-white-adaptive",
    .summary = "the black-white bakery, among the active only",
    .shared_size = sizeof(struct black_white_adaptive),
    .own_size = sizeof(struct own),
    .init = init,
    .enter = enter,
    .leave = leave,
};
