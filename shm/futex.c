#include "shm/futex.h"

#include "base/clock.h"

#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

bool futex_wait(atomic_int *word, int expected, int64_t timeout)
{
    const struct timespec limit = clock_timespec(timeout);

    if (syscall(SYS_futex, word, FUTEX_WAIT, expected, timeout < 0 ? NULL : &limit, NULL, 0) == 0)
        return true;
    return errno == EAGAIN || errno == EINTR || errno == ETIMEDOUT;
}

int futex_wake_counted(atomic_int *word, int count)
{
    return (int)syscall(SYS_futex, word, FUTEX_WAKE, count, NULL, NULL, 0);
}

bool futex_wake(atomic_int *word, int count)
{
    return futex_wake_counted(word, count) >= 0;
}
