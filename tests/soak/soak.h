/* How much of the soak this process does. With nothing in the environment, it is the quick slice
 * that `make check` runs. */
#ifndef TESTS_SOAK_SOAK_H
#define TESTS_SOAK_SOAK_H

#include "tests/support/suite.h"

#include <stdlib.h>

static inline int setting(const char *name, int usual)
{
    const char *text = getenv(name);

    return text && *text ? (int)strtol(text, NULL, 10) : usual;
}

/* The cases are numbered from 1, and dealt out to lanes that run side by side. */
static inline int first_case(void)
{
    return 1 + setting("LAB_SOAK_LANE", 0);
}

static inline int next_case(int number)
{
    return number + setting("LAB_SOAK_LANES", 1);
}

/* A hang still fails, but a long test has longer. */
static inline void allow_time(TCase *tests, int cases)
{
    tcase_set_timeout(tests, 120 + 2.0 * cases);
}

#endif
