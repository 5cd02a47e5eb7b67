#include "cli/request.h"

#include "base/status.h"
#include "cli/subject.h"
#include "views/progress.h"

#include <string.h>
#include <unistd.h>

enum {
    MAX_PROBLEMS = 64
};

static char helps[MAX_SIZES + 1][160];
static const char *const memories[] = {"sc", "tso", NULL};

const struct problem *request_take_problem(const struct options *options, int *argc, char **argv)
{
    const char *names[MAX_PROBLEMS + 1] = {0};
    char all[512] = "";

    for (size_t p = 0; problems[p] && p < MAX_PROBLEMS; p++) {
        names[p] = problems[p]->name;
        append(all, sizeof all, "%s%s", p ? ", " : "", names[p]);
    }
    for (int i = 1; i < *argc; i++) {
        const struct problem *problem = subject_problem(argv[i]);

        if (!problem && !is_surely_operand(argv, i))
            continue;
        if (!problem)
            subject_refuse(argv[i], names, "problem");
        memmove(&argv[i], &argv[i + 1], (size_t)(--*argc - i + 1) * sizeof *argv);
        return problem;
    }
    for (int i = 1; i < *argc; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0 ||
            strcmp(argv[i], "--version") == 0 || strcmp(argv[i], "-V") == 0)
            options_parse(options, 2, &argv[i - 1]);
    die(STATUS_INVALID, "%s needs a problem: one of %s", argv[0], all);
}

const struct problem *request_take_subject(const struct options *options, int *argc, char **argv)
{
    const struct subject subject = subject_find(*argc, argv);

    if (subject.problem && !subject_problem(subject.word))
        return subject.problem;
    return request_take_problem(options, argc, argv);
}

static void offer_size(struct request *request, size_t i, bool scheduled, struct options *options)
{
    const struct size_option *size = &request->problem->options[i];
    const int usual = scheduled ? size->for_check : size->for_run;
    char *const help = helps[i];

    append(help, sizeof helps[i], "%s: %d to %d", size->help, size->least, size->most);
    if (usual != UNSET)
        append(help, sizeof helps[i], " (default %d)", usual);
    options_add(options, (struct option_row){size->name, "N", help, .integer = &request->sizes[i],
                                             .least = size->least, .most = size->most,
                                             .too_few = size->too_few});
}

void request_begin(struct request *request, const struct problem *problem, const char *verb,
                   struct options *options)
{
    static char command[64];

    *request = (struct request){.problem = problem,
                                .progress = progress_draw,
                                .solution_argument = problem->default_solution,
                                .rules.buffer = DEFAULT_STORE_BUFFER};
    append(command, sizeof command, "%s%s%s", verb ? verb : "", verb ? " " : "", problem->name);
    options->command = command;
    for (size_t i = 0; i < MAX_SIZES; i++)
        request->sizes[i] = UNSET;

    options_add(options, (struct option_row){.help = "Sizes:"});
    for (size_t i = 0; i < problem->option_count; i++)
        offer_size(request, i, verb != NULL, options);

    options_add(options,
                (struct option_row){
                    .help = "The machine (all but --memory are for schedules, not free runs):"});
    options_add(options,
                (struct option_row){"memory", "sc|tso", "tso: total store order, as on x86",
                                    .choice = &request->memory, .choices = memories});
    options_add(options, (struct option_row){"queues", "weak|fifo|any-waiter",
                                             "which waiter goes next (default weak)",
                                             .choice = &request->queues, .choices = queues_names});
    options_add(options, (struct option_row){"spurious", NULL,
                                             "a condition wait may return without a signal",
                                             .flag = &request->rules.spurious});
    options_add(options, (struct option_row){
                             "store-buffer", "N",
                             "under tso, the stores that a process can hold back (default 4)",
                             .integer = &request->rules.buffer, .least = 1, .most = MAX_BUFFERED});

    options_add(options, (struct option_row){.help = "What is judged, and what is shown:"});
    options_add(options,
                (struct option_row){"require", "P,Q", "the properties that decide the exit status",
                                    .text = &request->require});
    options_add(options,
                (struct option_row){"quiet", NULL,
                                    verb ? "the result alone, in one line" : "the summary alone",
                                    .flag = &request->quiet});
    options_add(options, (struct option_row){"json", NULL, "one JSON object and nothing else",
                                             .flag = &request->json});
}

void request_parse(struct request *request, struct options *options, int argc, char **argv)
{
    const bool takes_files = starter_text(request->problem->name, &(struct error){0}) != NULL;
    char *const help = helps[MAX_SIZES];
    bool given = false;

    append(help, sizeof helps[MAX_SIZES],
           "a solution that 'run-problem list %s' shows (default %s)%s", request->problem->name,
           request->problem->default_solution, takes_files ? ", or your own file" : "");
    options_add(options, (struct option_row){"solution", takes_files ? "NAME|FILE.c" : "NAME", help,
                                             .text = &request->solution_argument, .given = &given});
    options->operands = takes_files ? "[SOLUTION|FILE.c]" : "[SOLUTION]";
    options->most_operands = 1;
    if (options_parse(options, argc, argv) == 0)
        return;

    /* A size without its option, or an option whose dashes a word processor has changed. */
    const bool is_slip = !argv[0][strspn(argv[0], "0123456789")] || strspn(argv[0], "–—−") >= 3;
    if (given || (is_slip && access(argv[0], F_OK) != 0))
        options_refuse(options, argv[0]);
    request->solution_argument = argv[0];
}

void request_offer_limits(struct check_settings *settings, struct options *options)
{
    static const char *const reductions[] = {"auto", "none", NULL};

    options_add(options,
                (struct option_row){"reduce", "auto|none",
                                    "none searches without symmetry or partial order",
                                    .choice = &settings->unreduced, .choices = reductions});
    options_add(options,
                (struct option_row){"max-states", "N",
                                    "where to give up (default: before memory runs out)",
                                    .big = &settings->max_states, .least = 1, .most = LLONG_MAX});
}

void request_prepare_page(const struct request *request, struct page *page)
{
    page_prepare(page);
    if (page->path && access(request->solution_argument, F_OK) == 0)
        page_spare(page, "--solution", request->solution_argument);
}
