/* A producer holds the mutex while it waits for a slot.
 *
 * A producer must wait while the buffer is full, and the consumer while it is empty. Each item
 * must be taken exactly once.
 *
 * Here a producer takes the mutex before it waits for an empty slot. If the buffer is full, it
 * sleeps with the mutex, which the consumer needs in order to empty a slot.
 *
 * Breaks: no-deadlock
 */
#include <assert.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define PRODUCERS 2
#define ITEMS 2 /* from each producer */
#define SLOTS 2

struct shared {
    sem_t empty, full;
    sem_t mutex; /* guards the rest */
    int ring[SLOTS];
    int first, count;
};

static struct shared *shared;

static void produce(int me)
{
    for (int item = me * ITEMS; item < (me + 1) * ITEMS; item++) {
        sem_wait(&shared->mutex);
        sem_wait(&shared->empty); /* wrong: it may sleep here with the mutex */
        assert(shared->count < SLOTS);
        shared->ring[(shared->first + shared->count) % SLOTS] = item;
        shared->count++;
        sem_post(&shared->mutex);
        sem_post(&shared->full);
    }
}

static void consume(int items)
{
    bool taken[PRODUCERS * ITEMS] = {false};

    for (int i = 0; i < items; i++) {
        sem_wait(&shared->full);
        sem_wait(&shared->mutex);
        assert(shared->count > 0);
        const int item = shared->ring[shared->first];
        shared->first = (shared->first + 1) % SLOTS;
        shared->count--;
        sem_post(&shared->mutex);
        sem_post(&shared->empty);

        assert(!taken[item]);
        taken[item] = true;
        printf("took item %d\n", item);
    }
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
    sem_init(&shared->empty, 1, SLOTS);
    sem_init(&shared->full, 1, 0);
    sem_init(&shared->mutex, 1, 1);

    for (int i = 0; i < PRODUCERS; i++)
        start(produce, i);
    start(consume, PRODUCERS * ITEMS);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
