#include "problems/measures.h"

#include "base/clock.h"
#include "problems/search.h"

enum {
    LEAST_STATES = 400000
};

static void add(struct sheet *sheet, const char *name, int value)
{
    if (name && value >= 0)
        sheet_count(sheet, name, (uint64_t)value);
    else if (name)
        sheet_word(sheet, name, value == UNBOUNDED ? "unbounded" : "unknown");
}

static struct story *tell_waiting(const struct request *request, const struct exploration *retold,
                                  const struct measures *measures, bool for_page)
{
    struct story *story = check_tell(request, retold, &measures->waiting, -1, for_page);
    size_t inside = 0;

    while (inside + 1 < story->task_count && story->end.tasks[inside].phase != PHASE_INSIDE)
        inside++;
    story->sentence =
        arena_format(&story->arena, "only %s %s, while %d %s", story->tasks[inside].name,
                     story->end.tasks[inside].doing, measures->most_waiting,
                     measures->most_waiting == 1 ? "other waits" : "others wait");
    return story;
}

bool measures_add(const struct request *asked, const struct check_settings *settings,
                  struct report *report, struct error *error)
{
    struct request request = request_with(asked, report->heading.options);
    const struct workload *workload = &request.workload;
    const int64_t started = clock_now();
    const int rounds = report->search.round_bound;
    struct exploration retold = {0};
    struct measures measures = {0};
    struct error refusal = {0};

    if (!request_plan(&request, true, error))
        return false;
    if (!workload->most_spinners && !workload->solo_steps && !workload->most_waiting)
        return true;
    for (size_t i = 0; rounds && i < workload->role_count; i++)
        if (role_is_endless(&workload->roles[i]))
            request.workload.roles[i].rounds = rounds;

    /* It may cost about as much as the check did. */
    uint64_t states = report->search.limit ? 0 : report->search.states;
    states = states < LEAST_STATES ? LEAST_STATES : states + states / 2;
    if (!search_measures(
            &measures, &retold, &request,
            (struct explore_settings){
                .max_states = settings->max_states ? (uint64_t)settings->max_states : states,
                .max_memory = settings->max_memory,
                .expects_growth = rounds != 0},
            &refusal))
        measures.most_spinners = measures.solo_steps = measures.most_waiting = NOT_MEASURED;
    add(&report->sheet, workload->most_spinners, measures.most_spinners);
    add(&report->sheet, workload->solo_steps, measures.solo_steps);
    add(&report->sheet, workload->most_waiting, measures.most_waiting);
    if (settings->most_waiting) {
        report->search.worst_key = "most-waiting";
        report->search.worst_measure = workload->most_waiting;
        measures.waiting.rounds = rounds;
        if (measures.most_waiting > 0)
            report->search.worst_case =
                tell_waiting(&request, &retold, &measures, settings->for_page);
    }
    schedule_free(&measures.waiting.schedule);
    exploration_free(&retold);
    report->duration += clock_now() - started;
    if (refusal.kind == ERROR_FAILED)
        *error = refusal;
    return refusal.kind != ERROR_FAILED;
}
