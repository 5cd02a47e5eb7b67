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

/* What the outputs need of each check. */
struct grade_needs {
    bool pages;
    bool every_answer; /* and not just the verdict */
};

struct grade_kind {
    /* Add its options, and say what the command takes. */
    void (*offer)(struct options *options, struct grading *grading);
    int (*parse)(const struct options *options, int argc, char **argv); /* as options_parse */

    /* Set the marks' request and criteria, and the functions that check a hand-in. It dies of a
     * mistake in the options. */
    struct grade_style (*plan)(struct grading *grading, struct grade_needs needs);
};

const struct grade_kind *grade_solutions(const struct problem *problem);
const struct grade_kind *grade_programs(void);

#endif
