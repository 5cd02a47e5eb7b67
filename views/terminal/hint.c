/* The hint of --step: the explorer, started from the present state. */
#include "problems/search.h"
#include "views/terminal/desk.h"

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

static void describe_way(struct desk *desk, int property, const struct schedule *way)
{
    const struct request *request = &desk->history.show->request;
    const size_t distance = way->loops ? way->loop_start : way->count;
    const size_t loop = way->count - distance;
    char *const text = desk->text;

    append(text, ANSWER_SIZE, "a violation of %s%s ", request->workload.properties[property].name,
           request->required & PROPERTY_BIT(property) ? "" : " (not required)");
    if (distance == 0)
        append(text, ANSWER_SIZE, "starts here");
    else
        append(text, ANSWER_SIZE, "is %zu %s away", distance, distance == 1 ? "step" : "steps");
    if (loop)
        append(text, ANSWER_SIZE, ", as a loop of %zu %s", loop, loop == 1 ? "step" : "steps");
    else if (way->loops)
        append(text, ANSWER_SIZE, ", if nobody %smoves", distance ? "then " : "");
    if (way->count == 0) {
        append(text, ANSWER_SIZE, ".");
        return;
    }

    const struct move *first = &way->moves[0];
    append(text, ANSWER_SIZE, ". %s %s (key %s).",
           first->kind == MOVE_FLUSH      ? "Flush a store of"
           : first->kind == MOVE_SPURIOUS ? "Wake"
                                          : "Move",
           worker_name(&request->workload, first->worker), move_keys(first));
}

static void describe_search(struct desk *desk, const struct exploration *found, bool nothing)
{
    const char *more = show_broken(desk->history.show) ? " more" : "";

    if (found->limit != LIMIT_NONE && nothing)
        append(desk->text, ANSWER_SIZE,
               "nothing%s breaks in the nearest %s states. The search stopped there, so something "
               "may further on; %ssmaller sizes let it finish.",
               more, grouped(found->states),
               workload_is_endless(&found->workload) ? "--rounds or " : "");
    else if (found->limit != LIMIT_NONE)
        append(desk->text, ANSWER_SIZE, " The search stopped after %s states.",
               grouped(found->states));
    else if (nothing)
        append(desk->text, ANSWER_SIZE, "no schedule from here breaks anything%s (%s %s%s).", more,
               grouped(found->states), found->states == 1 ? "state" : "states",
               found->buffers_filled ? ", within --store-buffer" : "");
}

static void keep_for_report(struct desk *desk, const struct exploration *found, int property)
{
    struct show *show = desk->history.show;
    json_t *hint = json_pack("{s:I, s:o, s:b}", "after-step",
                             (json_int_t)desk->history.stepper.walk.step_count, "text",
                             json_text(desk->text), "complete", found->limit == LIMIT_NONE);

    if (property >= 0) {
        const struct schedule *way = &found->counterexamples[property].schedule;

        json_put(hint, "property", json_string(show->request.workload.properties[property].name));
        json_put(hint, "distance",
                 json_integer((json_int_t)(way->loops ? way->loop_start : way->count)));
        if (way->loops)
            json_put(hint, "loop", json_integer((json_int_t)(way->count - way->loop_start)));
        if (way->count > 0)
            json_put(hint, "keys", json_string(move_keys(&way->moves[0])));
    }
    if (!show->by_hand.hints)
        show->by_hand.hints = json_array();
    json_add(show->by_hand.hints, hint);
}

bool desk_hint(struct desk *desk)
{
    struct history *history = &desk->history;
    struct show *show = history->show;
    struct exploration found = {0};

    /* A loop that goes on for ever has no future to search. */
    if (history->position > history->line.count && !history_go(history, history->line.count))
        return false;

    const struct schedule so_far = history_until(history, history->position);
    bool ok = search_request(&found, &show->request,
                             (struct explore_settings){.start = &so_far, .max_states = HINT_STATES},
                             &show->error);
    if (ok) {
        const property_set open = found.in_play & ~show_broken(show);
        const int required = nearest(&found, open & show->request.required);
        const int property = required >= 0 ? required : nearest(&found, open);

        desk->answer = REPLY_NOTE;
        snprintf(desk->text, ANSWER_SIZE, "Hint: %s",
                 required < 0 && property >= 0 && found.limit == LIMIT_NONE &&
                         !found.buffers_filled && !(show_broken(show) & show->request.required)
                     ? "no required property can break, but "
                     : "");
        if (property >= 0) {
            describe_way(desk, property, &found.counterexamples[property].schedule);
            ok = history_plan(history, &found.counterexamples[property].schedule);
        }
        describe_search(desk, &found, property < 0);
        keep_for_report(desk, &found, property);
    }
    exploration_free(&found);
    return ok;
}
