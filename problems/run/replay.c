#include "problems/run/replay.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "problems/search.h"
#include "problems/story.h"

enum {
    LAPS = 3
};

static struct stepper stepper;

static void close_stepper(void)
{
    stepper_close(&stepper);
}

bool replay_restart(struct session *session)
{
    if (!session->tree)
        status_at_exit(close_stepper);
    stepper_close(&stepper);

    const bool started = stepper_start(
        &stepper, &session->request.workload, session->request.rules, session->settings.timeout,
        session_listen(session, &stepper.walk.observer, &stepper.tree), &session->error);
    if (!stepper.walk.observer.last) /* it never got going */
        die_of(&session->error);
    session->tally.plain = stepper.instance.plain.base;
    session_begin_story(session, &stepper.walk);
    stepper.walk.after_step = session_after_step;
    stepper.walk.after_step_context = session;
    return started;
}

static const char *describe_laps(struct arena *arena, const struct walk *walk)
{
    char text[2 * SENTENCE_SIZE] = "";

    append(text, sizeof text, "It went round %d times, and each time came back to the same state",
           walk->laps);
    for (worker_set left = walk->lap.waiting; left; left &= left - 1)
        append(text, sizeof text, ", with %s still waiting",
               worker_name(walk->workload, __builtin_ctz(left)));
    append(text, sizeof text, "%s",
           walk->lap.fair ? "."
                          : ". The loop is not fair, since a process that could move all along "
                            "never does, so it shows no starvation.");
    return arena_text(arena, text);
}

bool replay_follow(struct session *session)
{
    struct walk *const walk = &stepper.walk;

    if (!replay_restart(session) || !walk_follow(walk, &session->schedule, LAPS, &session->error) ||
        !search_conclude(&session->request, walk, &session->error))
        return false;
    describe_steps(session->report.run.story, walk, 0);
    if (walk->laps)
        session->report.run.laps_showed = describe_laps(&session->report.arena, walk);
    return true;
}

bool replay_is_sound(struct session *session)
{
    return !interrupt_signal() && process_tree_poll(&stepper.tree, &session->error) &&
           !process_tree_has_deaths(&stepper.tree);
}

void replay_stop(struct session *session)
{
    stepper_stop(&stepper);
    session->ending =
        stepper.timed_out ? ENDING_TIMEOUT
        : process_tree_has_deaths(&stepper.tree) && session->error.kind != ERROR_INVALID
            ? ENDING_DEATH
        : stepper.walk.insight.deadlocked ? ENDING_DEADLOCK
                                          : ENDING_FINISHED;
    if (session->ending == ENDING_TIMEOUT || session->ending == ENDING_DEATH)
        session->error = (struct error){0}; /* the summary says more */
    session->report.duration = clock_now() - stepper.started;
    session->moment = walk_moment(&stepper.walk);
    describe_steps(session->report.run.story, &stepper.walk, 0);
    session->report.run.laps = stepper.walk.laps;
}
