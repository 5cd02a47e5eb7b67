#include "problems/run/history.h"

#include "base/heap.h"
#include "problems/run/replay.h"
#include "problems/run/summary.h"
#include "problems/search.h"

#include <stdlib.h>
#include <string.h>

struct schedule history_until(const struct history *history, size_t position)
{
    if (position > history->control->line.count)
        return history->control->line;
    return (struct schedule){.moves = history->control->line.moves, .count = position};
}

/* Judge the state that the walk is in. One that stays broken for several steps counts once. */
static bool conclude(struct history *history)
{
    struct walk *walk = history->session->walk;
    struct observer *observer = &walk->observer;
    const property_set before = observer->broken;
    uint64_t times[MAX_PROPERTIES];

    for (size_t i = 0; i < MAX_PROPERTIES; i++)
        times[i] = observer->violations[i].times;
    if (!search_conclude(&history->session->request, walk, &history->session->error))
        return false;
    for (property_set left = before; left; left &= left - 1)
        observer->violations[__builtin_ctz(left)].times = times[__builtin_ctz(left)];
    if (observer->broken != before && history->finding_count < MAX_PROPERTIES)
        history->findings[history->finding_count++] =
            (struct finding){history->control->position, walk->insight, observer->broken & ~before};
    find_next_lines(walk, history->results, history->sites);
    return true;
}

static void note_step(void *context, struct walk *walk)
{
    struct history *history = context;
    const struct step *step = &walk->latest;

    if (!reserve(&history->results, &history->result_capacity, walk->step_count,
                 sizeof *history->results, &history->session->error))
        die_of(&history->session->error);
    history->results[walk->step_count - 1] = (struct step_result){
        step->effect.completes ? step->move.worker : NOBODY, step->effect.result};
    history->control->position = walk->step_count;
    for (size_t i = 0; i < history->finding_count; i++)
        if (history->findings[i].position == walk->step_count && !walk->laps)
            (void)walk_conclude(walk, history->findings[i].insight, &history->session->error);
    session_after_step(history->session, walk);
}

/* New processes, led to a position. */
static bool start_afresh(struct history *history, size_t position)
{
    struct session *session = history->session;
    const struct schedule kept = history_until(history, position);

    /* What was found at the last step is about to be found again, and must not count twice. */
    while (history->finding_count > 0 &&
           history->findings[history->finding_count - 1].position >= kept.count)
        history->finding_count--;
    history->control->position = 0;
    if (session->events)
        rewind(session->events);
    if (!replay_restart(session))
        return false;

    struct walk *walk = session->walk;
    walk->after_step = note_step;
    walk->after_step_context = history;
    if (!walk_follow(walk, &kept, 1, &session->error) || session->error.kind != ERROR_NONE)
        return false;
    history->control->position = position;
    return conclude(history);
}

bool history_start(struct history *history, struct session *session, struct step_control *control)
{
    *history = (struct history){session, control, .events_file = session->events};
    control->line = session->schedule;
    session->schedule = (struct schedule){0};
    if (session->events &&
        !(session->events = open_memstream(&history->events, &history->events_size)))
        die(STATUS_FAILED, "open_memstream failed: %s", strerror(errno));
    return start_afresh(history, control->line.count + control->line.loops);
}

bool history_go(struct history *history, size_t position)
{
    if (position == history->control->position)
        return true;
    if (position < history->control->position || position > history->control->line.count)
        return start_afresh(history, position);
    while (history->control->position < position)
        if (!walk_step(history->session->walk,
                       history->control->line.moves[history->control->position],
                       &history->session->error))
            return false;
    return conclude(history);
}

bool history_plan(struct history *history, const struct schedule *plan)
{
    struct schedule *line = &history->control->line;

    if (history->control->position > line->count && !history_go(history, line->count))
        return false;
    line->count = history->control->position;
    line->loops = plan->loops;
    line->loop_start = history->control->position + plan->loop_start;
    for (size_t i = 0; i < plan->count; i++)
        if (!schedule_add(line, plan->moves[i], &history->session->error))
            return false;
    return true;
}

static json_t *replay_until(const struct history *history, size_t position)
{
    const struct request *request = &history->session->request;
    const struct schedule schedule = history_until(history, position);

    return request_replay(request, &request->workload, request->require, &schedule);
}

void history_close(struct history *history)
{
    struct session *session = history->session;

    if (history->events_file) {
        if (fclose(session->events) != 0)
            die(STATUS_FAILED, "malloc failed: %s", strerror(ENOMEM));
        session->events = history->events_file;
        if (fwrite(history->events, 1, history->events_size, session->events) <
            history->events_size)
            error_failed(&session->error, "write to %s failed: %s", session->events_path,
                         strerror(errno));
    }
    summary_update(session);
    session->report.run.story->replay = replay_until(history, history->control->position);

    /* A replay judges only the state that it ends in. Nothing leads out of a deadlock. */
    for (const struct finding *found = history->findings;
         found < history->findings + history->finding_count; found++)
        if (found->position < history->session->walk->step_count && !found->insight.deadlocked)
            for (property_set left = found->broken & session_broken(session); left;
                 left &= left - 1)
                session->report.properties[__builtin_ctz(left)].story->replay =
                    replay_until(history, found->position);
    schedule_free(&history->control->line);
    free(history->results);
    free(history->events);
}
