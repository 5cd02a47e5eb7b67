/* A customer who finds the shop full leaves with the mutex.
 *
 * The shop has room for only so many customers, and one who finds it full goes away. The barber
 * serves one at a time, and nobody leaves in the middle of a haircut.
 *
 * Here one way out of the critical section has no sem_post. The shop is seldom full, so most
 * runs go well.
 *
 * Breaks: no-deadlock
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

#define CUSTOMERS 3
#define ROOM 2 /* the barber's chair included */

struct shared {
    sem_t mutex;
    int customers; /* in the shop; guarded by the mutex */
    sem_t waiting, chair_free, seated, cut, chair_left;
    bool closed;         /* set once every customer has gone */
    atomic_int in_chair; /* only for the assert */
};

static struct shared *shared;

static void barber(int me)
{
    for (;;) {
        sem_wait(&shared->waiting);
        if (shared->closed)
            return;
        sem_post(&shared->chair_free);
        sem_wait(&shared->seated);
        printf("barber %d cuts hair\n", me);
        assert(shared->in_chair == 1);
        sem_post(&shared->cut);
        sem_wait(&shared->chair_left);
    }
}

static void customer(int me)
{
    sem_wait(&shared->mutex);
    if (shared->customers == ROOM) {
        printf("customer %d finds the shop full\n", me);
        return; /* wrong: it still has the mutex */
    }
    shared->customers++;
    sem_post(&shared->mutex);

    sem_post(&shared->waiting);
    sem_wait(&shared->chair_free);
    shared->in_chair++;
    sem_post(&shared->seated);
    sem_wait(&shared->cut);
    shared->in_chair--;
    sem_post(&shared->chair_left);

    sem_wait(&shared->mutex);
    shared->customers--;
    sem_post(&shared->mutex);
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
    sem_init(&shared->waiting, 1, 0);
    sem_init(&shared->chair_free, 1, 0);
    sem_init(&shared->seated, 1, 0);
    sem_init(&shared->cut, 1, 0);
    sem_init(&shared->chair_left, 1, 0);

    start(barber, 0);
    for (int i = 0; i < CUSTOMERS; i++)
        start(customer, i);
    for (int i = 0; i < CUSTOMERS; i++)
        wait(NULL);
    shared->closed = true;
    sem_post(&shared->waiting);
    wait(NULL);
    return EXIT_SUCCESS;
}
