#include "problems/run/session.h"

#include "base/interrupt.h"
#include "problems/scene.h"
#include "problems/solution.h"
#include "problems/story.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

static void note_write_failure(struct session *session)
{
    if (!interrupt_signal())
        error_failed(&session->error, "write to %s failed: %s", session->events_path,
                     strerror(errno));
}

/* Not through Jansson, since there may be millions. All of the names in it are the lab's own. */
static void write_event(struct session *session, const struct numbered_event *numbered)
{
    const struct event *event = &numbered->event;
    const struct event_type *type = workload_event(&session->request.workload, event->type);
    int index;
    const struct role *role = workload_role(&session->request.workload, event->worker, &index);

    fprintf(session->events,
            "{\"seq\": %" PRIu64 ", \"ns\": %" PRId64
            ", \"pid\": %ld, \"role\": \"%s\", \"index\": %d, \"event\": \"%s\"",
            numbered->seq, event->ns, (long)session->tree->workers[event->worker].pid, role->name,
            index, type->name);
    for (size_t i = 0; i < COUNT_OF(type->keys); i++)
        if (type->keys[i] && event->values[i] != NO_VALUE)
            fprintf(session->events, ", \"%s\": %d", type->keys[i], event->values[i]);
    fputs("}\n", session->events);
    if (ferror(session->events))
        note_write_failure(session);
}

static void draw(const void *context, bool one_row, struct canvas *canvas)
{
    const struct session *session = context;
    const struct problem *problem = session->request.problem;

    (one_row ? problem->draw_line : problem->draw_scene)(&session->tally, canvas);
}

struct picture session_picture(const struct session *session)
{
    return (struct picture){draw, session};
}

static void record(struct session *session, const struct numbered_event *numbered,
                   property_set broken)
{
    const struct tally *tally = &session->tally;
    const struct event *event = &numbered->event;
    struct sample *sample = recording_add(
        session->report.run.recording,
        (struct timed_event){numbered->seq, event->ns, event->worker, .broken = broken},
        shown_phase(tally->workload, tally->records[event->worker].phase));

    if (sample) {
        sample->text =
            must_format("%s", event_text(tally->workload, tally->observer->objects, event));
        sample->scene = scene_copy(NULL, describe_scene(session->request.problem, tally, NULL));
    }
}

static void hear(void *context, const struct numbered_event *numbered, property_set broken)
{
    struct session *session = context;
    const struct problem *problem = session->request.problem;

    problem_observe(problem, &session->tally, numbered);
    if (session->events)
        write_event(session, numbered);
    if (session->report.run.recording)
        record(session, numbered, broken);
    if (session->narrate && !interrupt_signal() &&
        (!problem->is_news || problem->is_news(&session->tally))) {
        const struct timed_event event =
            describe_event(&session->latest, session->tally.observer, numbered, broken);

        session->narrate(&session->report, &event, session_picture(session));
        arena_free(&session->latest);
    }
}

static void open_events(struct session *session)
{
    struct stat events, solution;

    if (strcmp(session->events_path, "-") == 0)
        die(STATUS_INVALID, "--events=- will not do: name a file, or /dev/stdout");
    if (solution_is_file(session->request.problem, session->request.solution_argument) &&
        stat(session->request.solution_argument, &solution) == 0 &&
        stat(session->events_path, &events) == 0 && events.st_dev == solution.st_dev &&
        events.st_ino == solution.st_ino)
        die(STATUS_INVALID, "--events=%s would replace the file of --solution: give another name",
            session->events_path);
    session->events = fopen(session->events_path, "we");
    if (!session->events)
        die_of_open("--events", session->events_path);
}

void session_open(struct session *session)
{
    const struct run_settings *settings = &session->settings;
    struct report *report = &session->report;

    if (!interrupt_catch(&session->error))
        die_of(&session->error);
    if (session->events_path)
        open_events(session);
    describe_request(report, &session->request);
    report->run.seed = settings->seed;
    report->run.settings = arena_format(
        &report->arena, "%s%s%s --seed=%" PRIu64,
        settings->pace == 1 ? "" : arena_format(&report->arena, " --pace=%g", settings->pace),
        settings->jitter ? " --jitter" : "", settings->never_yield ? " --wait=spin" : "",
        settings->seed);
}

void session_close(struct session *session)
{
    report_free(&session->report);
    arena_free(&session->latest);
    tally_close(&session->tally);
    schedule_free(&session->schedule);
}

struct listener session_listen(struct session *session, const struct observer *observer,
                               const struct process_tree *tree)
{
    tally_close(&session->tally);
    if (!problem_open_tally(session->request.problem, &session->tally, &session->request.workload,
                            observer, &session->error))
        die_of(&session->error);
    session->tree = tree;
    return (struct listener){hear, session};
}

void session_begin_story(struct session *session, struct walk *walk)
{
    struct run_report *run = &session->report.run;

    story_free(run->story);
    run->story = describe_tasks(&session->request, session->tally.observer);
    run->stepped = walk != NULL;
    session->walk = walk;
    if (walk)
        session_after_step(session, walk);
    else if (session->for_page)
        run->recording = recording_open((int)run->story->task_count);
}

void session_after_step(void *context, struct walk *walk)
{
    struct session *session = context;

    describe_steps(session->report.run.story, walk, session->all_steps ? SIZE_MAX : MOST_SNAPSHOTS);
    if (session->for_page)
        describe_for_page(session->report.run.story, walk, session->request.problem,
                          &session->tally);
}

bool session_flush(struct session *session)
{
    (void)fflush(stdout); /* a closed pipe brings SIGPIPE; status_finish reports all else */
    if (session->events && fflush(session->events) != 0)
        note_write_failure(session);
    return session->error.kind == ERROR_NONE && !ferror(stdout);
}

property_set session_broken(const struct session *session)
{
    return session->tally.observer->broken &
           ~workload_properties(&session->request.workload, PROPERTY_POSSIBLE);
}

void session_close_events(struct session *session)
{
    if (session->events && fclose(session->events) != 0)
        note_write_failure(session);
    session->events = NULL;
}
