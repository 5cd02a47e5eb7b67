/* Sleeps, the clock and random numbers. */
#include "base/random.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/learned.h"
#include "programs/kernel/queue.h"
#include "programs/kernel/random.h"

#include <stdlib.h>
#include <string.h>

/* A loop that sleeps, and never looks at the clock, must come back to the same state. So after so
 * many sleeps the clock stands still, and the next look finds that a long while has passed. */
#define MOST_UNSEEN_SLEEPS 32
#define LONG_WHILE (86400 * SECOND)

enum number_rule number_rule;

static void begin_sleep(struct thread *thread)
{
    timer_set(thread, thread->arguments[0]);
}

static long end_sleep(struct thread *thread, int choice)
{
    (void)choice;
    if (thread->arguments[0] > 0)
        step.flags |= STEP_SLEEPS;
    if (sleeps_move_clock && !world.trusts_sleep && thread->arguments[0] > 0 &&
        kernel->unseen_sleeps < MOST_UNSEEN_SLEEPS && kernel->clock < LONGEST_TIME / 2) {
        kernel->clock += thread->arguments[0] / 2 < LONGEST_TIME / 4 ? thread->arguments[0] : 0;
        kernel->unseen_sleeps++;
    }
    return 0;
}

static bool sleep_merges(const struct thread *thread)
{
    return thread->timer == 0;
}

/* It returns the time that is left. */
const struct call call_sleep = {"sleep",
                                "l",
                                CALL_EAGER | CALL_EINTR | CALL_CANCELS,
                                end_sleep,
                                is_never_ready,
                                .arrive = begin_sleep,
                                .merges = sleep_merges};

/* Each look moves the clock by a tick, so a loop that watches it ends. Sleeps move it only in a
 * program that looks twice: otherwise srand(time(NULL)) would give an endless one endless states.
 */
static long read_clock(struct thread *thread, int choice)
{
    (void)choice;
    step.flags |= STEP_READS_CLOCK;
    if (kernel->clock > 0)
        learn_stop((struct schedule_stop){.kind = STOP_CLOCK});
    if (kernel->unseen_sleeps == MOST_UNSEEN_SLEEPS && kernel->clock < LONGEST_TIME / 2)
        kernel->clock += LONG_WHILE;
    kernel->unseen_sleeps = 0;
    kernel->clock += world.trusts_sleep ? thread->arguments[0] / 100 : thread->arguments[0];
    return FIRST_TIME + kernel->clock;
}

const struct call call_clock = {"time", "l", CALL_EAGER | CALL_SETUP, .run = read_clock};

static size_t number_choices(const struct thread *thread, int choices[MAX_THREADS])
{
    static const int numbers[] = {TRIED_NUMBERS};
    uint64_t seed = (uint64_t)thread_number(thread) << 8 | thread->draws;

    if (number_rule == NUMBERS_ALL) {
        memcpy(choices, numbers, sizeof numbers);
        return COUNT_OF(numbers);
    }
    choices[0] = number_rule == NUMBERS_IN_SEQUENCE
                     ? random_between(&seed, 0, RAND_MAX)
                     : numbers[(thread_number(thread) + number_rule) % COUNT_OF(numbers)];
    return 1;
}

static long draw(struct thread *thread, int choice)
{
    if (number_rule == NUMBERS_IN_SEQUENCE)
        thread->draws++;
    step.flags |= STEP_DRAWS;
    return choice;
}

const struct call call_rand = {"rand", "", CALL_EAGER, draw, .choices = number_choices};
