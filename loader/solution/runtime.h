/* What a user's compiled file calls in place of a few parts of the C library. */
#ifndef LOADER_SOLUTION_RUNTIME_H
#define LOADER_SOLUTION_RUNTIME_H

/* The linker's --wrap puts this before their names. */
#define WRAPPED "__wrap_"

/* Before the file is loaded. */
void runtime_setup(void);

#endif
