/* The command line of a whole program, for check, grade and a run. */
#ifndef CLI_PROGRAM_OPTIONS_H
#define CLI_PROGRAM_OPTIONS_H

#include "cli/options.h"
#include "programs/program.h"

/* Add the rows that every such command has; and with `searches`, those of a check. */
void program_offer(struct program *program, struct options *options, bool searches);

/* As options_parse. It first takes the compiler's flags, and what follows "--", for the program. */
int program_parse(struct program *program, const struct options *options, int argc, char **argv);

#endif
