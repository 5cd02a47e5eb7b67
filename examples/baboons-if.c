/* A baboon that is woken does not look at the rope again.
 *
 * Baboons that meet on the rope would fight, so all that are on it must go the same way. The
 * rope bears only so many. (If baboons kept coming from one side, the others could starve.)
 *
 * Here the wait is under an if, and not in a loop. Being woken means only that something has
 * changed. It does not mean that the rope is now safe.
 *
 * Breaks: no-deadlock no-crash
 */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define EASTWARD 3
#define WESTWARD 1
#define STRENGTH 2

enum {
    EAST,
    WEST
};

struct shared {
    pthread_mutex_t mutex;
    pthread_cond_t stepped_off;
    int on_rope[2]; /* going each way; guarded by the mutex */
};

static struct shared *shared;

static void baboon(int way)
{
    pthread_mutex_lock(&shared->mutex);
    if (shared->on_rope[1 - way] > 0 || shared->on_rope[way] == STRENGTH) /* wrong: not while */
        pthread_cond_wait(&shared->stepped_off, &shared->mutex);
    shared->on_rope[way]++;
    assert(shared->on_rope[1 - way] == 0);
    assert(shared->on_rope[way] <= STRENGTH);
    pthread_mutex_unlock(&shared->mutex);

    printf("a baboon crosses to the %s\n", way == EAST ? "east" : "west");

    pthread_mutex_lock(&shared->mutex);
    shared->on_rope[way]--;
    pthread_cond_broadcast(&shared->stepped_off);
    pthread_mutex_unlock(&shared->mutex);
}

/* A mutex or a condition works between processes only if it is told to. */
static void init_monitor(pthread_mutex_t *mutex, pthread_cond_t *condition)
{
    pthread_mutexattr_t for_mutex;
    pthread_condattr_t for_condition;

    pthread_mutexattr_init(&for_mutex);
    pthread_mutexattr_setpshared(&for_mutex, PTHREAD_PROCESS_SHARED);
    pthread_mutex_init(mutex, &for_mutex);
    pthread_condattr_init(&for_condition);
    pthread_condattr_setpshared(&for_condition, PTHREAD_PROCESS_SHARED);
    pthread_cond_init(condition, &for_condition);
}

static void start(void (*role)(int), int me)
{
    const pid_t pid = fork();

    if (pid < 0) {
        perror("fork");
        exit(EXIT_FAILURE);
    }
    if (pid == 0) {
        role(me);
        exit(EXIT_SUCCESS);
    }
}

int main(void)
{
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        perror("mmap");
        return EXIT_FAILURE;
    }
    init_monitor(&shared->mutex, &shared->stepped_off);

    for (int i = 0; i < EASTWARD + WESTWARD; i++)
        start(baboon, i < EASTWARD ? EAST : WEST);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
