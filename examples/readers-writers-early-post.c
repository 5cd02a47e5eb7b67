/* The first reader frees the mutex before it has the room.
 *
 * Any number of readers may be in the room together, but a writer must be alone.
 *
 * Here the first reader lets go of the mutex before it waits for the room, since sleeping with a
 * mutex looks dangerous. But the mutex is what holds the other readers back. The second reader
 * sees that it is not the first, and walks in on a writer.
 *
 * Breaks: no-deadlock no-crash
 */
#include <assert.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define READERS 2
#define WRITERS 2

struct shared {
    sem_t room;
    sem_t mutex;
    int readers;                 /* guarded by the mutex */
    atomic_int reading, writing; /* only for the asserts */
};

static struct shared *shared;

static void reader(int me)
{
    sem_wait(&shared->mutex);
    const bool first = ++shared->readers == 1;
    sem_post(&shared->mutex); /* wrong: the readers do not have the room yet */
    if (first)
        sem_wait(&shared->room);

    shared->reading++;
    printf("reader %d reads\n", me);
    assert(shared->writing == 0);
    shared->reading--;

    sem_wait(&shared->mutex);
    if (--shared->readers == 0)
        sem_post(&shared->room);
    sem_post(&shared->mutex);
}

static void writer(int me)
{
    sem_wait(&shared->room);
    shared->writing++;
    printf("writer %d writes\n", me);
    assert(shared->writing == 1 && shared->reading == 0);
    shared->writing--;
    sem_post(&shared->room);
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
    sem_init(&shared->room, 1, 1);
    sem_init(&shared->mutex, 1, 1);

    for (int i = 0; i < READERS; i++)
        start(reader, i);
    for (int i = 0; i < WRITERS; i++)
        start(writer, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
