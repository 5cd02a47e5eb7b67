/* Szymanski's lock ("A simple solution to Lamport's concurrent programming problem with linear
 * wait", 1988).
 *
 * Those who ask at about the same time gather in a waiting room, and the last one in shuts the
 * door. They enter in order of id, and the door opens again when all have left. */
#include <ipclab/mutex.h>

/* The order matters: from WAITING on, a process is in the room. */
enum {
    IDLE,
    ASKING,
    WAITING,
    AT_DOOR,
    DOOR_SHUT,
};

struct szymanski {
    lab_word flag[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct szymanski *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->flag[i], IDLE, "flag[%d]", i);
        lab_word_label(&lock->flag[i], IDLE, "idle");
        lab_word_label(&lock->flag[i], ASKING, "asking");
        lab_word_label(&lock->flag[i], WAITING, "waiting");
        lab_word_label(&lock->flag[i], AT_DOOR, "at the door");
        lab_word_label(&lock->flag[i], DOOR_SHUT, "door shut");
    }
}

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_is(struct szymanski *lock, int state, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->flag[other]) == state)
            return true;
    return false;
}

static bool has_yet_to_notice(int flag)
{
    return flag == WAITING || flag == AT_DOOR;
}

static void enter(void *shared, int me)
{
    struct szymanski *lock = shared;

    lab_store(&lock->flag[me], ASKING);
    for (int other = 0; other < lab_procs(); other++) {
        if (other == me)
            continue;
        while (lab_load(&lock->flag[other]) >= AT_DOOR)
            lab_pause();
    }
    lab_store(&lock->flag[me], AT_DOOR);
    if (someone_is(lock, ASKING, me)) {
        lab_store(&lock->flag[me], WAITING);
        while (!someone_is(lock, DOOR_SHUT, me))
            lab_pause();
    }
    lab_store(&lock->flag[me], DOOR_SHUT);
    for (int lower = 0; lower < me; lower++)
        while (lab_load(&lock->flag[lower]) >= WAITING)
            lab_pause();
}

static void leave(void *shared, int me)
{
    struct szymanski *lock = shared;

    /* Everyone in the room must have seen the door shut before I take my flag away. */
    for (int higher = me + 1; higher < lab_procs(); higher++)
        while (has_yet_to_notice(lab_load(&lock->flag[higher])))
            lab_pause();
    lab_store(&lock->flag[me], IDLE);
}

LAB_MUTEX_SOLUTION = {
    .name = "szymanski",
    .summary = "a waiting room with a door; five states each",
    .shared_size = sizeof(struct szymanski),
    .init = init,
    .enter = enter,
    .leave = leave,
};
