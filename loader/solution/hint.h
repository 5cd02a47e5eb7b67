/* What a compiler's complaint may mean in the lab's terms. */
#ifndef LOADER_SOLUTION_HINT_H
#define LOADER_SOLUTION_HINT_H

#include "loader/file.h"

/* Add a sentence about the first error in the compiler's `words` to `message`, if there is one to
 * add. */
void hint_append(char *message, size_t size, const struct source_file *file, const char *words);

#endif
