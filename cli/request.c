#include "cli/request.h"

#include "base/names.h"
#include "base/status.h"
#include "base/text.h"
#include "cli/solution.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_PROBLEMS = 64
};

static const char *const memories[] = {"sc", "tso", NULL};
static const char *const queue_kinds[] = {"weak", "fifo", NULL};

const struct problem *request_take_problem(const struct options *options, int *argc, char **argv)
{
    const char *names[MAX_PROBLEMS + 1] = {0};
    char all[512] = "";

    for (size_t p = 0; problems[p] && p < MAX_PROBLEMS; p++) {
        names[p] = problems[p]->name;
        append(all, sizeof all, "%s%s", p ? ", " : "", names[p]);
    }
    for (int i = 1; i < *argc; i++) {
        /* A word after an option may be that option's value. */
        const bool may_be_value = i > 1 && argv[i - 1][0] == '-' && !strchr(argv[i - 1], '=');
        size_t p = 0;

        while (names[p] && !names_match(argv[i], names[p]))
            p++;
        if (!names[p] && (argv[i][0] == '-' || may_be_value))
            continue;
        p = names_choose(argv[i], names, "problem");
        memmove(&argv[i], &argv[i + 1], (size_t)(--*argc - i + 1) * sizeof *argv);
        return problems[p];
    }
    for (int i = 1; i < *argc; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0 ||
            strcmp(argv[i], "--version") == 0 || strcmp(argv[i], "-V") == 0)
            options_parse(options, 2, &argv[i - 1]);
    die(STATUS_INVALID, "%s needs a problem: one of %s", argv[0], all);
}

static void offer_size(struct request *request, size_t i, bool scheduled, struct options *options)
{
    const struct size_option *size = &request->problem->options[i];
    const int usual = scheduled ? size->for_check : size->for_run;
    char *const help = request->help[i];

    append(help, sizeof request->help[i], "%s: %d to %d", size->help, size->least, size->most);
    if (usual != UNSET)
        append(help, sizeof request->help[i], " (default %d)", usual);
    options_add(options, (struct option_row){size->name, "N", help, .integer = &request->sizes[i],
                                             .least = size->least, .most = size->most,
                                             .too_few = size->too_few});
}

void request_begin(struct request *request, const struct problem *problem, const char *verb,
                   struct options *options)
{
    *request = (struct request){.problem = problem,
                                .solution_argument = problem->default_solution,
                                .rules.buffer = DEFAULT_STORE_BUFFER};
    append(request->command, sizeof request->command, "%s%s%s", verb ? verb : "", verb ? " " : "",
           problem->name);
    options->command = request->command;
    for (size_t i = 0; i < MAX_SIZES; i++)
        request->sizes[i] = UNSET;

    options_add(options, (struct option_row){.help = "Sizes:"});
    for (size_t i = 0; i < problem->option_count; i++)
        offer_size(request, i, verb != NULL, options);

