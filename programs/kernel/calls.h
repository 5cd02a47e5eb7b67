/* The kernel's calls: the tables of those that a program may import, and those that library/ and
 * machine/ make themselves. */
#ifndef PROGRAMS_KERNEL_CALLS_H
#define PROGRAMS_KERNEL_CALLS_H

#include "base/clock.h"
#include "programs/call.h"

// clang-format off
extern const struct call *const process_calls[], *const signal_calls[], *const thread_calls[],
    *const semaphore_calls[], *const mutex_calls[], *const rwlock_calls[],
    *const condition_calls[], *const descriptor_calls[], *const file_calls[],
    *const transfer_calls[], *const mapping_calls[], *const system_v_calls[],
    *const semop_calls[], *const message_calls[];

extern const struct call call_start, call_exit, call_waitpid, call_exec, call_crash,
    call_unmodelled, call_gettid, call_kill, call_sigsuspend, call_sigaction, call_handler_return,
    call_thread_create, call_thread_end, call_once_begin, call_once_end, call_stream_lock, call_stream_unlock,
    call_futex, call_sleep, call_clock, call_rand, call_malloc, call_block_size, call_free,
    call_open, call_close, call_fcntl, call_lseek, call_isatty, call_is_unwatched, call_write,
    call_write_buffer, call_read_buffer, call_access, call_loop, call_look;
// clang-format on

/* The arguments of call_crash. */
enum {
    CRASH_SIGNAL,
    CRASH_FORMAT,
    CRASH_OBJECT,
    CRASH_TEXT,
};

/* What the clock shows at the start: the first second of 2024. */
#define FIRST_TIME (1704067200 * SECOND)

/* How far a look at a clock that is finer than `time` moves it. */
#define FINE_TICK (100 * MILLISECOND)

/* Times are cut off at about 145 years, so that sums of them cannot overflow. */
#define LONGEST_TIME (INT64_MAX / 2)

static inline int64_t nanoseconds_of(const struct timespec *time)
{
    return time->tv_sec < 0                        ? 0
           : time->tv_sec >= LONGEST_TIME / SECOND ? LONGEST_TIME
                                                   : time->tv_sec * SECOND + time->tv_nsec % SECOND;
}

#endif
