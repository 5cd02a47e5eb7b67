/* Newcomers take the seat of a customer who was called.
 *
 * A customer may sit down at once if a seat is free. But when every seat is taken, those
 * customers are a party, and newcomers must wait until the whole party has left.
 *
 * Here a customer who is called takes the mutex again, and seats itself. Newcomers can get the
 * mutex before it does. They see free seats, and fill them.
 *
 * Breaks: no-deadlock no-crash
 */
#include <assert.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define CUSTOMERS 3
#define VISITS 2
#define SEATS 2

struct shared {
    sem_t called;
    sem_t mutex; /* guards the rest */
    int eating, waiting;
    bool party;
};

static struct shared *shared;

static void sit_down(int customers)
{
    shared->eating += customers;
    assert(shared->eating <= SEATS);
    shared->party = shared->eating == SEATS;
}

static void arrive(void)
{
    sem_wait(&shared->mutex);
    if (shared->party) {
        shared->waiting++;
        sem_post(&shared->mutex);
        sem_wait(&shared->called);
        sem_wait(&shared->mutex); /* wrong: others may have had it in between */
    }
    sit_down(1);
    sem_post(&shared->mutex);
}

static void leave(void)
{
    sem_wait(&shared->mutex);
    if (--shared->eating == 0) {
        const int next = shared->waiting < SEATS ? shared->waiting : SEATS;

        shared->waiting -= next;
        shared->party = false;
        for (int i = 0; i < next; i++)
            sem_post(&shared->called);
    }
    sem_post(&shared->mutex);
}

static void customer(int me)
{
    for (int visit = 0; visit < VISITS; visit++) {
        arrive();
        printf("customer %d eats\n", me);
        leave();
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
    sem_init(&shared->called, 1, 0);
    sem_init(&shared->mutex, 1, 1);

    for (int i = 0; i < CUSTOMERS; i++)
        start(customer, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
