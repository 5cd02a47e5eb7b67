/* The bus writes back a count that is out of date.
 *
 * When the bus comes, those who are waiting board it, as far as it has seats. A rider who comes
 * while they board must wait for the next bus. If nobody is waiting, it leaves at once.
 *
 * Here the bus frees the mutex while riders board. Each access to the count is still under the
 * mutex, so there is no data race. But the bus writes back what it read earlier, and a rider who
 * came in between is forgotten. The bus then goes round for ever.
 *
 * Breaks: no-deadlock
 */
#include <assert.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define RIDERS 3
#define SEATS 2

struct shared {
    sem_t mutex;
    int waiting; /* guarded by the mutex */
    sem_t called, boarded;
    atomic_int aboard; /* only for the assert */
};

static struct shared *shared;

static void bus(int riders)
{
    while (riders > 0) {
        sem_wait(&shared->mutex);
        const int waiting = shared->waiting;
        sem_post(&shared->mutex);

        const int boarding = waiting < SEATS ? waiting : SEATS;
        for (int i = 0; i < boarding; i++) {
            sem_post(&shared->called);
            sem_wait(&shared->boarded);
        }

        sem_wait(&shared->mutex);
        shared->waiting = waiting - boarding; /* wrong: more may have come since it was read */
        sem_post(&shared->mutex);

        assert(shared->aboard == boarding);
        shared->aboard = 0;
        riders -= boarding;
    }
}

static void rider(int me)
{
    sem_wait(&shared->mutex);
    shared->waiting++;
    sem_post(&shared->mutex);

    sem_wait(&shared->called);
    shared->aboard++;
    printf("rider %d boards\n", me);
    sem_post(&shared->boarded);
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
    sem_init(&shared->called, 1, 0);
    sem_init(&shared->boarded, 1, 0);

    start(bus, RIDERS);
    for (int i = 0; i < RIDERS; i++)
        start(rider, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
