#include "cli/search.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "base/text.h"
#include "loader/own.h"

struct meter {
    bool wanted, drawn;
    int64_t started, due;
};

static bool show_progress(void *context, const char *doing, uint64_t states)
{
    struct meter *meter = context;
    const int64_t now = clock_now();

    if (meter->wanted && now >= meter->due) {
        fprintf(stderr, "\r%s: %s states, %.0f s. Ctrl-C gives what is known.\033[K", doing,
                grouped(states), (double)(now - meter->started) / SECOND);
        meter->due = now + SECOND / 5;
        meter->drawn = true;
    }
    return !interrupt_signal();
}

bool search_request(struct exploration *result, const struct request *request,
                    struct explore_settings settings, struct error *error)
{
    struct meter meter = {.wanted = text_can_redraw(stderr) && !settings.start,
                          .started = clock_now()};

    meter.due = meter.started + SECOND / 2;
    settings.rules = request->rules;
    settings.progress = show_progress;
    settings.context = &meter;
    if (settings.max_memory == 0)
        settings.max_memory = memory_limit();

    struct workload workload = request->workload;
    workload.solution = own_silenced(workload.solution);

    const bool ok = explore(result, &workload, &settings, error);
    if (!ok)
        own_blame(workload.solution, error);
    if (meter.drawn)
        fputs("\r\033[K", stderr);
    return ok;
}

bool search_conclude(const struct request *request, struct walk *walk, struct error *error)
{
    struct exploration glance = {0};
    struct schedule so_far;
    const bool ok =
        walk_schedule(walk, &so_far, error) &&
        search_request(&glance, request,
                       (struct explore_settings){.start = &so_far, .glance = true}, error) &&
        walk_conclude(walk, glance.here, error);

    exploration_free(&glance);
    schedule_free(&so_far);
    return ok;
}
