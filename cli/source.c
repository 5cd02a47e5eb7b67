/* run-problem source: print one of the C files that the lab carries. */
#include "base/embedded.h"
#include "base/names.h"
#include "cli/commands.h"
#include "cli/request.h"
#include "problems/examples.h"
#include "problems/solution.h"

#include <assert.h>
#include <stdlib.h>

static enum status print_example(int argc, char **argv)
{
    const struct options options = {
        .command = "source example",
        .operands = "NAME",
        .about = "Print one of the plain POSIX programs that 'run-problem list examples' shows.",
        .most_operands = 1};

    if (options_parse(&options, argc, argv) == 0)
        die(STATUS_INVALID, "source example needs a name: 'run-problem list examples' shows them");

    json_t *list = describe_examples(), *examples = json_object_get(list, "examples");
    const char **names = must_allocate(json_array_size(examples) + 1, sizeof *names);

    for (size_t i = 0; i < json_array_size(examples); i++)
        names[i] = json_text_at(json_array_get(examples, i), "name");

    /* status_finish reports a failure to write. */
    (void)fputs(example_text(names[names_choose(argv[0], names, "example")]), stdout);
    free(names);
    json_decref(list);
    return STATUS_OK;
}

enum status command_source(int argc, char **argv)
{
    const struct options options = {
        .command = "source",
        .operands = "PROBLEM SOLUTION",
        .about = "Print the C file of a built-in solution, a lesson or an example.\vTry:\n"
                 "  run-problem source mutex peterson > mine.c\n"
                 "  run-problem source lesson zombie\n"
                 "  run-problem source example santa",
        .most_operands = 1};

    if (argc > 1 && names_match(argv[1], "example"))
        return print_example(argc - 1, argv + 1);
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
