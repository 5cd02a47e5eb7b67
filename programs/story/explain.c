#include "programs/story/explain.h"

#include "base/status.h"
#include "programs/code/lines.h"
#include "programs/story/deadlock.h"
#include "programs/story/snapshot.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_TOLD = 2000,
    SHORT_STORY = 24, /* a longer one leaves out the tasks that have no part in the fault */
    LONG_STORY = 60,  /* and a longer one than this, its beginning too */
};

struct teller *tell_schedule(const struct program *program, const struct schedule *schedule,
                             bool keeps_all)
{
    struct teller *const teller = teller_open(program, schedule);

    teller->keeps_all = keeps_all;
    for (size_t i = 0; i < schedule->count; i++) {
        if (schedule->loops && i == schedule->loop_start)
            teller_begin_loop(teller);
        teller->is_quiet = !keeps_all && schedule->count - i > MOST_TOLD;
        teller_step(teller, schedule->moves[i]);
    }
    return teller;
}

json_t *replay_arguments(const struct program *program, const struct schedule *schedule)
{
    struct error error = {0};
    char *const text = schedule_format(schedule, &error);

    if (!text)
        die_of(&error);

    char *const option = must_format("--schedule=%s", text);
    json_t *const arguments = program_arguments(program, option);
    free(option);
    free(text);
    return arguments;
}

static void explain_livelock(struct explanation *it)
{
    const struct story *const story = it->teller->story;
    size_t left = 0;

    for (size_t i = story->loop_start; i < story->step_count; i++) {
        left += !it->has_part[story->steps[i].task];
        it->has_part[story->steps[i].task] = true;
    }
    for (size_t i = 0; i < story->task_count; i++) {
        if (!it->has_part[i])
            continue;
        left--;
        append(it->sentence, TEXT_SIZE, "%s%s", story->tasks[i].name,
               left > 1    ? ", "
               : left == 1 ? " and "
                           : "");
    }
    append(it->sentence, TEXT_SIZE,
           " can repeat these steps for ever, though every task that can move gets its turn");
    ADVISE(it, "Tasks that back off and try again can stay in step. Let one of them go first, or "
               "wait in place of trying again.");
}

/* Whether a task reads the raced variable on a line that has a loop with nothing else to do. */
static bool is_spun_on(const struct teller *teller)
{
    for (size_t i = 0; i < teller->story->task_count; i++) {
        const struct task_state *const state = &teller->story->end.tasks[i];

        if (state->variable == teller->raced &&
            find_identifier(location_code(&state->location), "while"))
            return true;
    }
    return false;
}

static void advise_on_race(struct explanation *it)
{
    const struct teller *const teller = it->teller;
    const char *const name = teller->story->variables[teller->raced], *field = name;

    for (const char *at = name; *at && *at != '['; at++)
        field = strchr(".>*", *at) ? at + 1 : field;
    if (teller->raced_on_argument)
        ADVISE(it,
               "The thread was given the address of %s, which goes on changing. Give each thread a "
               "variable of "
               "its own, such as &ids[i], or pass the number itself.",
               name);
    else if (is_spun_on(teller))
        ADVISE(it,
               "A loop spins on it. If it is part of a lock, as in Peterson's algorithm, make it "
               "_Atomic or check with --atomic=%.*s.",
               (int)strcspn(field, "["), field);
    else
        ADVISE(it, "Hold the same lock at both places, or make one of them wait for the other with "
                   "a semaphore, a join or a wait.");
}

static void advise_on_habits(struct explanation *it, enum program_property property)
{
    const struct teller *const teller = it->teller;
    bool told_of_fork = false, told_of_signal = false;

    for (size_t i = 0; i < teller->story->task_count; i++) {
        const struct task_notes *const notes = &teller->tasks[i];
        const struct location fork = site_location(notes->forked_again),
                              wait = site_location(notes->woke_after_if);

        if (fork.line && !told_of_fork)
            ADVISE(it,
                   "Note that %s goes on round its parent's loop, and forks again at %s. End a "
                   "child's code with exit.",
                   teller->story->tasks[i].name, fork.label);
        told_of_fork |= fork.line;
        if (notes->died_of_user_signal && !told_of_signal)
            ADVISE(it,
                   "Note that %s got a signal for which it had no handler yet, and died. Set the "
                   "handler "
                   "before the fork, or let the sender wait until it is set.",
                   teller->story->tasks[i].name);
        told_of_signal |= notes->died_of_user_signal;
        if (wait.line && it->has_part[i] && property != NO_DEADLOCK)
            ADVISE(it,
                   "The wait at %s is guarded by if. The condition may be false again by the time "
                   "that the thread has the mutex, so use while.",
                   wait.label);
    }
}

