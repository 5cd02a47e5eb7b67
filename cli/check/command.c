/* run-problem check: its options. */
#include "base/interrupt.h"
#include "cli/check/check.h"
#include "cli/commands.h"
#include "views/html/problem-pages.h"

/* The verdicts are still printed if the page cannot be written. */
static void report(struct check *check, struct page *page)
{
    struct error error = {0};

    if (page->path && !page_write_check(page, check, &error)) {
        complain("%s", error.message);
        check->status = STATUS_FAILED;
    }
    if (!check->request.json) {
        check_say(check);
        return;
    }

    json_t *json = check_json(check);
    if (error.kind != ERROR_NONE)
        json_put(json, "error", json_text(error.message));
    json_print(json);
}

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
    struct page page = {0};
    bool all = false;

    options.operands = NULL;
    options.about =
        "Try every schedule of a solution, and tell the shortest that breaks each property.";
    request_begin(&check.request, problem, "check", &options);
    request_offer_solution(&check.request, &options);
    options_add(&options, page_option(&page));
    check_offer_limits(&check, &options);
    options_add(&options, (struct option_row){"worst-bypass", NULL,
                                              "also tell the schedule that gives max-bypass",
                                              .flag = &check.worst_bypass});
    options_add(&options,
                (struct option_row){"all", NULL, "a table of every built-in solution, in Markdown",
                                    .flag = &all});
    options_parse(&options, argc, argv);

    if (all && page.path)
        die(STATUS_INVALID, "a page shows one solution: leave out --all, or --html");
    page_prepare_for(&page, &check.request);
    if (!interrupt_catch(&error))
        die_of(&error);
    if (all)
        return check_all(&check);
    if (!check_perform(&check, &error))
        die_of(&error);
    report(&check, &page);
    check_free(&check);
    return check.status;
}
