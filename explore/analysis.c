#include "explore/analysis.h"

#include "base/heap.h"

#include <stdlib.h>

bool analysis_open(struct analysis *analysis, struct search *search, struct error *error)
{
    const struct system *system = search->system;
    const size_t tasks = (size_t)system->tasks;
    const uint32_t count = search->graph.count;

    *analysis = (struct analysis){.search = search,
                                  .graph = &search->graph,
                                  .tasks = tasks,
                                  .status = allocate(count, tasks, error),
                                  .within = allocate(count, sizeof(bool), error)};
    if (!analysis->status || !analysis->within)
        return false;
    for (uint32_t state = 0; state < count; state++)
        system->status(system->context, search_state(search, state),
                       &analysis->status[state * tasks]);
    return true;
}

void analysis_close(struct analysis *analysis)
{
    free(analysis->status);
    free(analysis->within);
    free(analysis->flags);
    free(analysis->can_finish);
    *analysis = (struct analysis){0};
}

void analysis_select(struct analysis *analysis, int task, unsigned status)
{
    const size_t first = task == ANY_TASK ? 0 : (size_t)task;
    const size_t end = task == ANY_TASK ? analysis->tasks : first + 1;

    for (uint32_t state = 0; state < analysis->graph->count; state++) {
        const uint8_t *const tasks = analysis_status(analysis, state);
        unsigned found = 0;

        for (size_t i = first; i < end; i++)
            found |= tasks[i];
        analysis->within[state] = found & status;
    }
}
