/* What a program asks about the machine: its processor time and its processors. A choice of
 * processors can only rule schedules out, so the search ignores it. */
#include "programs/kernel/calls.h"
#include "programs/library/library.h"

#include <errno.h>
#include <sched.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/times.h>

#define TICK (10 * MILLISECOND)

static void store(struct caller caller, void *to, const void *from, size_t size)
{
    announce(caller, to, size, ACCESS_WRITE);
    memcpy(to, from, size);
}

/* All the time that has passed counts as the program's own, as it does for `clock`. */
static int64_t time_used(struct caller caller)
{
    return CALL(caller, &call_clock, FINE_TICK) - FIRST_TIME;
}

static int our_getrusage(int who, struct rusage *result)
{
    const int64_t used = time_used(CALLER);
    const struct rusage usage = {.ru_utime = {used / SECOND, used % SECOND / MICROSECOND}};

    (void)who;
    store(CALLER, result, &usage, sizeof usage);
    return 0;
}

static clock_t our_times(struct tms *result)
{
    const struct tms usage = {.tms_utime = time_used(CALLER) / TICK};

    if (result)
        store(CALLER, result, &usage, sizeof usage);
    return usage.tms_utime;
}

/* A program that asks finds one processor, number 0, whichever it has chosen. */
static int our_getaffinity(long task, size_t size, cpu_set_t *set)
{
    (void)task;
    announce(CALLER, set, size, ACCESS_WRITE);
    CPU_ZERO_S(size, set);
    CPU_SET_S(0, size, set);
    return 0;
}

static int return_zero(void)
{
    return 0;
}

static int our_gethostname(char *name, size_t size)
{
    static const char host[] = "localhost";

    if (size < sizeof host)
        return library_fail(ENAMETOOLONG);
    store(CALLER, name, host, sizeof host);
    return 0;
}

// clang-format off
const struct call *const system_functions[] = {
    FUNCTION("getrusage", our_getrusage), FUNCTION("times", our_times),
    FUNCTION("sched_getaffinity", our_getaffinity),
    FUNCTION("pthread_getaffinity_np", our_getaffinity), FUNCTION("sched_setaffinity", return_zero),
    FUNCTION("pthread_setaffinity_np", return_zero),
    FUNCTION("pthread_attr_setaffinity_np", return_zero), FUNCTION("sched_getcpu", return_zero),
    FUNCTION("pthread_setname_np", return_zero), FUNCTION("gethostname", our_gethostname),
    NULL,
};
// clang-format on
