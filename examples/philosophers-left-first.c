/* Every philosopher takes the left fork first.
 *
 * Philosophers sit round a table, with one fork between each two. Each needs both of its forks
 * to eat, so neighbours never eat together.
 *
 * Here they all do the same. If each takes its left fork at once, each waits for ever for the
 * right one.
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

#define PHILOSOPHERS 4

struct shared {
    sem_t forks[PHILOSOPHERS];
    atomic_bool eating[PHILOSOPHERS]; /* only for the assert */
};

static struct shared *shared;

static void dine(int me)
{
    const int left = me, right = (me + 1) % PHILOSOPHERS;

    sem_wait(&shared->forks[left]);
    sem_wait(&shared->forks[right]); /* wrong: this can close a circle of waiting */
    shared->eating[me] = true;
    printf("philosopher %d eats\n", me);
    assert(!shared->eating[(me + 1) % PHILOSOPHERS]);
    shared->eating[me] = false;
    sem_post(&shared->forks[left]);
    sem_post(&shared->forks[right]);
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
    for (int i = 0; i < PHILOSOPHERS; i++)
        sem_init(&shared->forks[i], 1, 1);

    for (int i = 0; i < PHILOSOPHERS; i++)
        start(dine, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
