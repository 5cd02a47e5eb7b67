#include "views/terminal/history.h"

#include "base/interrupt.h"
#include "problems/search.h"
#include "views/terminal/foresee.h"

#include <stdlib.h>
#include <string.h>

size_t history_end(const struct history *history)
{
    return history->line.count + history->line.loops;
}

struct schedule history_until(const struct history *history, size_t position)
{
    if (position > history->line.count)
        return history->line;
    return (struct schedule){.moves = history->line.moves, .count = position};
}

/* Judge the state that the walk is in. One that stays broken for several steps counts once. */
static bool conclude(struct history *history)
{
    struct walk *walk = &history->stepper.walk;
    struct observer *observer = &walk->observer;
    const property_set before = observer->broken;
    uint64_t times[MAX_PROPERTIES];

    for (size_t i = 0; i < MAX_PROPERTIES; i++)
        times[i] = observer->violations[i].times;
    if (!search_conclude(&history->show->request, walk, &history->show->error))
        return false;
    for (property_set left = before; left; left &= left - 1)
        observer->violations[__builtin_ctz(left)].times = times[__builtin_ctz(left)];
    if (observer->broken != before && history->finding_count < MAX_PROPERTIES)
        history->findings[history->finding_count++] =
            (struct finding){history->position, walk->insight, observer->broken & ~before};
    foresee(walk, history->sites);
    return true;
}

static void note_step(void *context, struct walk *walk)
{
    struct history *history = context;

    history->position = walk->step_count;
    for (size_t i = 0; i < history->finding_count; i++)
        if (history->findings[i].position == walk->step_count && !walk->laps)
            (void)walk_conclude(walk, history->findings[i].insight, &history->show->error);
}

/* New processes, led to a position. */
static bool start_afresh(struct history *history, size_t position)
{
    struct show *show = history->show;
    struct walk *walk = &history->stepper.walk;
    const struct schedule kept = history_until(history, position);

    /* What was found at the last step is about to be found again, and must not count twice. */
    while (history->finding_count > 0 &&
           history->findings[history->finding_count - 1].position >= kept.count)
        history->finding_count--;
    history->position = 0;
    stepper_close(&history->stepper);
    show_forget(show);
    if (show->events)
        rewind(show->events);
    if (!stepper_start(&history->stepper, &show->request.workload, show->request.rules,
                       show->settings.timeout, history->listener, &show->error))
        return false;
    show->tally.plain = history->stepper.instance.plain.base;
    walk->after_step = note_step;
    walk->after_step_context = history;
    show_follow(show, walk);
    if (!walk_follow(walk, &kept, 1, &show->error) || show->error.kind != ERROR_NONE)
        return false;
    history->position = position;
    return conclude(history);
}

void history_open(struct history *history, struct show *show)
{
    *history = (struct history){.show = show};
    if (show->schedule && !schedule_parse(&history->line, show->schedule, &show->error))
        die_of(&show->error);
    history->listener = show_begin(show, &history->stepper.walk.observer, &history->stepper.tree);
    history->events_file = show->events;
    if (show->events && !(show->events = open_memstream(&history->events, &history->events_size)))
        die(STATUS_FAILED, "open_memstream failed: %s", strerror(errno));
}

bool history_start(struct history *history)
{
    return start_afresh(history, history_end(history));
}

bool history_go(struct history *history, size_t position)
{
    if (position == history->position)
        return true;
    if (position < history->position || position > history->line.count)
        return start_afresh(history, position);
    while (history->position < position)
        if (!walk_step(&history->stepper.walk, history->line.moves[history->position],
                       &history->show->error))
            return false;
    return conclude(history);
}

bool history_plan(struct history *history, const struct schedule *plan)
{
    struct schedule *line = &history->line;

    if (history->position > line->count && !history_go(history, line->count))
        return false;
    line->count = history->position;
    line->loops = plan->loops;
    line->loop_start = history->position + plan->loop_start;
    for (size_t i = 0; i < plan->count; i++)
        if (!schedule_add(line, plan->moves[i], &history->show->error))
            return false;
    return true;
}

bool history_move(struct history *history, struct move move)
{
    const bool on_line = history->position < history->line.count &&
                         moves_equal(&move, &history->line.moves[history->position]);

    return (on_line || history_plan(history, &(struct schedule){.moves = &move, .count = 1})) &&
           history_go(history, history->position + 1);
}

bool history_is_sound(struct history *history)
{
    struct process_tree *tree = &history->stepper.tree;

    return !interrupt_signal() && process_tree_poll(tree, &history->show->error) &&
           !process_tree_has_deaths(tree);
}

static json_t *replay_until(const struct history *history, size_t position)
{
    const struct request *request = &history->show->request;
    const struct schedule schedule = history_until(history, position);
    json_t *arguments = request_arguments(request, &request->workload);
    struct error error = {0};
    char *text = schedule_format(&schedule, &error);

    if (!text)
        die_of(&error);
    if (request->require)
        json_add(arguments, json_sprintf("--require=%s", request->require));
    json_add(arguments, json_sprintf("--schedule=%s", text));
    free(text);
    return arguments;
}

void history_hand_over(struct history *history)
{
    struct show *show = history->show;

    if (history->events_file) {
        if (fclose(show->events) != 0)
            die(STATUS_FAILED, "malloc failed: %s", strerror(ENOMEM));
        show->events = history->events_file;
        if (fwrite(history->events, 1, history->events_size, show->events) < history->events_size)
            error_failed(&show->error, "write to %s failed: %s", show->events_path,
                         strerror(errno));
    }
    show->by_hand.replay = replay_until(history, history->position);

    /* A replay judges only the state that it ends in. Nothing leads out of a deadlock. */
    for (const struct finding *found = history->findings;
         found < history->findings + history->finding_count; found++)
        if (found->position < history->stepper.walk.step_count && !found->insight.deadlocked)
            for (property_set left = found->broken & show_broken(show); left; left &= left - 1)
                show->by_hand.earlier[__builtin_ctz(left)] = replay_until(history, found->position);
}

void history_close(struct history *history)
{
    stepper_close(&history->stepper);
    schedule_free(&history->line);
    free(history->events);
    history->events = NULL;
}
