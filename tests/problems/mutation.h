/* Mutants: copies of a solution's source, each with one small mechanical change.
 *
 * The operators work on lines, so they rely on the layout that clang-format gives. What these
 * functions return lasts until the test ends. */
#ifndef TESTS_PROBLEMS_MUTATION_H
#define TESTS_PROBLEMS_MUTATION_H

#include <stddef.h>

enum {
    MAX_MUTANTS_PER_FILE = 512
};

struct mutant {
    /* "function operator: new line", with " #2" after a repeat. It has no line number, so edits
     * elsewhere in the file do not change it. */
    const char *name;
    const char *edit; /* the arguments with which sed makes the mutant, quoted for the shell */
    unsigned weight;  /* from 1 up: higher for the slips that students make most */
};

/* Fill in every mutant of this source, and return their number. */
size_t mutate(const char *source, struct mutant mutants[MAX_MUTANTS_PER_FILE]);

#endif
