/* A normal mutex checks nothing. Locking it twice blocks for ever, and POSIX leaves an unlock by
 * another undefined. An error-checking mutex knows its owner and refuses both. A recursive one
 * counts its owner's locks, and needs as many unlocks.
 *
 * Only a robust mutex survives its holder's death. The next to lock it gets the mutex with
 * EOWNERDEAD, and must repair the data and call pthread_mutex_consistent. If it just unlocks,
 * nobody can ever lock that mutex again. */
#define LESSON lesson_mutex_kinds
#include "lesson.h"

#include <pthread.h>

struct kind {
    const char *name;
    int type, robustness;
};

static const struct kind kinds[] = {
    {"normal", PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_STALLED},
    {"error-checking", PTHREAD_MUTEX_ERRORCHECK, PTHREAD_MUTEX_STALLED},
    {"recursive", PTHREAD_MUTEX_RECURSIVE, PTHREAD_MUTEX_STALLED},
    {"robust", PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_ROBUST},
};

static pthread_mutex_t *new_mutex(const struct kind *kind)
{
    pthread_mutex_t *mutex = shared_region(sizeof(pthread_mutex_t));
    pthread_mutexattr_t attributes;

    CHECK_ZERO(pthread_mutexattr_init(&attributes));
    CHECK_ZERO(pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED));
    CHECK_ZERO(pthread_mutexattr_settype(&attributes, kind->type));
    CHECK_ZERO(pthread_mutexattr_setrobust(&attributes, kind->robustness));
    CHECK_ZERO(pthread_mutex_init(mutex, &attributes));
    CHECK_ZERO(pthread_mutexattr_destroy(&attributes));
    return mutex;
}

/* Make a call in a child, which may block for ever, and say what came of it. */
static const char *attempt(int (*call)(pthread_mutex_t *), pthread_mutex_t *mutex)
{
    int status;
    const pid_t child = CHECK(fork());

    if (child == 0)
        _exit(call(mutex));
    if (await_rest(child) == 'S')
        CHECK(kill(child, SIGKILL));
    CHECK(waitpid(child, &status, 0));
    return WIFEXITED(status) ? error_name(WEXITSTATUS(status)) : "blocks";
}

static int lock_twice(pthread_mutex_t *mutex)
{
    CHECK_ZERO(pthread_mutex_lock(mutex));
    return pthread_mutex_lock(mutex);
}

static pthread_mutex_t *held_by_us(const struct kind *kind)
{
    pthread_mutex_t *mutex = new_mutex(kind);

    CHECK_ZERO(pthread_mutex_lock(mutex));
    return mutex;
}

static pthread_mutex_t *held_by_the_dead(const struct kind *kind)
{
    pthread_mutex_t *mutex = new_mutex(kind);

    attempt(pthread_mutex_lock, mutex); /* the child exits with the mutex locked */
    return mutex;
}

static void recover(const struct kind *robust, bool repair)
{
    pthread_mutex_t *mutex = held_by_the_dead(robust);
    const int result = pthread_mutex_lock(mutex);

    if (repair)
        CHECK_ZERO(pthread_mutex_consistent(mutex));
    CHECK_ZERO(pthread_mutex_unlock(mutex));
    printf("%s, %sunlock, and the next lock: %s\n", error_name(result),
           repair ? "pthread_mutex_consistent, " : "", attempt(pthread_mutex_lock, mutex));
}

int main(void)
{
    const size_t count = sizeof kinds / sizeof *kinds;

    printf("%-16s%-14s%-21s%s\n", "kind", "locked twice", "unlocked by another", "holder dead");
    for (const struct kind *kind = kinds; kind < kinds + count; kind++) {
        const char *twice = attempt(lock_twice, new_mutex(kind));
        const char *foreign = attempt(pthread_mutex_unlock, held_by_us(kind));
        const char *dead = attempt(pthread_mutex_lock, held_by_the_dead(kind));

        printf("%-16s%-14s%-21s%s\n", kind->name, twice, foreign, dead);
    }
    printf("\n");
    recover(&kinds[count - 1], true);
    recover(&kinds[count - 1], false);
    return 0;
}
