/* Two hydrogens and an oxygen build each molecule of water.
 *
 * Each molecule needs two hydrogen atoms and one oxygen atom, and all three must bond before any
 * of them goes on. Here a hydrogen process brings its atoms one after another.
 *
 * An oxygen collects two hydrogens, lets them bond, and then lets them go. A mutex makes the
 * oxygens do that one at a time. */
#include <assert.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOLECULES 2

struct shared {
    sem_t mutex; /* for the oxygens */
    sem_t offered, invited, bonded, released;
    atomic_int hydrogens; /* in the molecule; only for the assert */
};

static struct shared *shared;

static void hydrogen(int atoms)
{
    for (int i = 0; i < atoms; i++) {
        sem_post(&shared->offered);
        sem_wait(&shared->invited);
        shared->hydrogens++;
        sem_post(&shared->bonded);
        sem_wait(&shared->released);
    }
}

static void oxygen(int me)
{
    sem_wait(&shared->mutex);
    sem_wait(&shared->offered);
    sem_wait(&shared->offered);
    sem_post(&shared->invited);
    sem_post(&shared->invited);
    sem_wait(&shared->bonded);
    sem_wait(&shared->bonded);
    assert(shared->hydrogens == 2);
    shared->hydrogens = 0;
    printf("oxygen %d is in a molecule\n", me);
    sem_post(&shared->released);
    sem_post(&shared->released);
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
    sem_init(&shared->offered, 1, 0);
    sem_init(&shared->invited, 1, 0);
    sem_init(&shared->bonded, 1, 0);
    sem_init(&shared->released, 1, 0);

    start(hydrogen, MOLECULES);
    start(hydrogen, MOLECULES);
    for (int i = 0; i < MOLECULES; i++)
        start(oxygen, i);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
