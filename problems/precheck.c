#include "problems/precheck.h"

#include "loader/solution/load.h"
#include "problems/search.h"
#include "problems/system/coroutine.h"

enum {
    FEW_WORKERS = 5,
    SMALL_SIZE = 8,
    PRECHECK_STATES = 20000,
    PRECHECK_MEMORY = 128 << 20,
};

/* The sizes that were asked for, where they are small, and otherwise those of a check. */
static bool plan_small(struct request *small, struct error *error)
{
    const struct problem *problem = small->problem;
    const struct workload asked = small->workload;
    const bool few = workload_workers(&asked) <= FEW_WORKERS;
    struct error unfit = {0};

    for (size_t i = 0; i < problem->option_count; i++) {
        const int most = few ? SMALL_SIZE : problem->options[i].for_check;

        small->sizes[i] = asked.sizes[i] < most ? asked.sizes[i] : most;
    }
    if (problem_plan(problem, asked.solution, small->sizes, true, &small->workload, &unfit))
        return true;
    for (size_t i = 0; i < problem->option_count; i++)
        small->sizes[i] = UNSET;
    return problem_plan(problem, asked.solution, small->sizes, true, &small->workload, error);
}

static bool search_briefly(const struct request *request, struct error *error)
{
    const struct explore_settings brief = {
        .max_states = PRECHECK_STATES, .max_memory = PRECHECK_MEMORY, .start_only = true};
    struct request small = *request;
    struct exploration found = {0};
    const bool ok =
        plan_small(&small, error) && (workload_workers(&small.workload) > MAX_SCHEDULED_WORKERS ||
                                      search_request(&found, &small, brief, error));

    exploration_free(&found);
    return ok;
}

/* In a run, init has no guard, and its crash would be the supervisor's. */
static bool try_init(const struct request *request, struct error *error)
{
    struct workload workload = request->workload;
    struct instance instance;

    workload.solution = loader_silenced(workload.solution);

    const bool ok = instance_open(&instance, &workload, error) && coroutine_open(&instance, error);
    coroutine_close();
    instance_close(&instance);
    loader_locate_error(workload.solution, error);
    return ok;
}

bool precheck(const struct request *request, struct error *error)
{
    return !loader_has_loaded(request->workload.solution) ||
           (try_init(request, error) && search_briefly(request, error));
}
