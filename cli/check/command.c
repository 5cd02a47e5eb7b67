/* run-problem check: its options. */
#include "cli/check/check.h"
#include "cli/commands.h"
#include "procs/interrupt.h"

enum status command_check(int argc, char **argv)
{
    static struct check check;
    struct options options = {
        .command = "check",
        .operands = "PROBLEM",
        .about =
            "Try every schedule of a solution, and tell the shortest that breaks each property."
            "\vEach problem has options of its own: try 'run-problem check mutex --help'."};
    const struct problem *problem = request_take_problem(&options, &argc, argv);
    struct error error = {0};
    bool all = false;

    options.operands = NULL;
    options.about =
        "Try every schedule of a solution, and tell the shortest that breaks each property.";
    request_begin(&check.request, problem, "check", &options);
    request_offer_solution(&check.request, &options);
    check_offer_limits(&check, &options);
    options_add(&options, (struct option_row){"worst-bypass", NULL,
                                              "also tell the schedule that gives max-bypass",
                                              .flag = &check.worst_bypass});
    options_add(&options,
                (struct option_row){"all", NULL, "a table of every built-in solution, in Markdown",
                                    .flag = &all});
    options_parse(&options, argc, argv);

    if (!interrupt_catch(&error))
        die_of(&error);
    if (all)
        return check_all(&check);
    if (!check_perform(&check, &error))
        die_of(&error);
    if (check.request.json)
        json_print(check_json(&check));
    else
        check_say(&check);
    check_free(&check);
    return check.status;
}
