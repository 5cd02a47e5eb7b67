/* Inserters and deleters take two locks in opposite orders.
 *
 * Searchers may use a list together, and with one inserter. Inserters exclude each other. A
 * deleter must be alone.
 *
 * Here a deleter also takes the inserters' mutex, to be on the safe side. It takes the list
 * first, and an inserter takes the mutex first. Each can get one, and wait for ever for the
 * other.
 *
 * Breaks: no-deadlock
 */
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

struct shared {
    pthread_rwlock_t list;
    sem_t inserter;
    atomic_int searching, inserting, deleting; /* only for the asserts */
};

static struct shared *shared;

static void search(int key)
{
    pthread_rwlock_rdlock(&shared->list);
    shared->searching++;
    printf("searching for %d\n", key);
    assert(shared->deleting == 0);
    shared->searching--;
    pthread_rwlock_unlock(&shared->list);
}

static void insert(int key)
{
    sem_wait(&shared->inserter);
    pthread_rwlock_rdlock(&shared->list);
    shared->inserting++;
    printf("inserting %d\n", key);
    assert(shared->inserting == 1 && shared->deleting == 0);
    shared->inserting--;
    pthread_rwlock_unlock(&shared->list);
    sem_post(&shared->inserter);
}

static void erase(int key)
{
    pthread_rwlock_wrlock(&shared->list);
    sem_wait(&shared->inserter); /* wrong: an inserter may have it, and be waiting for the list */
    shared->deleting++;
    printf("deleting %d\n", key);
    assert(shared->deleting == 1 && shared->searching == 0 && shared->inserting == 0);
    shared->deleting--;
    sem_post(&shared->inserter);
    pthread_rwlock_unlock(&shared->list);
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
    pthread_rwlockattr_t attributes;

    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        perror("mmap");
        return EXIT_FAILURE;
    }
    pthread_rwlockattr_init(&attributes);
    pthread_rwlockattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_rwlock_init(&shared->list, &attributes);
    sem_init(&shared->inserter, 1, 1);

    start(insert, 1);
    start(insert, 2);
    start(search, 1);
    start(erase, 2);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
