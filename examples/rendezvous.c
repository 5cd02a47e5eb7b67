/* Two processes wait for each other.
 *
 * Neither process may go past the meeting point until the other has reached it.
 *
 * Each says that it has arrived, and only then waits for the other. */
#include <assert.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

struct shared {
    sem_t arrived[2];
    atomic_bool ready[2]; /* only for the assert */
};

static struct shared *shared;

static void meet(int me)
{
    const int other = 1 - me;

    shared->ready[me] = true;
    sem_post(&shared->arrived[me]);
    sem_wait(&shared->arrived[other]);
    assert(shared->ready[other]);
    printf("process %d has met process %d\n", me, other);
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
    sem_init(&shared->arrived[0], 1, 0);
    sem_init(&shared->arrived[1], 1, 0);

    start(meet, 0);
    start(meet, 1);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
