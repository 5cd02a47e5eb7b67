#include "base/clock.h"

#include <errno.h>

int64_t clock_now(void)
{
    struct timespec now = {0};

    (void)clock_gettime(CLOCK_MONOTONIC, &now); /* cannot fail: Linux always has this clock */
    return now.tv_sec * SECOND + now.tv_nsec;
}

struct timespec clock_timespec(int64_t time)
{
    return (struct timespec){.tv_sec = time / SECOND, .tv_nsec = time % SECOND};
}

void clock_sleep(int64_t duration)
{
    const struct timespec until = clock_timespec(clock_now() + duration);

    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
        continue;
}
