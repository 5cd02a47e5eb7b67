/* A semaphore with one token (Dijkstra, "Cooperating sequential processes", 1965): whoever has the
 * token is inside.
 *
 * POSIX does not say which waiter gets it, and a newcomer may, so a process can starve. With
 * --queues=fifo none does. */
#include <ipclab/mutex.h>

struct semaphore_lock {
    lab_sem token;
};

static void init(void *shared)
{
    struct semaphore_lock *lock = shared;

    lab_sem_init(&lock->token, 1, "token");
}

static void enter(void *shared, int me)
{
    struct semaphore_lock *lock = shared;

    (void)me;
    lab_sem_wait(&lock->token);
}

static void leave(void *shared, int me)
{
    struct semaphore_lock *lock = shared;

    (void)me;
    lab_sem_post(&lock->token);
}

LAB_MUTEX_SOLUTION = {
    .name = "semaphore",
    .summary = "a named semaphore with one token",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct semaphore_lock),
    .init = init,
    .enter = enter,
    .leave = leave,
};