    options_add(options,
                (struct option_row){
                    .help = "The machine (all but --memory are for schedules, not free runs):"});
    options_add(options,
                (struct option_row){"memory", "sc|tso", "tso: stores carry no fence of their own",
                                    .choice = &request->memory, .choices = memories});
    options_add(options, (struct option_row){"queues", "weak|fifo",
                                             "who wins a semaphore, mutex or condition",
                                             .choice = &request->queues, .choices = queue_kinds});
    options_add(options, (struct option_row){"spurious", NULL, "a wait may return unsignalled",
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
                (struct option_row){"quiet", NULL, "the summary alone", .flag = &request->quiet});
    options_add(options, (struct option_row){"json", NULL, "one JSON object and nothing else",
                                             .flag = &request->json});
}

void request_offer_solution(struct request *request, struct options *options)
{
    char *const help = request->help[MAX_SIZES];

    append(help, sizeof request->help[MAX_SIZES],
           "a solution that 'run-problem list %s' shows (default %s), or your own file",
           request->problem->name, request->problem->default_solution);
    options_add(options, (struct option_row){"solution", "NAME|FILE.c", help,
                                             .text = &request->solution_argument});
}

static property_set read_required(const struct request *request)
{
    const struct problem *problem = request->problem;
    const char *names[MAX_PROPERTIES + 1] = {0};
    property_set set = 0;

    for (size_t i = 0; i < problem->property_count; i++) {
        names[i] = problem->properties[i].name;
        if (problem->properties[i].required && !request->require)
            set |= PROPERTY_BIT(i);
    }
    for (const char *next = request->require; next;
         next = strchr(next, ',') ? strchr(next, ',') + 1 : NULL) {
        char name[80] = "";

        next += strspn(next, " ");
        append(name, sizeof name, "%.*s", (int)strcspn(next, ","), next);
        set |= PROPERTY_BIT(names_choose(name, names, "property"));
    }
    return set;
}

bool request_plan(struct request *request, bool scheduled, struct error *error)
{
    status_use_json(request->json);
    request->rules.tso = request->memory == 1;
    request->rules.fifo = request->queues == 1;
    request->required = read_required(request);

    const struct lab_solution *solution =
        solution_choose(request->problem, &request->solution_argument, error);
    if (!solution || !problem_plan(request->problem, solution, request->sizes, scheduled,
                                   &request->workload, error))
        return false;
    if (scheduled && workload_workers(&request->workload) > MAX_SCHEDULED_WORKERS)
        return error_invalid(error,
                             "these sizes make %d processes, and a schedule can have at most %d: "
                             "make them smaller; 2 to 4 show most faults",
                             workload_workers(&request->workload), MAX_SCHEDULED_WORKERS);
    return true;
}

/* The sizes that are set, and the rules that are not the usual ones. */
static json_t *options_json(const struct request *request, const struct workload *workload)
{
    json_t *options = json_object();

    for (size_t i = 0; i < request->problem->option_count; i++)
        if (workload->sizes[i] != UNSET)
            json_put(options, request->problem->options[i].name, json_integer(workload->sizes[i]));
    if (request->rules.tso)
        json_put(options, "memory", json_string("tso"));
    if (request->rules.buffer != DEFAULT_STORE_BUFFER)
        json_put(options, "store-buffer", json_integer(request->rules.buffer));
    if (request->rules.fifo)
        json_put(options, "queues", json_string("fifo"));
    if (request->rules.spurious)
        json_put(options, "spurious", json_true());
    return options;
}

json_t *request_json(const struct request *request)
{
    return json_pack("{s:s, s:o, s:o}", "problem", request->problem->name, "solution",
                     json_text(request->solution_argument), "options",
                     options_json(request, &request->workload));
}

json_t *request_arguments(const struct request *request, const struct workload *workload)
{
    json_t *arguments = json_pack("[s]", request->problem->name);
    json_t *options = options_json(request, workload), *value;
    char *solution = must_format("--solution=%s", request->solution_argument);
    const char *name;

    /* Not mended: a file's name must reach the shell as it is. json_texts mends it for JSON. */
    json_add(arguments, json_string_nocheck(solution));
    json_object_foreach(options, name, value) {
        json_add(arguments,
                 json_is_integer(value) ? json_sprintf("--%s=%lld", name, json_integer_value(value))
                 : json_is_string(value) ? json_sprintf("--%s=%s", name, json_string_value(value))
                                         : json_sprintf("--%s", name));
    }
    json_decref(options);
    free(solution);
    return arguments;
}

void request_say(const struct request *request)
{
    json_t *arguments = request_arguments(request, &request->workload);

    say_in(STYLE_BOLD, "%s, solution %s:", request->problem->name, request->solution_argument);
    for (size_t i = 2; i < json_array_size(arguments); i++)
        say(" %s", json_string_value(json_array_get(arguments, i)));
    json_decref(arguments);
}

static void say_word(const char *before, const char *word)
{
    char *quoted = shell_word(word);

    say_in(STYLE_ACCENT, "%s%s", before, quoted);
    free(quoted);
}

void say_command(const char *verb, const json_t *arguments)
{
    say_word("    ", program_invocation_name);
    if (verb)
        say_word(" ", verb);
    for (size_t i = 0; i < json_array_size(arguments); i++)
        say_word(" ", json_string_value(json_array_get(arguments, i)));
    say("\n");
}
