/* run-problem list: the problems, or one problem's solutions, options and properties. */
#include "views/list.h"
#include "base/names.h"
#include "cli/commands.h"
#include "cli/request.h"
#include "problems/describe.h"
#include "problems/examples.h"

enum status command_list(int argc, char **argv)
{
    struct options options = {.command = "list",
                              .operands = "[PROBLEM|examples]",
                              .about =
                                  "List the problems, or one problem's solutions, options and "
                                  "properties; or the plain POSIX programs that come with the lab.",
                              .most_operands = 1};
    bool json = false;

    options_add(&options, (struct option_row){"json", NULL, "one JSON object and nothing else",
                                              .flag = &json});

    const bool all = options_parse(&options, argc, argv) == 0;
    const bool examples = !all && names_match(argv[0], "examples");
    json_t *list = all        ? describe_problems()
                   : examples ? describe_examples()
                              : describe_problem(request_take_problem(
                                    &options, &(int){2}, (char *[]){"list", argv[0], NULL}));
    if (json)
        json_print(json_incref(list));
    else
        (all ? list_say_problems : examples ? list_say_examples : list_say_problem)(list);
    json_decref(list);
    return STATUS_OK;
}
