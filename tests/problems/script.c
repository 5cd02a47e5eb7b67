#include "tests/problems/script.h"

#include "base/clock.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdlib.h>

static void hear(void *context, const struct numbered_event *event, property_set broken)
{
    struct performance *played = context;

    (void)broken;
    problem_observe(played->problem, &played->tally, event);
}

static void set_up(struct performance *played, const struct script *script)
{
    const struct problem *const *each = problems;
    struct error error = {0};

    while (*each && strcmp((*each)->name, script->problem) != 0)
        each++;
    if (!*each)
        abort();

    const struct problem *problem = played->problem = *each;
    ck_assert_msg(problem_plan(problem,
                               problem_solution(problem, problem->default_solution)->solution,
                               script->sizes, false, &played->workload, &error) &&
                      observer_open(&played->observer, &played->workload, NULL,
                                    (struct listener){hear, played}, &error) &&
                      problem_open_tally(problem, &played->tally, &played->workload,
                                         &played->observer, &error),
                  "%s", error.message);
}

static int find_type(const struct workload *workload, int worker, const char *name)
{
    const char *role = workload_role(workload, worker, NULL)->name;

    for (size_t type = 0; type < workload->event_count; type++) {
        const struct event_type *event = &workload->events[type];

        if (strcmp(event->name, name) == 0 && (!event->role || strcmp(event->role, role) == 0))
            return (int)type;
    }
    ck_abort_msg("a %s has no event '%s'", role, name);
}

static struct event parse_event(const struct workload *workload, char *text)
{
    struct event event = {.site = NO_SITE, .values = {NO_VALUE, NO_VALUE}};

    event.worker = (int)strtol(strsep(&text, " "), NULL, 10);
    event.type = find_type(workload, event.worker, strsep(&text, " "));
    for (size_t i = 0; text && i < COUNT_OF(event.values); i++)
        event.values[i] = (int)strtol(strsep(&text, " "), NULL, 10);
    return event;
}

const struct performance *script_play(const struct script *script)
{
    static struct performance played;
    char *rest = text_of("%s", script->events);

    set_up(&played, script);
    for (int64_t now = 0; rest; now += MILLISECOND) {
        char *text = strsep(&rest, ",");

        text += strspn(text, " ");
        ck_assert_msg(played.refusal.kind == ERROR_NONE, "%s", played.refusal.message);
        played.broken_earlier = played.observer.broken;
        if (strcmp(text, "end") == 0) {
            (void)observer_at_end(&played.observer, true, &played.refusal);
            continue;
        }

        struct event event = parse_event(&played.workload, text);
        event.ns = now;
        (void)observer_see(&played.observer, &event, &played.refusal);
    }
    return &played;
}
