/* --schedule: one interleaving, forced on real processes. */
#include "base/clock.h"
#include "base/interrupt.h"
#include "base/text.h"
#include "cli/run/show.h"
#include "problems/search.h"
#include "procs/stepper.h"
#include "views/steps.h"

enum {
    LAPS = 3
};

static struct stepper stepper;

static void close_stepper(void)
{
    stepper_close(&stepper);
}

static void say_laps(const struct walk *walk)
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
    say("\n");
    say_wrapped(STYLE_PLAIN, 0, text);
}

enum status show_finish_stepped(struct show *show, struct stepper *steps)
{
    stepper_stop(steps);
    if (!steps->walk.observer.last) /* it never got going */
        die_of(&show->error);
    show->ending = steps->timed_out ? ENDING_TIMEOUT
                   : process_tree_has_deaths(&steps->tree) && show->error.kind != ERROR_INVALID
                       ? ENDING_DEATH
                   : steps->walk.insight.deadlocked ? ENDING_DEADLOCK
                                                    : ENDING_FINISHED;
    if (show->ending == ENDING_TIMEOUT || show->ending == ENDING_DEATH)
        show->error = (struct error){0}; /* the summary says more */
    show->duration = clock_now() - steps->started;
    show->walk = &steps->walk;
    show->moment = walk_moment(&steps->walk);
    show->tally.plain = steps->instance.plain.base;
    return show_finish(show);
}

enum status show_replay(struct show *show)
{
    static struct schedule schedule;
    const struct request *request = &show->request;
    struct error *const error = &show->error;

    if (!schedule_parse(&schedule, show->schedule, error))
        die_of(error);

    const struct listener listener = show_begin(show, &stepper.walk.observer, &stepper.tree);
    status_at_exit(close_stepper);

    const bool started = stepper_start(&stepper, &request->workload, request->rules,
                                       show->settings.timeout, listener, error);
    if (started)
        show_follow(show, &stepper.walk);
    if (started && walk_follow(&stepper.walk, &schedule, LAPS, error) &&
        search_conclude(request, &stepper.walk, error)) {
        show_say_heading(show);
        if (!request->quiet && !request->json) {
            say("\n");
            steps_say(&stepper.walk);
        }
        if (stepper.walk.laps && !request->json)
            say_laps(&stepper.walk);
    }
    schedule_free(&schedule);
    return show_finish_stepped(show, &stepper);
}
