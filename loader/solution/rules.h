/* What a user's file may call. The explorer sees only shared operations, so anything else that
 * waits, remembers or varies would make its verdicts wrong. */
#ifndef LOADER_SOLUTION_RULES_H
#define LOADER_SOLUTION_RULES_H

#include "loader/file.h"
#include "loader/object.h"

struct rule {
    const char *names; /* shell patterns, with spaces between */
    const char *cause, *cure;
};

/* The rule that forbids a function by name, or NULL. */
const struct rule *rule_against(const char *name);

/* Whether it calls something that silence.h takes away. */
bool rules_prints(const struct object_file *object);

/* Whether it is safe to load, and calls nothing that a solution may not. One that prints should be
 * judged by its silent build. */
bool rules_allow(const struct object_file *object, const struct source_file *file,
                 const char *problem, struct error *error);

/* Once it is known to be for this problem: whether it reports the events that it should. */
bool rules_allow_hooks(const struct object_file *object, const struct source_file *file,
                       const char *problem, struct error *error);

#endif
