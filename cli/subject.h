/* What a command is about. Users name a problem, by the lab's name or a textbook's; or only a
 * solution, or a C file, which then names its problem. */
#ifndef CLI_SUBJECT_H
#define CLI_SUBJECT_H

#include "problems/problem.h"

/* The problem of this name, or NULL. */
const struct problem *subject_problem(const char *word);

/* The problem that a C file's lab descriptor names, or NULL if it has none or cannot be read. */
const struct problem *subject_of_file(const char *path, struct error *error);

struct subject {
    const char *word;              /* as it was typed; NULL if the arguments name nothing known */
    const struct problem *problem; /* NULL for a whole program: a C file with no descriptor */
};

/* The options are not known until the problem is, so a word after one may be its value. */
bool is_surely_operand(char *const argv[], int i);

/* Look through argv[1] onwards, up to any "--". Dies of a solution that several problems have. */
struct subject subject_find(int argc, char *const argv[]);

/* Die of a word that is none of `names` and no solution, offering the nearest of either. */
_Noreturn void subject_refuse(const char *word, const char *const names[], const char *what);

#endif
