/* The plain POSIX programs in examples/, which the lab carries as text.
 *
 * Each describes itself in its opening comment. The first line is its summary. A line "Breaks:"
 * names the properties that a wrong one breaks, and a line "Arguments:" any words that its check
 * needs after the file's name. Both feed `list` and the tests, and never a verdict. */
#ifndef PROBLEMS_EXAMPLES_H
#define PROBLEMS_EXAMPLES_H

#include "base/json.h"

/* As `list examples --json` gives them. */
json_t *describe_examples(void);

/* The text of the example that has exactly this name, or NULL. */
const char *example_text(const char *name);

#endif
