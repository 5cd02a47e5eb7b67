/* Judging what a program printed, by --expect and --judge. */
#ifndef PROGRAMS_OUTPUTS_H
#define PROGRAMS_OUTPUTS_H

#include "programs/program.h"

/* A file that an option names, of at most 16 MB; or NULL. A zero follows its bytes. */
const char *read_whole_file(struct arena *arena, const char *option, const char *path, size_t *size,
                            struct error *error);

/* Sets *objection to why an output is not accepted, or to NULL. False if it could not be judged. */
bool output_judge(const struct program *program, const char *text, size_t size, struct arena *arena,
                  const char **objection, struct error *error);

#endif
