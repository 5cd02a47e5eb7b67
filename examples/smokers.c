/* The cigarette smokers, with a helper for each ingredient.
 *
 * A cigarette needs tobacco, paper and a match, and each of three smokers has plenty of one of
 * those. An agent puts two ingredients on the table, with a semaphore for each. The smoker who
 * has the third must take both and smoke, and then the agent deals again.
 *
 * A smoker cannot wait for two semaphores at once. So a helper waits for each ingredient, and
 * notes that it has come. The helper that finds another ingredient there wakes the right smoker. */
#include <assert.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define KINDS 3 /* ingredients 0, 1 and 2; smoker i has ingredient i */
#define NOTHING (-1)

struct shared {
    sem_t ingredient[KINDS];
    sem_t smoked;
    sem_t mutex;
    int noted; /* the ingredient that came first; guarded by the mutex */
    sem_t turn[KINDS];
    atomic_int missing; /* only for the assert */
};

static struct shared *shared;

static void agent(void)
{
    for (int missing = 0; missing < KINDS; missing++) {
        shared->missing = missing;
        sem_post(&shared->ingredient[(missing + 1) % KINDS]);
        sem_post(&shared->ingredient[(missing + 2) % KINDS]);
        sem_wait(&shared->smoked);
    }
}

static void helper(int mine)
{
    for (int deal = 0; deal < 2; deal++) { /* each ingredient is in two of the three deals */
        sem_wait(&shared->ingredient[mine]);
        sem_wait(&shared->mutex);
        if (shared->noted == NOTHING) {
            shared->noted = mine;
        } else {
            const int third = 0 + 1 + 2 - mine - shared->noted;

            shared->noted = NOTHING;
            sem_post(&shared->turn[third]);
        }
        sem_post(&shared->mutex);
    }
}

static void smoker(int me)
{
    sem_wait(&shared->turn[me]);
    assert(shared->missing == me);
    printf("smoker %d smokes\n", me);
    sem_post(&shared->smoked);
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
    sem_init(&shared->smoked, 1, 0);
    sem_init(&shared->mutex, 1, 1);
    shared->noted = NOTHING;
    for (int i = 0; i < KINDS; i++) {
        sem_init(&shared->ingredient[i], 1, 0);
        sem_init(&shared->turn[i], 1, 0);
    }

    for (int i = 0; i < KINDS; i++) {
        start(helper, i);
        start(smoker, i);
    }
    agent();
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
