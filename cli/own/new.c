/* run-problem new: print a problem's starter file. */
#include "cli/commands.h"
#include "cli/embedded.h"
#include "cli/request.h"

#include <stdlib.h>

enum status command_new(int argc, char **argv)
{
    const struct options options = {.command = "new",
                                    .operands = "PROBLEM",
                                    .about = "Print a starter file for your own solution."
                                             "\vTry:\n"
                                             "  run-problem new mutex > mine.c\n"
                                             "  run-problem check mutex --solution=mine.c"};
    const struct problem *problem = request_take_problem(&options, &argc, argv);

    options_parse(&options, argc, argv);

    char *const path = must_format("problems/%s/starter.c", problem->name);
    const struct embedded_file *starter = embedded_find(path);
    free(path);
    if (!starter)
        die(STATUS_INVALID,
            "%s has no protocol to write: 'run-problem list %s' shows its cases, and "
            "'run-problem new mutex' is a good start",
            problem->name, problem->name);
    (void)fputs(starter->text, stdout); /* status_finish reports a failure */
    return STATUS_OK;
}
