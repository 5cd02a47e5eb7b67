/* run-problem new: print a problem's starter file. */
#include "cli/commands.h"
#include "cli/request.h"

enum status command_new(int argc, char **argv)
{
    const struct options options = {.command = "new",
                                    .operands = "PROBLEM",
                                    .about = "Print a starter file for your own solution."
                                             "\vTry:\n"
                                             "  run-problem new mutex > mine.c\n"
                                             "  run-problem check mutex --solution=mine.c"};
    const struct problem *problem = request_take_problem(&options, &argc, argv);
    struct error error = {0};

    options_parse(&options, argc, argv);

    const char *const starter = starter_text(problem->name, &error);
    if (!starter)
        die_of(&error);
    (void)fputs(starter, stdout); /* status_finish reports a failure */
    return STATUS_OK;
}