/* A fault's text may end with its cure. */
static void explain_fault(struct explanation *it, enum program_property property)
{
    const char *const text =
        it->teller->faults[property] ? it->teller->faults[property] : "the last step breaks it";
    const char *const cure = strstr(text, "assert(") ? NULL : strstr(text, ". ");

    append(it->sentence, TEXT_SIZE, "%.*s", cure ? (int)(cure - text) : TEXT_SIZE, text);
    if (cure)
        ADVISE(it, "%s.", cure + 2);
    for (size_t i = 0; i < 2; i++)
        if (it->teller->culprits[property][i] >= 0)
            it->has_part[it->teller->culprits[property][i]] = true;
    if (it->teller->raced != NO_VARIABLE && property == NO_DATA_RACE)
        advise_on_race(it);
}

/* Another task's step is kept if it is the last on a variable that those with a part use. */
static bool is_kept(const struct explanation *it, size_t index, const bool is_used[MOST_VARIABLES])
{
    const struct story *const story = it->teller->story;
    const struct story_step *const step = &story->steps[index];

    if (it->has_part[step->task] || (story->loops && index >= story->loop_start))
        return true;
    if (step->variable == NO_VARIABLE || !is_used[step->variable] || strstr(step->op, "lock"))
        return false;
    for (size_t later = index + 1, count = 0; later < story->step_count; later++)
        if (story->steps[later].variable == step->variable && ++count > 2)
            return false;
    return true;
}

static void leave_out_steps(const struct explanation *it)
{
    struct story *const story = it->teller->story;
    bool is_used[MOST_VARIABLES] = {0}, *const kept =
                                            must_allocate(story->step_count + 1, sizeof *kept);
    size_t count = 0, room = LONG_STORY;

    for (size_t i = 0; i < story->step_count; i++)
        if (it->has_part[story->steps[i].task] && story->steps[i].variable != NO_VARIABLE)
            is_used[story->steps[i].variable] = true;
    for (size_t i = 0; i < story->task_count; i++)
        if (it->has_part[i] && story->end.tasks[i].variable != NO_VARIABLE)
            is_used[story->end.tasks[i].variable] = true;
    for (size_t i = story->step_count; i-- > 0;) {
        kept[i] = (room > 0 || (story->loops && i >= story->loop_start)) && is_kept(it, i, is_used);
        room -= kept[i] && room > 0;
    }
    for (size_t i = 0, loop_start = story->loop_start; i < story->step_count; i++) {
        story->loop_start = i == loop_start ? count : story->loop_start;
        if (kept[i] && i + 1 < story->snapshot_count)
            story->snapshots[count + 1] = story->snapshots[i + 1];
        if (kept[i])
            story->steps[count++] = story->steps[i];
    }
    story->snapshot_count = story->snapshot_count > count ? count + 1 : story->snapshot_count;
    story->left_out += story->step_count - count;
    story->length = story->step_count = count;
    free(kept);
}

/* A sentence gets a capital, which must not fall on the name of a function. */
static bool starts_with_thread(const struct explanation *it)
{
    const struct story *const story = it->teller->story;

    for (size_t i = 0; i < story->task_count; i++) {
        const size_t length = strlen(story->tasks[i].name);

        if (!it->teller->tasks[i].is_process &&
            strncmp(it->sentence, story->tasks[i].name, length) == 0 &&
            strchr(" ,", it->sentence[length]))
            return true;
    }
    return false;
}

struct story *explain(const struct program *program, const struct report *report,
                      enum program_property property, const struct finding *finding,
                      const char *hint)
{
    struct explanation it = {.teller = tell_schedule(program, &finding->schedule, false)};
    struct story *const story = it.teller->story;

    snapshots_finish(it.teller, property == NO_DEADLOCK ? finding->stuck : NULL);
    if (property == NO_DEADLOCK) {
        explain_deadlock(&it, finding->stuck);
    } else if (property == NO_LIVELOCK) {
        explain_livelock(&it);
    } else if (property == OUTPUT_ACCEPTED) {
        append(it.sentence, TEXT_SIZE, "%s", finding->objection);
        memset(it.has_part, true, sizeof it.has_part);
    } else {
        explain_fault(&it, property);
    }
    advise_on_habits(&it, property);
    if (hint)
        ADVISE(&it, "%s", hint);
    if (story->step_count > SHORT_STORY)
        leave_out_steps(&it);
    story->sentence =
        arena_format(&story->arena, "%s%s", starts_with_thread(&it) ? "thread " : "", it.sentence);
    story->advice = it.advice[0] ? arena_text(&story->arena, it.advice) : NULL;
    story->options = json_incref(report->heading.options);
    story->replay = replay_arguments(program, &finding->schedule);
    return teller_close(it.teller);
}
