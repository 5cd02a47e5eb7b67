/* futex(2), between processes: without FUTEX_PRIVATE_FLAG, which would never wake another one. */
#ifndef SHM_FUTEX_H
#define SHM_FUTEX_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#define FOREVER INT64_C(-1)

/* Sleep if the word holds `expected`, for at most `timeout` nanoseconds. It may return early, so
 * call it in a loop. Both return false, with errno set, only if the kernel refuses the call. */
bool futex_wait(atomic_int *word, int expected, int64_t timeout);
bool futex_wake(atomic_int *word, int count);

/* The same, but it returns how many it woke, or -1. */
int futex_wake_counted(atomic_int *word, int count);

#endif
