/* run-problem source: print one of the C files that the lab carries. */
#include "base/embedded.h"
#include "base/names.h"
#include "cli/commands.h"
#include "cli/request.h"
#include "problems/solution.h"

#include <assert.h>
#include <stdlib.h>

enum status command_source(int argc, char **argv)
{
    const struct options options = {
        .command = "source",
        .operands = "PROBLEM SOLUTION",
        .about = "Print the C file of a built-in solution, or of a lesson.\vTry:\n"
                 "  run-problem source mutex peterson > mine.c\n"
                 "  run-problem source lesson zombie",
        .most_operands = 1};

    if (argc > 1 && names_match(argv[1], "lesson")) {
        argv[1] = "--source";
        return command_lesson(argc, argv);
    }

    const struct problem *problem = request_take_subject(&options, &argc, argv);
    const char *typed = options_parse(&options, argc, argv) ? argv[0] : problem->default_solution;
    const char **names = solution_names(problem);
    const char *name = names[names_choose(typed, names, "built-in solution")];
    const struct embedded_file *file = embedded_find(problem_solution(problem, name)->file);

    free(names);
    assert(file);
    (void)fputs(file->text, stdout); /* status_finish reports a failure */
    return STATUS_OK;
}
