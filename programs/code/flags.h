/* How a whole program is compiled. */
#ifndef PROGRAMS_CODE_FLAGS_H
#define PROGRAMS_CODE_FLAGS_H

#include "loader/file.h"

/* As `compile`. The user's flags end with NULL. */
int program_compile(const struct source_file files[], size_t count, const char *const user_flags[],
                    struct error *error);

#endif
