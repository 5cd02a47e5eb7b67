/* More elves join a group before Santa wakes.
 *
 * Santa sleeps until all the reindeer are home, or a whole group of elves needs help. The
 * reindeer come first. While one group of elves is with him, other elves must wait.
 *
 * Here any elf may join the group. The one who completes it wakes Santa, but he does not run at
 * once. By the time that he has the mutex, the group may have grown.
 *
 * Breaks: no-deadlock no-crash clean-exit
 */
#include <assert.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define REINDEER 2
#define ELVES 4
#define GROUP 2

struct shared {
    sem_t mutex;
    int reindeer, elves; /* how many are waiting for Santa; guarded by the mutex */
    sem_t wake, harnessed, helped;
};

static struct shared *shared;

static void post(sem_t *semaphore, int times)
{
    for (int i = 0; i < times; i++)
        sem_post(semaphore);
}

static void santa(void)
{
    for (int job = 0; job < 1 + ELVES / GROUP; job++) {
        sem_wait(&shared->wake);
        sem_wait(&shared->mutex);
        if (shared->reindeer == REINDEER) {
            puts("Santa harnesses the reindeer");
            shared->reindeer = 0;
            post(&shared->harnessed, REINDEER);
        } else {
            puts("Santa helps the elves");
            assert(shared->elves == GROUP);
            shared->elves = 0;
            post(&shared->helped, GROUP);
        }
        sem_post(&shared->mutex);
    }
}

static void reindeer(void)
{
    sem_wait(&shared->mutex);
    if (++shared->reindeer == REINDEER)
        sem_post(&shared->wake);
    sem_post(&shared->mutex);
    sem_wait(&shared->harnessed);
}

static void elf(void)
{
    sem_wait(&shared->mutex);
    if (++shared->elves == GROUP) /* wrong: the group may be complete already */
        sem_post(&shared->wake);
    sem_post(&shared->mutex);
    sem_wait(&shared->helped);
}

static void start(void (*role)(void))
{
    const pid_t pid = fork();

    if (pid < 0) {
        perror("fork");
        exit(EXIT_FAILURE);
    }
    if (pid == 0) {
        role();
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
    sem_init(&shared->wake, 1, 0);
    sem_init(&shared->harnessed, 1, 0);
    sem_init(&shared->helped, 1, 0);

    for (int i = 0; i < REINDEER; i++)
        start(reindeer);
    for (int i = 0; i < ELVES; i++)
        start(elf);
    santa();
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
