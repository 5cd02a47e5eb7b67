#include "problems/run/summary.h"

#include "base/child.h"
#include "base/interrupt.h"
#include "problems/run/outcomes.h"
#include "problems/run/processes.h"
#include "problems/scene.h"
#include "problems/story.h"

/* The properties that one run can judge, besides any that it finds broken. */
static property_set judged_by_a_run(const struct workload *workload)
{
    return workload_properties(workload, PROPERTY_SAFETY) |
           workload_properties(workload, PROPERTY_OWNER) |
           workload_properties(workload, PROPERTY_NO_DEADLOCK);
}

static void tell_violation(struct story *story, const struct observer *observer,
                           const struct violation *violation)
{
    arena_free(&story->arena);
    story->sentence = arena_text(&story->arena, violation->sentence);
    story->times = violation->times;
    story->event_count = violation->event_count;
    story->events = arena_allocate(&story->arena, story->event_count, sizeof *story->events);
    for (size_t i = 0; i < story->event_count; i++)
        story->events[i] = describe_event(&story->arena, observer, &violation->events[i], 0);
}

void summary_update(struct session *session)
{
    const struct observer *observer = session->tally.observer;
    const property_set in_play = properties_in_play(observer->workload, observer->types_seen);
    const property_set judged = judged_by_a_run(observer->workload);
    const bool finished =
        session->ending == ENDING_FINISHED && (!session->walk || walk_has_finished(session->walk));
    const bool ran_out = !interrupt_signal() && (finished || session->ending == ENDING_DEADLOCK);

    session->report.run.cut_short = !ran_out;
    for (size_t i = 0; i < session->report.property_count; i++) {
        struct property_report *property = &session->report.properties[i];

        property->answer = session_broken(session) & PROPERTY_BIT(i) ? ANSWER_VIOLATED
                           : !(in_play & PROPERTY_BIT(i))            ? ANSWER_NONE
                           : !(judged & PROPERTY_BIT(i))             ? ANSWER_UNKNOWN
                           : ran_out                                 ? ANSWER_HOLDS
                                                                     : ANSWER_WITHIN_BOUND;
        if (property->answer == ANSWER_VIOLATED) {
            property->story = property->story ? property->story : story_new();
            tell_violation(property->story, observer, &observer->violations[i]);
        } else {
            story_free(property->story); /* an undo may have gone back before it */
            property->story = NULL;
        }
    }
}

static bool others_go_on(const struct session *session)
{
    for (int worker = 0; worker < session->tree->worker_count; worker++) {
        const enum activity activity = session->moment.doings[worker].activity;

        if (activity == ACTIVITY_RUNNING || activity == ACTIVITY_IDLE ||
            activity == ACTIVITY_WORKING)
            return true;
    }
    return false;
}

/* Why it did not finish, or NULL. */
static const char *describe_ending(struct session *session)
{
    struct arena *arena = &session->report.arena;

    if (interrupt_signal())
        return arena_format(arena, "the run was interrupted by %s",
                            signal_name(interrupt_signal()));
    if (session->ending == ENDING_ERROR)
        return arena_text(arena, session->error.message);
    if (session->ending == ENDING_DEADLOCK)
        return others_go_on(session) ? "deadlock: some are stuck for good, though others can go on"
                                     : "deadlock: every unfinished process is stuck";
    if (session->ending == ENDING_TIMEOUT && !session->walk &&
        anyone_is_delayed(session->moment.doings, session->tree->worker_count))
        return arena_format(
            arena,
            "nobody asked, got in or left for %g s, but someone was still idle or at work; raise "
            "--timeout, or lower --pace",
            session->settings.timeout);
    if (session->ending == ENDING_TIMEOUT)
        return arena_format(arena, "%s for %g s, and nothing proves why; --timeout allows longer",
                            session->walk ? "a worker did not reach its next step"
                                          : "nobody asked, got in or left",
                            session->settings.timeout);
    if (session->ending == ENDING_DEATH && !process_tree_has_survivors(session->tree))
        return "every worker died, so nobody was left to recover";
    if (session->ending == ENDING_DEATH)
        return "a process died, and the solution has no way to recover";
    if (session->ending == ENDING_STOPPED)
        return "the run was stopped before its end";
    return NULL;
}

static enum status status_of(const struct session *session)
{
    if (!interrupt_signal() && session->ending == ENDING_ERROR)
        return status_of_error(&session->error);
    if (!interrupt_signal() && session->ending == ENDING_DEATH)
        return STATUS_FAILED;
    if (session_broken(session) & session->request.required)
        return STATUS_VIOLATED;
    if (interrupt_signal() || session->ending == ENDING_TIMEOUT)
        return STATUS_INCONCLUSIVE;
    return STATUS_OK;
}

/* The same solution and rules, at the sizes that a check chooses. */
static json_t *check_arguments(const struct request *request)
{
    struct workload unsized = request->workload;

    for (size_t i = 0; i < MAX_SIZES; i++)
        unsized.sizes[i] = UNSET;
    return request_arguments(request, &unsized);
}

/* All that follows from how it ended. */
static void conclude(struct session *session)
{
    struct report *report = &session->report;
    const enum ending ending = session->ending;

    summary_update(session);
    report->verdict = status_of(session);
    report->error = ending == ENDING_ERROR ? describe_ending(session) : NULL;
    report->run.ending = ending == ENDING_ERROR ? NULL : describe_ending(session);
    report->run.story->ends_stuck =
        !interrupt_signal() &&
        (ending == ENDING_DEADLOCK || ending == ENDING_TIMEOUT || ending == ENDING_DEATH);
    json_decref(report->run.check);
    report->run.check =
        !interrupt_signal() && (report->verdict == STATUS_OK || ending == ENDING_TIMEOUT)
            ? check_arguments(&session->request)
            : NULL;
}

void summary_finish(struct session *session)
{
    const struct problem *problem = session->request.problem;
    struct report *report = &session->report;
    struct story *story = report->run.story;

    session_close_events(session);
    problem->report(&session->tally, &report->sheet);
    outcomes_complete(&session->request, &report->sheet);
    if (report->sheet.error.kind != ERROR_NONE)
        error_failed(&session->error, "%s", report->sheet.error.message);
    if (session->error.kind != ERROR_NONE && !interrupt_signal()) {
        /* A mistake in the input, or a failure before anything has happened, needs no summary. */
        if (session->error.kind == ERROR_INVALID || session->tally.observer->event_count == 0)
            die_of(&session->error);
        session->ending = ENDING_ERROR;
        complain("%s", session->error.message);
    }

    story->end = session->walk ? describe_walk(&story->arena, session->walk)
                               : describe_moment(&story->arena, &session->moment);
    if (report->run.recording) {
        struct scene *scene = describe_scene(problem, &session->tally, NULL);

        scene_add_waits(scene, &session->moment);
        recording_finish(report->run.recording, report->duration, scene);
    }
    describe_processes(report, session->tree);
    if (process_tree_has_deaths(session->tree) && !interrupt_signal())
        report->run.deaths = describe_deaths(session->tree, &session->moment);
    if (session->settings.kill_count > 0)
        report->run.spared = describe_spared(&session->settings, session->tree);
    report->run.recovered = session->tally.observer->recoveries > 0;
    conclude(session);
}

void summary_fail(struct session *session, const struct error *error)
{
    session->error = *error;
    session->ending = ENDING_ERROR;
    conclude(session);
    session->report.verdict = STATUS_FAILED;
}
