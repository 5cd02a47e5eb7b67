/* All that differs between grading solutions and grading whole programs. */
#ifndef CLI_GRADE_KIND_H
#define CLI_GRADE_KIND_H

#include "cli/options.h"
#include "problems/problem.h"
#include "procs/grading.h"

/* What the options that a kind has offered have asked of the output. */
struct grade_style {
    bool json, quiet;
};

struct grade_kind {
    /* Add its options, and say what the command takes. */
    void (*offer)(struct options *options, struct grading *grading);

    /* Set the marks' request and criteria, and the functions that check a hand-in. It dies of a
     * mistake in the options. */
    struct grade_style (*plan)(struct grading *grading, bool for_pages);
};

const struct grade_kind *grade_solutions(const struct problem *problem);

#endif
