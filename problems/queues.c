#include "problems/queues.h"

#include "problems/ladder.h"

enum {
    MOST_STATES = 400000
};

static property_set starved(const struct request *request, const struct report *report)
{
    property_set set = 0;

    for (size_t i = 0; i < report->property_count; i++)
        if (request->problem->properties[i].kind == PROPERTY_NO_STARVATION &&
            report->properties[i].story && !report->properties[i].story->deadlocked)
            set |= PROPERTY_BIT(i);
    return set;
}

/* A search that left out a size cannot clear the solution of what was found at that size. */
static bool covers(const struct report *fifo, const struct story *story)
{
    json_t *options = json_copy(story->options), *rung;
    bool covered = !fifo->search.rungs;
    size_t i;

    json_put(options, "queues", json_string(queues_names[QUEUES_FIFO]));
    json_array_foreach(fifo->search.rungs, i, rung)
        covered |= json_equal(json_object_get(rung, "options"), options) &&
                   json_is_true(json_object_get(rung, "covered"));
    json_decref(options);
    return covered;
}

bool queues_compare(const struct request *request, const struct check_settings *settings,
                    struct report *report, struct error *error)
{
    const property_set wanted = starved(request, report);
    struct check_settings brief = {.max_states = settings->max_states,
                                   .max_memory = settings->max_memory,
                                   .unreduced = settings->unreduced};
    struct request again = *request;
    struct report fifo = {0};
    struct error refusal = {0};

    if (!wanted || !report->search.uses_queues || request->rules.queues != QUEUES_WEAK)
        return true;
    if (brief.max_states == 0)
        brief.max_states = MOST_STATES;
    again.queues = QUEUES_FIFO;
    again.require = NULL;

    const bool checked = ladder_check(&again, &brief, &fifo, &refusal);
    for (property_set left = wanted; left; left &= left - 1) {
        struct property_report *property = &report->properties[__builtin_ctz(left)];
        const enum answer answer =
            checked ? fifo.properties[__builtin_ctz(left)].answer : ANSWER_UNKNOWN;

        property->with_fifo =
            answer == ANSWER_VIOLATED || covers(&fifo, property->story) ? answer : ANSWER_UNKNOWN;
    }
    report->duration += fifo.duration;
    report_free(&fifo);
    if (refusal.kind == ERROR_FAILED)
        *error = refusal;
    return refusal.kind != ERROR_FAILED;
}
