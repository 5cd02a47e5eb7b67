/* run-problem check */
#include "base/interrupt.h"
#include "cli/commands.h"
#include "cli/request.h"
#include "problems/ladder.h"
#include "problems/measures.h"
#include "problems/page-graph.h"
#include "problems/queues.h"
#include "problems/solution.h"
#include "views/html/report-page.h"
#include "views/report.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void check(struct request *request, const struct check_settings *settings,
                  struct report *report)
{
    const bool verdict_only = request->quiet && !request->json && !settings->for_page;
    struct error error = {0};

    if (!ladder_check(request, settings, report, &error) ||
        (!verdict_only && !(queues_compare(request, settings, report, &error) &&
                            measures_add(request, settings, report, &error))))
        die_of(&error);
}

static enum status check_one(struct request *request, const struct check_settings *settings,
                             struct page *page)
{
    struct report report = {0};
    struct error error = {0};

    check(request, settings, &report);
    if (page->path)
        page_graph_add(&report, request);

    /* The verdicts are still printed if the page cannot be written. */
    if (page->path && !page_write_check(page, &report, &error)) {
        complain("%s", error.message);
        report.verdict = STATUS_FAILED;
        report.error = error.message;
    }
    if (request->json)
        json_print(check_json(&report));
    else
        check_say(&report, request->quiet);

    const enum status verdict = report.verdict;
    report_free(&report);
    return verdict;
}

/* --all: every built-in solution that supports the sizes. */
static enum status check_all(const struct request *pattern, const struct check_settings *settings)
{
    const char **names = solution_names(pattern->problem);
    const bool on_terminal = isatty(STDOUT_FILENO);
    json_t *results = json_array();
    struct error refusal = {0};
    size_t rows = 0;
    bool measures_vary = false;

    if (pattern->require)
        die(STATUS_INVALID,
            "--all shows every property, and none decides its exit status: leave out --require");
    for (const char **name = names; *name && !interrupt_signal(); name++) {
        struct request request = *pattern;
        struct report report = {0};

        request.quiet = false;
        request.solution_argument = *name;
        if (!request_plan(&request, true, &refusal))
            continue; /* it does not support these sizes */
        check(&request, settings, &report);
        if (request.json)
            json_add(results, check_json(&report));
        else
            (on_terminal ? check_say_row : check_say_markdown_row)(&report, rows == 0);
        rows++;
        measures_vary |= report.search.rungs && report.sheet.measure_count > 0;
        (void)fflush(stdout); /* status_finish reports a failure */
        report_free(&report);
    }
    free(names);
    if (rows == 0 && !interrupt_signal())
        die_of(&refusal);
    if (pattern->json)
        json_print(json_pack("{s:O}", "results", results));
    else if (on_terminal)
        check_say_legend(measures_vary);
    json_decref(results);
    return STATUS_OK;
}

enum status command_check(int argc, char **argv)
{
    struct request request;
    struct check_settings settings = {0};
    struct options options = {
        .command = "check",
        .operands = "FILE.c [MORE.c...] [-- ARGUMENT...]\nPROBLEM [SOLUTION]",
        .about =
            "Try every schedule of a program or a solution, and show one that goes wrong."
            "\vFILE.c is your own program, with its main function, just as you wrote it. It "
            "may use fork, threads, semaphores, shared memory, pipes and signals. For its "
            "options, type 'run-problem check FILE.c --help'.\n\n"
            "A SOLUTION is a built-in name, or a file that you started with 'run-problem "
            "new'. Each PROBLEM has options of its own: try 'run-problem check mutex --help'."};
    const struct problem *problem = request_take_subject(&options, &argc, argv);
    struct error error = {0};
    struct page page = {0};
    bool all = false;

    options.about = "Try every schedule of a solution, and show the shortest that goes wrong.";
    request_begin(&request, problem, "check", &options);
    options_add(&options, page_option(&page));
    request_offer_limits(&settings, &options);
    options_add(&options, (struct option_row){"worst-bypass", NULL,
                                              "also tell the schedule that gives max-bypass",
                                              .flag = &settings.worst_bypass});
    if (strcmp(problem->name, "philosophers") == 0)
        options_add(&options,
                    (struct option_row){"most-waiting", NULL,
                                        "also tell the schedule that gives most-waiting-for-one",
                                        .flag = &settings.most_waiting});
    options_add(
        &options,
        (struct option_row){"all", NULL,
                            "a table of every built-in solution; in a file or a pipe, as Markdown",
                            .flag = &all});
    request_parse(&request, &options, argc, argv);

    if (all && page.path)
        die(STATUS_INVALID, "a page shows one solution: leave out --all, or --html");
    settings.for_page = page.path != NULL;
    request_prepare_page(&request, &page);
    if (!interrupt_catch(&error))
        die_of(&error);
    return all ? check_all(&request, &settings) : check_one(&request, &settings, &page);
}
