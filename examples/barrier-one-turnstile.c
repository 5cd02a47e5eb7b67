/* A fast worker passes the only turnstile twice.
 *
 * In each round, no worker may go on until all of them have arrived.
 *
 * Here there is one turnstile, which is enough for one round. But a fast worker can come back,
 * and take the place that was meant for a slow one. It is then a round ahead.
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

#define WORKERS 3
#define ROUNDS 2

struct shared {
    sem_t mutex;
    int count; /* how many are at a turnstile; guarded by the mutex */
    sem_t turnstile;
    atomic_int arrived[ROUNDS]; /* only for the assert */
};

static struct shared *shared;

static void pass(sem_t *turnstile)
{
    sem_wait(&shared->mutex);
    if (++shared->count == WORKERS) {
        shared->count = 0;
        for (int i = 0; i < WORKERS; i++)
            sem_post(turnstile);
    }
    sem_post(&shared->mutex);
    sem_wait(turnstile);
}

static void work(int me)
{
    for (int round = 0; round < ROUNDS; round++) {
        shared->arrived[round]++;
        pass(&shared->turnstile); /* wrong: it may still be open from the last round */
        assert(shared->arrived[round] == WORKERS);
    }
    printf("worker %d has finished\n", me);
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
    sem_init(&shared->turnstile, 1, 0);

    for (int i = 0; i < WORKERS; i++)
        start(work, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
