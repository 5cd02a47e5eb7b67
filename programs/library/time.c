/* The many ways to sleep, to read the clock and to get a random number. Each comes down to one
 * call, in kernel/time.c. */
#include "base/clock.h"
#include "programs/kernel/calls.h"
#include "programs/library/library.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/time.h>

static unsigned our_sleep(unsigned seconds)
{
    return (unsigned)(CALL(CALLER, &call_sleep, seconds * SECOND) / SECOND);
}

static int our_usleep(unsigned microseconds)
{
    return CALL(CALLER, &call_sleep, microseconds * MICROSECOND) ? -1 : 0;
}

static int sleep_for(struct caller caller, const struct timespec *time, struct timespec *left)
{
    announce(caller, time, sizeof *time, ACCESS_READ);
    if (time->tv_sec < 0 || time->tv_nsec < 0 || time->tv_nsec >= SECOND)
        return library_fail(EINVAL);

    const int64_t rest = CALL(caller, &call_sleep, nanoseconds_of(time));
    if (rest && left) {
        announce(caller, left, sizeof *left, ACCESS_WRITE);
        *left = clock_timespec(rest);
    }
    return rest ? -1 : 0;
}

static int our_nanosleep(const struct timespec *time, struct timespec *left)
{
    return sleep_for(CALLER, time, left);
}

static int our_clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                               struct timespec *left)
{
    (void)clock;
    if (!(flags & TIMER_ABSTIME))
        return sleep_for(CALLER, time, left) == 0 ? 0 : self->error;
    announce(CALLER, time, sizeof *time, ACCESS_READ);

    const int64_t rest = nanoseconds_of(time) - CALL(CALLER, &call_clock, FINE_TICK);
    return CALL(CALLER, &call_sleep, rest > 0 ? rest : 0) ? EINTR : 0;
}

static int our_sched_yield(void)
{
    return (int)CALL(CALLER, &call_sleep, 0);
}

static time_t our_time(time_t *result)
{
    const time_t now = CALL(CALLER, &call_clock, SECOND) / SECOND;

    if (result) {
        announce(CALLER, result, sizeof *result, ACCESS_WRITE);
        *result = now;
    }
    return now;
}

static clock_t our_clock(void)
{
    return (CALL(CALLER, &call_clock, FINE_TICK) - FIRST_TIME) / MICROSECOND;
}

static int our_clock_gettime(clockid_t clock, struct timespec *result)
{
    const int64_t now = CALL(CALLER, &call_clock, FINE_TICK);

    if (clock < 0 || clock > CLOCK_TAI) /* all the others are one */
        return library_fail(EINVAL);
    announce(CALLER, result, sizeof *result, ACCESS_WRITE);
    *result = clock_timespec(now);
    return 0;
}

static int our_gettimeofday(struct timeval *result)
{
    const int64_t now = CALL(CALLER, &call_clock, FINE_TICK);

    announce(CALLER, result, sizeof *result, ACCESS_WRITE);
    *result = (struct timeval){now / SECOND, now % SECOND / MICROSECOND};
    return 0;
}

/* Local time is UTC, so that a verdict does not depend on where it is reached. */
static struct tm *make_date(struct caller caller, const time_t *time, struct tm *date)
{
    announce(caller, time, sizeof *time, ACCESS_READ);
    announce(caller, date ? date : &library->date, sizeof *date,
             ACCESS_WRITE | (date ? 0 : ACCESS_QUIET));
    return gmtime_r(time, date ? date : &library->date);
}

static char *make_text(struct caller caller, const struct tm *date, char *text)
{
    announce(caller, text ? text : library->date_text, DATE_TEXT_SIZE,
             ACCESS_WRITE | (text ? 0 : ACCESS_QUIET));
    return asctime_r(date, text ? text : library->date_text);
}

static struct tm *our_gmtime(const time_t *time)
{
    return make_date(CALLER, time, NULL);
}

static struct tm *our_gmtime_r(const time_t *time, struct tm *date)
{
    return make_date(CALLER, time, date);
}

static char *our_asctime(const struct tm *date)
{
    return make_text(CALLER, date, NULL);
}

static char *our_asctime_r(const struct tm *date, char *text)
{
    return make_text(CALLER, date, text);
}

static char *our_ctime(const time_t *time)
{
    return make_text(CALLER, make_date(CALLER, time, NULL), NULL);
}

static char *our_ctime_r(const time_t *time, char *text)
{
    return make_text(CALLER, make_date(CALLER, time, &(struct tm){0}), text);
}

static time_t our_mktime(struct tm *date)
{
    announce(CALLER, date, sizeof *date, ACCESS_WRITE);
    return timegm(date);
}

static long our_rand(void)
{
    return CALL(CALLER, &call_rand, 0);
}

static double our_drand48(void)
{
    return (double)CALL(CALLER, &call_rand, 0) / (RAND_MAX + 1.0);
}

/* The numbers are the lab's to choose. */
static void our_srand(void)
{
}

// clang-format off
const struct call *const time_functions[] = {
    FUNCTION("sleep", our_sleep), FUNCTION("usleep", our_usleep),
    FUNCTION("nanosleep", our_nanosleep), FUNCTION("sched_yield", our_sched_yield),
    FUNCTION("pthread_yield", our_sched_yield), FUNCTION("time", our_time),
    FUNCTION("clock", our_clock), FUNCTION("clock_gettime", our_clock_gettime),
    FUNCTION("gettimeofday", our_gettimeofday), FUNCTION("gmtime", our_gmtime),
    FUNCTION("localtime", our_gmtime), FUNCTION("gmtime_r", our_gmtime_r),
    FUNCTION("localtime_r", our_gmtime_r), FUNCTION("asctime", our_asctime),
    FUNCTION("ctime", our_ctime), PLAIN(strftime, "wnsp"),
    FUNCTION("ctime_r", our_ctime_r), FUNCTION("asctime_r", our_asctime_r),
    FUNCTION("mktime", our_mktime), FUNCTION("clock_nanosleep", our_clock_nanosleep),
    FUNCTION("rand", our_rand), FUNCTION("random", our_rand), FUNCTION("rand_r", our_rand),
    FUNCTION("lrand48", our_rand), FUNCTION("drand48", our_drand48), FUNCTION("srand", our_srand),
    FUNCTION("srandom", our_srand), FUNCTION("srand48", our_srand),
    NULL,
};
// clang-format on
