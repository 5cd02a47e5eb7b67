/* Hackers and serfs fill a boat in a safe way.
 *
 * A boat takes exactly four people: four hackers, four serfs, or two of each. It crosses once,
 * and those who get no seat stay behind.
 *
 * This is a monitor: a mutex and a condition. The person who completes a safe crew shares out
 * the seats, and wakes everybody who is waiting. */
#include <assert.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define HACKERS 4
#define SERFS 2

enum {
    HACKER,
    SERF
};

struct shared {
    pthread_mutex_t mutex; /* guards the rest */
    pthread_cond_t crew_chosen;
    bool chosen;
    int arrived[2], seats[2], aboard[2]; /* of each kind */
};

static struct shared *shared;

static void person(int kind)
{
    pthread_mutex_lock(&shared->mutex);
    shared->arrived[kind]++;
    if (!shared->chosen) {
        if (shared->arrived[kind] == 4)
            shared->seats[kind] = 4;
        else if (shared->arrived[HACKER] >= 2 && shared->arrived[SERF] >= 2)
            shared->seats[HACKER] = shared->seats[SERF] = 2;
        shared->chosen = shared->seats[kind] > 0;
        if (shared->chosen)
            pthread_cond_broadcast(&shared->crew_chosen);
    }
    while (!shared->chosen)
        pthread_cond_wait(&shared->crew_chosen, &shared->mutex);
    if (shared->aboard[kind] < shared->seats[kind])
        shared->aboard[kind]++;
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
    init_monitor(&shared->mutex, &shared->crew_chosen);

    for (int i = 0; i < HACKERS + SERFS; i++)
        start(person, i < HACKERS ? HACKER : SERF);
    while (wait(NULL) > 0)
        continue;

    assert(shared->aboard[HACKER] + shared->aboard[SERF] == 4);
    assert(shared->aboard[HACKER] % 2 == 0);
    printf("%d hackers and %d serfs cross\n", shared->aboard[HACKER], shared->aboard[SERF]);
    return EXIT_SUCCESS;
}
