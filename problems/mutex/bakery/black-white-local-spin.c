/* The black-white bakery with local spinning (Taubenfeld, 2004).
 *
 * As `black-white-adaptive`, but a process spins only on flags of its own, which the process that
 * it waits for lowers. I raise such a flag before I test the condition, so that a release between
 * the test and the wait is not lost. */
#include <ipclab/parts/black-white.h>

struct black_white_local_spin {
    struct lab_black_white shop;
    struct lab_active_set active;

    /* [i][j]: i waits for j to finish choosing, or to give up its ticket. Only i spins on row i. */
    lab_word await_choice[LAB_MAX_PROCS][LAB_MAX_PROCS];
    lab_word await_exit[LAB_MAX_PROCS][LAB_MAX_PROCS];
};

struct own {
    int colour; /* of my ticket, while I am inside */
};

static void init(void *shared)
{
    struct black_white_local_spin *lock = shared;

    lab_black_white_init(&lock->shop);
    lab_active_set_init(&lock->active);
    for (int i = 0; i < lab_procs(); i++) {
        for (int j = 0; j < lab_procs(); j++) {
            if (j == i)
                continue;
            lab_word_init(&lock->await_choice[i][j], false, "await_choice[%d][%d]", i, j);
            lab_word_init(&lock->await_exit[i][j], false, "await_exit[%d][%d]", i, j);
        }
    }
}

static void release(lab_word awaits[][LAB_MAX_PROCS], lab_members waiters, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (lab_is_member(waiters, other))
            lab_store(&awaits[other][me], false);
}

static bool is_ahead(struct lab_black_white *shop, int other, int mine, int me)
{
    if (lab_has_my_colour(shop, other, mine))
        return lab_is_ahead_by_number(shop, other, mine, me);
    return lab_is_ahead_by_colour(shop, other, mine);
}

static void wait_for(struct black_white_local_spin *lock, int other, int mine, int me)
{
    lab_store(&lock->await_choice[me][other], true);
    if (lab_load(&lock->shop.choosing[other]))
        while (lab_load(&lock->await_choice[me][other]))
            lab_pause();

    lab_store(&lock->await_exit[me][other], true);
    if (is_ahead(&lock->shop, other, mine, me))
        while (lab_load(&lock->await_exit[me][other]))
            lab_pause();
}

static void enter(void *shared, int me)
{
    struct black_white_local_spin *lock = shared;
    struct own *own = lab_own();

    lab_join_set(&lock->active, me);
    lab_store(&lock->shop.choosing[me], true);
    const int mine = lab_draw_coloured(&lock->shop, lab_others_in_set(&lock->active, me), me);
    lab_store(&lock->shop.choosing[me], false);
    lab_doorway_done();

    const lab_members rivals = lab_others_in_set(&lock->active, me);
    release(lock->await_choice, rivals, me);
    for (int other = 0; other < lab_procs(); other++)
        if (lab_is_member(rivals, other))
            wait_for(lock, other, mine, me);
    own->colour = lab_colour_of(mine);
}

static void leave(void *shared, int me)
{
    struct black_white_local_spin *lock = shared;
    struct own *own = lab_own();

    lab_return_coloured(&lock->shop, own->colour, me);
    own->colour = 0;
    lab_leave_set(&lock->active, me);
    release(lock->await_exit, lab_others_in_set(&lock->active, me), me);
}

LAB_MUTEX_SOLUTION = {
    .name = "black-white-local-spin",
    .summary = "the adaptive bakery, spinning on my own flags",
    .shared_size = sizeof(struct black_white_local_spin),
    .own_size = sizeof(struct own),
    .init = init,
    .enter = enter,
    .leave = leave,
};
