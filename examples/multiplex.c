/* At most two processes are in a room at once.
 *
 * A multiplex is a critical section with room for several processes, but not for all.
 *
 * A semaphore counts the free places. A process takes one to enter, and gives it back as it
 * leaves. */
#include <assert.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define VISITORS 3
#define PLACES 2

struct shared {
    sem_t places;
    atomic_int inside; /* only for the assert */
};

static struct shared *shared;

static void visit(int me)
{
    sem_wait(&shared->places);
    shared->inside++;
    printf("visitor %d is inside\n", me);
    assert(shared->inside <= PLACES);
    shared->inside--;
    sem_post(&shared->places);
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
    sem_init(&shared->places, 1, PLACES);

    for (int i = 0; i < VISITORS; i++)
        start(visit, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
