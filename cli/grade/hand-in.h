/* A hand-in as a program: one C file, or a folder of them. */
#ifndef CLI_GRADE_HAND_IN_H
#define CLI_GRADE_HAND_IN_H

#include "programs/program.h"

/* Give a program, which has the teacher's options, the files of a hand-in. Where a folder has a
 * file that --with or --exec names, that one is used. All its other C files make the main
 * executable, except those that another includes. The texts stay in the arena. */
bool hand_in_read(const char *path, struct program *program, struct arena *arena,
                  struct error *error);

#endif
