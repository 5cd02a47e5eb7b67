#include "problems/problem.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_SHARED_SIZE = 16 << 20
};

bool function_given(bool given, const char *name, struct error *error)
{
    return given || error_invalid(error,
                                  "the solution has no %s function: write one, and add "
                                  "'.%s = %s' to its descriptor",
                                  name, name, name);
}

struct range {
    int least, most;
};

/* One item of a descriptor's `sizes`: "procs=2" or "procs=2..8". Returns where it ends, or NULL. */
static const char *read_range(const struct problem *problem, const char *text,
                              struct range ranges[])
{
    const size_t length = strcspn(text, "=");
    char *end;

    for (size_t i = 0; i < problem->option_count && text[length]; i++) {
        const struct size_option *option = &problem->options[i];

        if (strlen(option->name) != length || strncmp(option->name, text, length) != 0)
            continue;

        const long least = strtol(text + length + 1, &end, 10);
        if (end == text + length + 1)
            return NULL;

        const long most = strncmp(end, "..", 2) == 0 ? strtol(end + 2, &end, 10) : least;
        if (least > most || least > option->most || most < option->least)
            return NULL;
        ranges[i] = (struct range){least < option->least ? option->least : (int)least,
                                   most > option->most ? option->most : (int)most};
        return end + strspn(end, " ");
    }
    return NULL;
}

static int clamp(int size, struct range range)
{
    return size < range.least ? range.least : size > range.most ? range.most : size;
}

static bool choose_size(const struct size_option *option, struct range range, const char *solution,
                        bool scheduled, int *size, struct error *error)
{
    if (*size == UNSET) {
        *size = scheduled ? option->for_check : option->for_run;
        if (*size != UNSET)
            *size = clamp(*size, range);
        else if (range.least == range.most)
            *size = range.least;
        return true;
    }
    if (*size >= range.least && *size <= range.most)
        return true;
    if (range.least == range.most)
        return error_invalid(
            error, "%s works only with --%s=%d, not %d: change that, or choose another solution",
            solution, option->name, range.least, *size);
    return error_invalid(
        error,
        "%s works only with --%s from %d to %d, not %d: change that, or choose another solution",
        solution, option->name, range.least, range.most, *size);
}

static bool read_ranges(const struct problem *problem, const struct lab_solution *solution,
                        struct range ranges[MAX_SIZES], struct error *error)
{
    for (size_t i = 0; i < problem->option_count; i++)
        ranges[i] = (struct range){problem->options[i].least, problem->options[i].most};
    for (const char *text = solution->sizes ? solution->sizes : ""; *text;)
        if (!(text = read_range(problem, text, ranges)))
            return error_invalid(error,
                                 "the solution's .sizes, \"%s\", is not understood: write a size "
                                 "option of %s and its range, as in \"%s=2\" or \"%s=2..8\"",
                                 solution->sizes, problem->name, problem->options[0].name,
                                 problem->options[0].name);
    return true;
}

void problem_clamp(const struct problem *problem, const struct lab_solution *solution,
                   int sizes[MAX_SIZES])
{
    struct range ranges[MAX_SIZES];

    if (read_ranges(problem, solution, ranges, &(struct error){0}))
        for (size_t i = 0; i < problem->rung_width; i++)
            sizes[i] = clamp(sizes[i], ranges[i]);
}

static bool choose_sizes(const struct problem *problem, bool scheduled, struct workload *workload,
                         struct error *error)
{
    const struct lab_solution *solution = workload->solution;
    struct range ranges[MAX_SIZES];

    if (!read_ranges(problem, solution, ranges, error))
        return false;
    for (size_t i = 0; i < problem->option_count; i++)
        if (!choose_size(&problem->options[i], ranges[i],
                         solution->name ? solution->name : "the solution", scheduled,
                         &workload->sizes[i], error))
            return false;
    return true;
}

static void serve(const struct worker *worker)
{
    const struct lab_solution *solution = worker->solution;

    solution->server(worker->shared);
}

int problem_option(const struct problem *problem, const char *name)
{
    for (size_t i = 0; i < problem->option_count; i++)
        if (strcmp(problem->options[i].name, name) == 0)
            return (int)i;
    return -1;
}

bool problem_plan(const struct problem *problem, const struct lab_solution *solution,
                  const int sizes[MAX_SIZES], bool scheduled, struct workload *workload,
                  struct error *error)
{
    *workload = (struct workload){.solution = solution,
                                  .properties = problem->properties,
                                  .property_count = problem->property_count};
    memcpy(workload->sizes, sizes, sizeof workload->sizes);
    if (solution->shared_size > MAX_SHARED_SIZE || solution->own_size > MAX_OWN_SIZE)
        return error_invalid(
            error,
            "the solution's structs are too big: keep .shared_size to %d bytes, and "
            ".own_size to %d",
            MAX_SHARED_SIZE, MAX_OWN_SIZE);
    if (!choose_sizes(problem, scheduled, workload, error) ||
        !problem->plan(workload, scheduled, error))
        return false;
    if (solution->server)
        workload->roles[workload->role_count++] =
            (struct role){.name = "server", .count = 1, .server = true, .round = serve};
    return true;
}

bool problem_open_tally(const struct problem *problem, struct tally *tally,
                        const struct workload *workload, const struct observer *observer,
                        struct error *error)
{
    return tally_open(tally, workload, observer,
                      problem->tally_size ? problem->tally_size(workload) : 0, error);
}

void problem_observe(const struct problem *problem, struct tally *tally,
                     const struct numbered_event *event)
{
    tally_add(tally, event);
    if (problem->observe)
        problem->observe(tally, &event->event);
}
