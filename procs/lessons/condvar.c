/* A condition variable is only a place to sleep. Signal wakes at least one sleeper, and broadcast
 * wakes them all. Unlike a semaphore it remembers nothing, so a signal with nobody waiting is lost.
 * What you are waiting for must be kept in a variable, under the mutex.
 *
 * Being woken means only that it is worth looking again. Another thread may get the mutex first and
 * take what you were woken for, and POSIX even allows a wake-up with no cause. So wait in a while
 * loop, never under an if. */
#define LESSON lesson_condvar
#include "lesson.h"

#include <pthread.h>
#include <stdatomic.h>

struct waiter {
    pthread_t thread;
    void (*work)(void);
    _Atomic pid_t id;
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static atomic_int woken, items; /* atomic only so that main can print them without the mutex */

static void sleep_once(void)
{
    CHECK_ZERO(pthread_cond_wait(&condition, &mutex));
    woken++;
}

static void take_with_if(void)
{
    if (items == 0)
        sleep_once();
    items--;
}

static void take_with_while(void)
{
    while (items == 0)
        sleep_once();
    items--;
}

static void *run(void *argument)
{
    struct waiter *waiter = argument;

    CHECK_ZERO(pthread_mutex_lock(&mutex));
    waiter->id = gettid();
    waiter->work();
    CHECK_ZERO(pthread_mutex_unlock(&mutex));
    return NULL;
}

/* Returns once all of them are asleep on the condition. */
static void start(struct waiter waiters[], int count, void (*work)(void))
{
    woken = items = 0;
    for (int i = 0; i < count; i++) {
        waiters[i].work = work;
        waiters[i].id = 0;
        CHECK_ZERO(pthread_create(&waiters[i].thread, NULL, run, &waiters[i]));
        while (waiters[i].id == 0)
            CHECK(sched_yield());
        await_rest(waiters[i].id);
    }
}

static void join(const struct waiter waiters[], int count)
{
    for (int i = 0; i < count; i++)
        CHECK_ZERO(pthread_join(waiters[i].thread, NULL));
}

static void signal_and_broadcast(void)
{
    struct waiter waiters[3];

    CHECK_ZERO(pthread_cond_signal(&condition));
    start(waiters, 3, sleep_once);
    printf("a signal with nobody waiting, and then 3 threads wait: %d woken\n", woken);

    CHECK_ZERO(pthread_cond_signal(&condition));
    for (int i = 0; i < 3; i++)
        await_rest(waiters[i].id);
    printf("a signal: %d woken\n", atomic_exchange(&woken, 0));

    CHECK_ZERO(pthread_cond_broadcast(&condition));
    join(waiters, 3);
    printf("a broadcast: %d more woken\n", woken);
}

static void add_item(void)
{
    CHECK_ZERO(pthread_mutex_lock(&mutex));
    items++;
    CHECK_ZERO(pthread_cond_broadcast(&condition));
    CHECK_ZERO(pthread_mutex_unlock(&mutex));
}

static void one_item_for_two(const char *keyword, void (*take)(void))
{
    struct waiter waiters[2];

    start(waiters, 2, take);
    add_item();
    while (woken < 2)
        CHECK(sched_yield());

    const int asleep = (await_rest(waiters[0].id) == 'S') + (await_rest(waiters[1].id) == 'S');
    printf("  with %s: %d woken, %d back asleep, and items is %d\n", keyword, woken, asleep, items);
    add_item(); /* for one that is still waiting */
    join(waiters, 2);
}

int main(void)
{
    signal_and_broadcast();
    printf("2 threads wait for an item, and 1 item comes with a broadcast\n");
    one_item_for_two("if", take_with_if);
    one_item_for_two("while", take_with_while);
    return 0;
}
