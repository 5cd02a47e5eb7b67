#include "problems/search.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "loader/solution/load.h"

struct watcher {
    void (*progress)(const char *doing, uint64_t states, int64_t elapsed);
    int64_t started;
};

static bool note_progress(void *context, const char *doing, uint64_t states)
{
    const struct watcher *watcher = context;

    if (watcher->progress)
        watcher->progress(doing, states, clock_now() - watcher->started);
    return !interrupt_signal();
}

/* Fill in what follows from the request. Returns the workload to search. */
static struct workload prepare(const struct request *request, struct explore_settings *settings,
                               struct watcher *watcher)
{
    struct workload workload = request->workload;

    *watcher = (struct watcher){settings->start ? NULL : request->progress, clock_now()};
    settings->rules = request->rules;
    settings->required = request->required;
    settings->progress = note_progress;
    settings->context = watcher;
    if (settings->max_memory == 0)
        settings->max_memory = memory_limit();
    workload.solution = loader_silenced(workload.solution);
    return workload;
}

bool search_request(struct exploration *result, const struct request *request,
                    struct explore_settings settings, struct error *error)
{
    struct watcher watcher;
    const struct workload workload = prepare(request, &settings, &watcher);
    const bool ok = explore(result, &workload, &settings, error);

    if (!ok)
        loader_locate_error(workload.solution, error);
    note_progress(&watcher, NULL, 0);
    return ok;
}

bool search_measures(struct measures *measures, struct exploration *retold,
                     const struct request *request, struct explore_settings settings,
                     struct error *error)
{
    struct watcher watcher;
    const struct workload workload = prepare(request, &settings, &watcher);
    const bool ok = measure(measures, retold, &workload, &settings, error);

    note_progress(&watcher, NULL, 0);
    return ok;
}

bool search_conclude(const struct request *request, struct walk *walk, struct error *error)
{
    struct exploration found = {0};
    const bool ok =
        search_request(&found, request,
                       (struct explore_settings){.start = &walk->moves, .start_only = true},
                       error) &&
        walk_conclude(walk, found.here, error);

    exploration_free(&found);
    return ok;
}
