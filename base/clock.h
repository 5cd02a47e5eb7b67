/* Time, in nanoseconds on the monotonic clock, which all processes share. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <stdint.h>
#include <time.h>

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)

int64_t clock_now(void);

/* Sleeps for the whole time, even if a signal or Ctrl-Z comes between. */
void clock_sleep(int64_t duration);

struct timespec clock_timespec(int64_t time);

#endif
