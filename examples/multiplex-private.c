/* The semaphore is a global variable, which fork copies.
 *
 * A multiplex is a critical section with room for several processes, but not for all.
 *
 * Here the semaphore is not in shared memory. The 1 in sem_init allows sharing, but does not
 * bring it about. After fork each visitor has a semaphore of its own, with every place free.
 *
 * Breaks: no-crash no-misuse
 */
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
    atomic_int inside; /* only for the assert */
};

static struct shared *shared;

static sem_t places; /* wrong: each child gets a copy */

static void visit(int me)
{
    sem_wait(&places);
    shared->inside++;
    printf("visitor %d is inside\n", me);
    assert(shared->inside <= PLACES);
    shared->inside--;
    sem_post(&places);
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
    sem_init(&places, 1, PLACES);

    for (int i = 0; i < VISITORS; i++)
        start(visit, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
