/* Random numbers. */
#ifndef PROGRAMS_KERNEL_RANDOM_H
#define PROGRAMS_KERNEL_RANDOM_H

#include <stdbool.h>

/* The numbers that a search tries. The last leaves the largest remainder for most divisors. */
#define TRIED_NUMBERS 0, 1, 2, 2126123999

/* Unless this is set, each thread gets those numbers in turn. */
extern bool tries_every_number;

#endif
