/* Tries to mend `dekker-n`: the turn goes only to a process that wants it, and otherwise to nobody.
 *
 * Wrong: while the turn is nobody's, nobody steps back. Two that arrive together both insist, for
 * ever. */
#include <ipclab/mutex.h>

enum {
    NOBODY = -1,
};

struct dekker_n_free_turn {
    lab_word want[LAB_MAX_PROCS];
    lab_word turn;
};

static void init(void *shared)
{
    struct dekker_n_free_turn *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->turn, NOBODY, "turn");
    lab_word_label(&lock->turn, NOBODY, "nobody");
}

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_wants(struct dekker_n_free_turn *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->want[other]))
            return true;
    return false;
}

static bool must_give_way(struct dekker_n_free_turn *lock, int me)
{
    const int turn = lab_load(&lock->turn);

    return turn != NOBODY && turn != me; /* a free turn settles no clash */
}

static int next_interested(struct dekker_n_free_turn *lock, int me)
{
    for (int next = (me + 1) % lab_procs(); next != me; next = (next + 1) % lab_procs())
        if (lab_load(&lock->want[next]))
            return next;
    return NOBODY;
}

static void enter(void *shared, int me)
{
    struct dekker_n_free_turn *lock = shared;

    lab_store(&lock->want[me], true);
    while (someone_wants(lock, me)) {
        if (must_give_way(lock, me)) {
            lab_store(&lock->want[me], false);
            while (must_give_way(lock, me))
                lab_pause();
            lab_store(&lock->want[me], true);
        } else {
            lab_pause();
        }
    }
}

static void leave(void *shared, int me)
{
    struct dekker_n_free_turn *lock = shared;

    lab_store(&lock->turn, next_interested(lock, me));
    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "dekker-n-free-turn",
    .summary = "pass the turn to one who wants it, or to nobody",
    .breaks = {"no-deadlock", "progress", "no-starvation"},
    .shared_size = sizeof(struct dekker_n_free_turn),
    .init = init,
    .enter = enter,
    .leave = leave,
};
