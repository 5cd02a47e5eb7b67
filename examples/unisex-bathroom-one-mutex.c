/* One mutex guards the counts of both groups.
 *
 * Women and men must never be in the bathroom together, and it has only so many places.
 *
 * Here both groups use the same mutex. The first man keeps it while he waits for the room. The
 * women inside need it in order to leave.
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

#define WOMEN 3
#define MEN 1
#define PLACES 2

enum {
    WOMAN,
    MAN
};

struct shared {
    sem_t room, places;
    sem_t mutex;
    int count[2];         /* guarded by the mutex */
    atomic_int inside[2]; /* only for the asserts */
};

static struct shared *shared;

static void person(int group)
{
    sem_wait(&shared->mutex);
    if (++shared->count[group] == 1)
        sem_wait(&shared->room); /* wrong: the other group cannot leave without the mutex */
    sem_post(&shared->mutex);

    sem_wait(&shared->places);
    const int together = ++shared->inside[group];
    assert(together <= PLACES);
    assert(shared->inside[1 - group] == 0);
    shared->inside[group]--;
    sem_post(&shared->places);

    sem_wait(&shared->mutex);
    if (--shared->count[group] == 0)
        sem_post(&shared->room);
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
    sem_init(&shared->room, 1, 1);
    sem_init(&shared->places, 1, PLACES);
    sem_init(&shared->mutex, 1, 1);

    for (int i = 0; i < WOMEN + MEN; i++)
        start(person, i < WOMEN ? WOMAN : MAN);
    while (wait(NULL) > 0)
        continue;
    puts("everybody has had a turn");
    return EXIT_SUCCESS;
}
