#include "problems/run/free.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "problems/run/summary.h"
#include "problems/story.h"

#include <sys/wait.h>

enum {
    LATEST_EVENTS = 128
};

static struct run run;
static struct live_control control;
static struct listener session_listener;
static bool pause_at_event;

static struct {
    struct numbered_event numbered;
    property_set broken;
} latest[LATEST_EVENTS]; /* a ring */
static uint64_t heard_count;

static void set_pause(void *context, enum pause pause)
{
    (void)context;
    pause_at_event = pause == PAUSE_AT_EVENT;
    run_set_paused(&run, pause == PAUSE_NOW);
}

static void set_pace(void *context, double pace)
{
    (void)context;
    run_set_pace(&run, control.pace = pace);
}

static void hear(void *context, const struct numbered_event *numbered, property_set broken)
{
    session_listener.hear(session_listener.context, numbered, broken);
    latest[heard_count % LATEST_EVENTS].numbered = *numbered;
    latest[heard_count++ % LATEST_EVENTS].broken = broken;
    if (pause_at_event)
        set_pause(context, PAUSE_NOW);
}

static bool poll_run(void *context, int64_t patience)
{
    (void)context;
    return run_poll(&run, patience);
}

/* Add what only its process can tell of a task. */
static void describe_process(struct arena *arena, const struct moment *moment, int worker,
                             struct task_state *task)
{
    static const enum tone tones[] = {
        [ACTIVITY_GONE] = TONE_FAINT,      [ACTIVITY_RUNNING] = TONE_PLAIN,
        [ACTIVITY_IDLE] = TONE_FAINT,      [ACTIVITY_WORKING] = TONE_BUSY,
        [ACTIVITY_BLOCKED] = TONE_WAITING, [ACTIVITY_SPINNING] = TONE_WAITING,
    };
    const struct process *process = &run.tree.workers[worker];
    const enum activity activity = moment->doings[worker].activity;
    const bool born = atomic_load(&process->state) != PROCESS_UNBORN, died = process_died(process);

    task->pid = born ? process->pid : 0;
    task->tone = !born ? TONE_FAINT : died ? TONE_WRONG : tones[activity];
    if (!born || (activity == ACTIVITY_IDLE && !moment->observer->last[worker].seq))
        task->presence = PRESENCE_TO_COME;
    else if (activity == ACTIVITY_GONE && !died)
        task->presence = PRESENCE_ENDED;

    if (!born)
        task->doing = "is not forked yet";
    else if (died && WIFSIGNALED(process->status))
        task->doing = arena_format(arena, "died of %s", signal_name(WTERMSIG(process->status)));
    else if (died)
        task->doing = arena_format(arena, "exited with status %d", WEXITSTATUS(process->status));
    else if (activity == ACTIVITY_IDLE && task->phase == PHASE_TRYING) /* as between two forks */
        task->doing = "pauses for a moment";
}

static bool update(void *context)
{
    static const char *const endings[] = {
        [ENDING_FINISHED] = "FINISHED", [ENDING_DEADLOCK] = "DEADLOCK",
        [ENDING_TIMEOUT] = "TIMED OUT", [ENDING_DEATH] = "A PROCESS DIED",
        [ENDING_STOPPED] = "STOPPED",   [ENDING_ERROR] = "FAILED"};
    struct session *session = context;
    struct story *story = session->report.run.story;
    struct arena *arena = &session->latest;
    const struct moment moment = run_moment(&run);

    arena_free(arena);
    story->end = describe_moment(arena, &moment);
    for (int worker = 0; worker < run.tree.worker_count; worker++)
        describe_process(arena, &moment, worker, &story->end.tasks[worker]);

    story->event_count = heard_count < LATEST_EVENTS ? (size_t)heard_count : LATEST_EVENTS;
    story->events = arena_allocate(arena, story->event_count, sizeof *story->events);
    for (size_t i = 0; i < story->event_count; i++) {
        const size_t at = (heard_count - story->event_count + i) % LATEST_EVENTS;

        story->events[i] =
            describe_event(arena, &run.observer, &latest[at].numbered, latest[at].broken);
    }
    summary_update(session);
    control.ending = endings[run.ending];
    control.finished = run.ending == ENDING_FINISHED;
    control.failed = run.ending == ENDING_ERROR;
    return session_flush(session);
}

/* Also for when the program dies in the middle of a run: its children are still reaped. */
static void close_run(void)
{
    run_close(&run);
}

struct live_control *free_run_start(struct session *session)
{
    session_listener = session_listen(session, &run.observer, &run.tree);
    status_at_exit(close_run);
    if (!run_start(&run, &session->request.workload, &session->settings,
                   (struct listener){hear, session}))
        die_of(&run.error);
    session->tally.plain = run.instance.plain.base;
    session_begin_story(session, NULL);
    control = (struct live_control){.report = &session->report,
                                    .picture = session_picture(session),
                                    .pace = session->settings.pace,
                                    .context = session,
                                    .poll = poll_run,
                                    .update = update,
                                    .set_pace = set_pace,
                                    .set_pause = set_pause};
    return &control;
}

void free_run_wait(struct session *session)
{
    while (session_flush(session) && !interrupt_signal() && run_poll(&run, SECOND))
        continue;
}

void free_run_stop(struct session *session)
{
    run_stop(&run);
    if (run.error.kind != ERROR_NONE)
        session->error = run.error;
    session->ending = run.ending;
    session->settings.timeout = run_timeout(&run);
    session->report.duration = run.duration;
    session->moment = run_moment(&run);
}
