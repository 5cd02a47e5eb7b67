/* A futex is a queue of sleepers that the kernel keeps for a word of memory. FUTEX_WAIT sleeps only
 * if the word still holds the value that the caller expects. The check and the sleep are one step,
 * so a wake-up cannot slip between them. FUTEX_WAKE wakes up to a given number, and returns how
 * many it woke. Mutexes, semaphores and condition variables are built from these two.
 *
 * A private futex is looked up within one process, so it never finds a sleeper in another. */
#define LESSON lesson_futex
#include "lesson.h"

#include <limits.h>
#include <linux/futex.h>
#include <sys/syscall.h>

enum {
    SLEEPERS = 6
};

static long futex(int *word, int operation, int value)
{
    return syscall(SYS_futex, word, operation, value, NULL, NULL, 0);
}

/* Returns once the child is asleep on the word. */
static pid_t start_sleeper(int *word, int operation)
{
    const pid_t child = CHECK(fork());

    if (child == 0) {
        CHECK(futex(word, operation, *word));
        leave();
    }
    await_rest(child);
    return child;
}

static int count_asleep(const pid_t sleepers[], int count)
{
    int asleep = 0;

    for (int i = 0; i < count; i++)
        asleep += await_rest(sleepers[i]) == 'S';
    return asleep;
}

static void wait_on_changed_value(int *word)
{
    *word = 1;

    const long result = futex(word, FUTEX_WAIT, 0);
    printf("the word holds %d, and FUTEX_WAIT expects 0: it returns %ld at once, with %s\n", *word,
           result, error_name(errno));
}

static void wake_some(int *word)
{
    static const int limits[] = {1, 2, INT_MAX};
    pid_t sleepers[SLEEPERS];

    for (int i = 0; i < SLEEPERS; i++)
        sleepers[i] = start_sleeper(word, FUTEX_WAIT);
    printf("%d processes sleep on the word\n", count_asleep(sleepers, SLEEPERS));
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        const int woken = CHECK(futex(word, FUTEX_WAKE, limits[i]));

        printf("  FUTEX_WAKE for %d wakes %d, and leaves %d asleep\n", limits[i], woken,
               count_asleep(sleepers, SLEEPERS));
    }
    for (int i = 0; i < SLEEPERS; i++)
        reap(sleepers[i]);
}

static void wake_privately(int *word)
{
    const pid_t sleeper = start_sleeper(word, FUTEX_WAIT_PRIVATE);
    const int woken = CHECK(futex(word, FUTEX_WAKE_PRIVATE, 1));

    printf("another process sleeps on the same word, with FUTEX_WAIT_PRIVATE\n");
    printf("  FUTEX_WAKE_PRIVATE wakes %d, and leaves %d asleep\n", woken,
           count_asleep(&sleeper, 1));
    CHECK(kill(sleeper, SIGKILL));
    CHECK(waitpid(sleeper, NULL, 0));
}

int main(void)
{
    int *word = shared_region(sizeof *word);

    wait_on_changed_value(word);
    wake_some(word);
    wake_privately(word);
    return 0;
}
