/* Which numbers rand gives in a search. */
#ifndef PROGRAMS_KERNEL_RANDOM_H
#define PROGRAMS_KERNEL_RANDOM_H

/* The last leaves the largest remainder for most divisors. */
#define TRIED_NUMBERS 0, 1, 2, 2126123999

enum number_rule {
    /* Each thread gets one of those every time. From one of these rules to the next, each thread
     * moves on to the next number. */
    NUMBERS_FIXED,
    NUMBERS_LAST_FIXED = 3,

    NUMBERS_IN_SEQUENCE, /* each thread has a pseudo-random sequence of its own */
    NUMBERS_ALL,         /* each call may give any of the four */
};

extern enum number_rule number_rule;

#endif
