/* A diner looks into the pot before it takes the mutex.
 *
 * Diners help themselves from a pot. Nobody may take from an empty pot, and the cook may fill it
 * only when it is empty.
 *
 * Here a diner takes the mutex only to serve itself, since looking changes nothing. But what it
 * saw may no longer be true by then. Two diners can both see the last serving, or both wake the
 * cook.
 *
 * Breaks: no-deadlock no-data-race no-crash
 */
#include <assert.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define DINERS 4
#define SERVINGS 2 /* in a full pot */

struct shared {
    sem_t mutex;
    int servings;
    sem_t empty, full;
};

static struct shared *shared;

static void cook(int pots)
{
    for (int i = 0; i < pots; i++) {
        sem_wait(&shared->empty);
        assert(shared->servings == 0);
        shared->servings = SERVINGS;
        sem_post(&shared->full);
    }
}

static void dine(int me)
{
    if (shared->servings == 0) { /* wrong: another diner may change it at any moment */
        sem_post(&shared->empty);
        sem_wait(&shared->full);
    }
    sem_wait(&shared->mutex);
    assert(shared->servings > 0);
    shared->servings--;
    sem_post(&shared->mutex);
    printf("diner %d eats\n", me);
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
    sem_init(&shared->mutex, 1, 1);
    sem_init(&shared->empty, 1, 0);
    sem_init(&shared->full, 1, 0);

    start(cook, DINERS / SERVINGS);
    for (int i = 0; i < DINERS; i++)
        start(dine, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
