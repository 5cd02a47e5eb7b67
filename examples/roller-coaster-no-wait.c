/* The car loads again before its passengers are off.
 *
 * The car runs only when it is full. Passengers may board only when it is loading, and get off
 * only when it has run.
 *
 * Here the car lets its passengers off, and does not wait until they have gone. A post only
 * allows another process to move. It does not make it move.
 *
 * Breaks: no-deadlock no-crash
 */
#include <assert.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define PASSENGERS 4
#define SEATS 2

struct shared {
    sem_t may_board, boarded, may_leave;
    atomic_int aboard; /* only for the assert */
};

static struct shared *shared;

static void car(int rides)
{
    for (int ride = 0; ride < rides; ride++) {
        for (int i = 0; i < SEATS; i++)
            sem_post(&shared->may_board);
        for (int i = 0; i < SEATS; i++)
            sem_wait(&shared->boarded);

        printf("ride %d begins\n", ride);
        assert(shared->aboard == SEATS);

        for (int i = 0; i < SEATS; i++)
            sem_post(&shared->may_leave); /* wrong: nothing waits until they are off */
    }
}

static void passenger(int me)
{
    sem_wait(&shared->may_board);
    shared->aboard++;
    sem_post(&shared->boarded);

    sem_wait(&shared->may_leave);
    shared->aboard--;
    printf("passenger %d has had a ride\n", me);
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
    sem_init(&shared->may_board, 1, 0);
    sem_init(&shared->boarded, 1, 0);
    sem_init(&shared->may_leave, 1, 0);

    start(car, PASSENGERS / SEATS);
    for (int i = 0; i < PASSENGERS; i++)
        start(passenger, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
