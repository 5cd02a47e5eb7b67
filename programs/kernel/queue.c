#include "programs/kernel/queue.h"

#include "programs/kernel/calls.h"
#include "programs/kernel/learned.h"

#include <errno.h>
#include <string.h>

long queue_join(struct thread *thread, use_key key, enum call_phase phase)
{
    thread->place = 0;
    FOR_THREADS(other)
        if (other->queue == key && world.queues == QUEUES_FIFO)
            thread->place++;
    thread->queue = key;
    thread->phase = (uint8_t)phase;
    return call_stay();
}

void queue_leave(struct thread *thread, enum call_phase phase)
{
    FOR_THREADS(other)
        if (thread->queue && other->queue == thread->queue && other->place > thread->place)
            other->place--;
    thread->queue = 0;
    thread->place = 0;
    thread->phase = (uint8_t)phase;
}

size_t queue_choices(use_key key, int choices[MAX_THREADS])
{
    size_t count = 0;

    FOR_THREADS(each)
        if (each->queue == key && each->place == 0)
            choices[count++] = thread_number(each);
    return count;
}

struct thread *queue_pick(use_key key, int choice)
{
    int choices[MAX_THREADS];

    if (choice >= 0)
        return &kernel->threads[choice];
    return queue_choices(key, choices) > 0 ? &kernel->threads[choices[0]] : NULL;
}

int queue_wake_all(use_key key)
{
    int count = 0;

    FOR_THREADS(each) {
        if (each->queue == key) {
            queue_leave(each, PHASE_WOKEN);
            count++;
        }
    }
    return count;
}

bool is_awake(const struct thread *thread)
{
    return thread->phase != PHASE_ASLEEP;
}

bool is_never_ready(const struct thread *thread)
{
    (void)thread;
    return false;
}

bool lock_is_ready(const struct thread *thread, bool is_free)
{
    return thread->phase == PHASE_GRANTED ||
           (thread->phase != PHASE_QUEUED && (is_free || world.queues != QUEUES_WEAK));
}

long lock_wait(struct thread *thread, use_key key)
{
    step_remark("has to wait", 0);
    if (world.queues != QUEUES_WEAK)
        return queue_join(thread, key, PHASE_QUEUED);
    thread->phase = PHASE_WOKEN;
    return call_stay();
}

void lock_note_taken(struct thread *thread, use_key key)
{
    if (key_is(key, IS_NO_LOCK))
        return;
    for (size_t i = 0; i < MAX_HELD; i++) {
        if (!thread->held[i]) {
            thread->held[i] = key;
            return;
        }
    }
    thread->has_unnoted_locks |= (key & KEY_SHARED_HOLD) != 0;
}

static size_t place_among_held(const struct thread *thread, use_key key)
{
    size_t i = 0;

    while (i < MAX_HELD && (thread->held[i] & ~KEY_SHARED_HOLD) != key)
        i++;
    return i;
}

bool lock_is_noted(const struct thread *thread, use_key key)
{
    return place_among_held(thread, key) < MAX_HELD;
}

void lock_note_given(struct thread *thread, use_key key)
{
    const size_t place = place_among_held(thread, key);

    if (place < MAX_HELD) {
        memmove(&thread->held[place], &thread->held[place + 1],
                (MAX_HELD - 1 - place) * sizeof key);
        thread->held[MAX_HELD - 1] = 0;
        return;
    }
    learn_key(key, IS_NO_LOCK);
    lock_note_reset(key);
}

void lock_note_reset(use_key key)
{
    FOR_THREADS(other) {
        for (size_t i = 0; i < MAX_HELD; i++) {
            if (other->held[i] == key) {
                other->held[i] = 0;
                learn_key(key, IS_NO_LOCK);
            }
        }
    }
}

void timer_set(struct thread *thread, int64_t duration)
{
    thread->is_timed = true;
    thread->timer = world.trusts_sleep && duration > 0 ? duration : 0;
}

static int64_t time_until(long timespec)
{
    return nanoseconds_of(as_pointer(timespec)) - FIRST_TIME - kernel->clock;
}

static bool is_time(long timespec)
{
    return timespec && (uint64_t)((const struct timespec *)as_pointer(timespec))->tv_nsec < SECOND;
}

void timer_set_deadline(struct thread *thread, long timespec)
{
    timer_set(thread, is_time(timespec) ? time_until(timespec) : 0);
}

int clock_reach(long timespec)
{
    if (!is_time(timespec))
        return EINVAL;
    if (sleeps_move_clock && time_until(timespec) > 0)
        kernel->clock += time_until(timespec);
    return ETIMEDOUT;
}
