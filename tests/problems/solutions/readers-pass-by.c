/* A reader waits until no writer is inside, but leaves no sign that it is reading. */
#include <ipclab/readers-writers.h>

static void init(void *shared)
{
    lab_sem_init(shared, 1, "data");
}

static void take(void *shared, int me)
{
    (void)me;
    lab_sem_wait((lab_sem *)shared);
}

static void give(void *shared, int me)
{
    (void)me;
    lab_sem_post((lab_sem *)shared);
}

static void pass_by(void *shared, int me)
{
    take(shared, me);
    give(shared, me);
}

static void do_nothing(void *shared, int me)
{
    (void)shared, (void)me;
}

LAB_READERS_WRITERS_SOLUTION = {
    .shared_size = sizeof(lab_sem),
    .init = init,
    .start_read = pass_by,
    .end_read = do_nothing,
    .start_write = take,
    .end_write = give,
};
