/* run-problem new: print a problem's starter file. */
#include "base/embedded.h"
#include "cli/commands.h"
#include "cli/request.h"
#include "loader/own.h"

const char *own_starter(const struct problem *problem, struct error *error)
{
    char path[128] = "";

    append(path, sizeof path, "problems/%s/starter.c", problem->name);

    const struct embedded_file *starter = embedded_find(path);
    if (!starter)
        error_invalid(error,
                      "%s has no protocol to write, and so takes no file of your own: "
                      "'run-problem list %s' shows its cases, and 'run-problem new mutex' is a "
                      "good start",
                      problem->name, problem->name);
    return starter ? starter->text : NULL;
}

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

    const char *const starter = own_starter(problem, &error);
    if (!starter)
        die_of(&error);
    (void)fputs(starter, stdout); /* status_finish reports a failure */
    return STATUS_OK;
}
