#include "problems/run/hint.h"

#include "base/text.h"
#include "problems/search.h"

enum {
    HINT_STATES = 300000 /* few enough to answer while a class waits */
};

/* The nearest property of a set that the search found broken, or -1. */
static int nearest(const struct exploration *found, property_set among)
{
    int best = -1;

    for (; among; among &= among - 1) {
        const int property = __builtin_ctz(among);
        const struct schedule *way = &found->counterexamples[property].schedule;

        if (!found->counterexamples[property].found)
            continue;

        /* A deadlock is also a loop, and is the plainer story. */
        const struct schedule *other = &found->counterexamples[best < 0 ? property : best].schedule;
        if (best < 0 || 2 * way->count + way->loops < 2 * other->count + other->loops)
            best = property;
    }
    return best;
}

static void describe_way(const struct session *session, char *text, size_t size, int property,
                         const struct schedule *way)
{
    const struct request *request = &session->request;
    const size_t distance = way->loops ? way->loop_start : way->count;
    const size_t loop = way->count - distance;

    append(text, size, "a violation of %s%s ", request->workload.properties[property].name,
           request->required & PROPERTY_BIT(property) ? "" : " (not required)");
    if (distance == 0)
        append(text, size, "starts here");
    else
        append(text, size, "is %zu %s away", distance, distance == 1 ? "step" : "steps");
    if (loop)
        append(text, size, ", as a loop of %zu %s", loop, loop == 1 ? "step" : "steps");
    else if (way->loops)
        append(text, size, ", if nobody %smoves", distance ? "then " : "");
    if (way->count == 0) {
        append(text, size, ".");
        return;
    }

    const struct move *first = &way->moves[0];
    append(text, size, ". %s %s (key %s).",
           first->kind == MOVE_FLUSH      ? "Flush a store of"
           : first->kind == MOVE_SPURIOUS ? "Wake"
                                          : "Move",
           worker_name(&request->workload, first->worker), move_keys(first));
}

static void describe_search(const struct session *session, char *text, size_t size,
                            const struct exploration *found, bool nothing)
{
    const char *more = session_broken(session) ? " more" : "";

    if (found->limit != LIMIT_NONE && nothing)
        append(text, size,
               "nothing%s breaks in the nearest %s states. The search stopped there, so something "
               "may further on; %ssmaller sizes let it finish.",
               more, grouped(found->states),
               workload_is_endless(&found->workload) ? "--rounds or " : "");
    else if (found->limit != LIMIT_NONE)
        append(text, size, " The search stopped after %s states.", grouped(found->states));
    else if (nothing)
        append(text, size, "no schedule from here breaks anything%s (%s %s%s).", more,
               grouped(found->states), found->states == 1 ? "state" : "states",
               found->buffers_filled ? ", within --store-buffer" : "");
}

static void keep_for_report(struct session *session, const char *text,
                            const struct exploration *found, int property)
{
    json_t *hint = json_pack("{s:I, s:o, s:b}", "after-step", (json_int_t)session->walk->step_count,
                             "text", json_text(text), "complete", found->limit == LIMIT_NONE);

    if (property >= 0) {
        const struct schedule *way = &found->counterexamples[property].schedule;

        json_put(hint, "property",
                 json_string(session->request.workload.properties[property].name));
        json_put(hint, "distance",
                 json_integer((json_int_t)(way->loops ? way->loop_start : way->count)));
        if (way->loops)
            json_put(hint, "loop", json_integer((json_int_t)(way->count - way->loop_start)));
        if (way->count > 0)
            json_put(hint, "keys", json_string(move_keys(&way->moves[0])));
    }
    if (!session->report.run.hints)
        session->report.run.hints = json_array();
    json_add(session->report.run.hints, hint);
}

bool hint_find(struct history *history, char *text, size_t size)
{
    struct session *session = history->session;
    struct exploration found = {0};

    /* A loop that goes on for ever has no future to search. */
    if (history->control->position > history->control->line.count &&
        !history_go(history, history->control->line.count))
        return false;

    const struct schedule so_far = history_until(history, history->control->position);
    bool ok = search_request(&found, &session->request,
                             (struct explore_settings){.start = &so_far, .max_states = HINT_STATES},
                             &session->error);
    if (ok) {
        const property_set open = found.in_play & ~session_broken(session);
        const int required = nearest(&found, open & session->request.required);
        const int property = required >= 0 ? required : nearest(&found, open);

        snprintf(text, size, "Hint: %s",
                 required < 0 && property >= 0 && found.limit == LIMIT_NONE &&
                         !found.buffers_filled &&
                         !(session_broken(session) & session->request.required)
                     ? "no required property can break, but "
                     : "");
        if (property >= 0) {
            describe_way(session, text, size, property, &found.counterexamples[property].schedule);
            ok = history_plan(history, &found.counterexamples[property].schedule);
        }
        describe_search(session, text, size, &found, property < 0);
        keep_for_report(session, text, &found, property);
    }
    exploration_free(&found);
    return ok;
}
