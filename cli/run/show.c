#include "cli/run/show.h"

#include "base/child.h"
#include "base/interrupt.h"
#include "base/text.h"
#include "cli/run/outcomes.h"
#include "cli/run/report.h"
#include "cli/run/story.h"
#include "problems/solution.h"
#include "views/html/problem-pages.h"
#include "views/html/recording.h"
#include "views/html/storyboard.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

static void note_write_failure(struct show *show)
{
    if (!interrupt_signal())
        error_failed(&show->error, "write to %s failed: %s", show->events_path, strerror(errno));
}

/* Not through Jansson, since there may be millions. All of the names in it are the lab's own. */
static void write_event(struct show *show, const struct numbered_event *numbered)
{
    const struct event *event = &numbered->event;
    const struct event_type *type = workload_event(&show->request.workload, event->type);
    int index;
    const struct role *role = workload_role(&show->request.workload, event->worker, &index);

    fprintf(show->events,
            "{\"seq\": %" PRIu64 ", \"ns\": %" PRId64
            ", \"pid\": %ld, \"role\": \"%s\", \"index\": %d, \"event\": \"%s\"",
            numbered->seq, event->ns, (long)show->tree->workers[event->worker].pid, role->name,
            index, type->name);
    for (size_t i = 0; i < COUNT_OF(type->keys); i++)
        if (type->keys[i] && event->values[i] != NO_VALUE)
            fprintf(show->events, ", \"%s\": %d", type->keys[i], event->values[i]);
    fputs("}\n", show->events);
    if (ferror(show->events))
        note_write_failure(show);
}

static void hear(void *context, const struct numbered_event *event, property_set broken)
{
    struct show *show = context;

    problem_observe(show->request.problem, &show->tally, event);
    if (show->events)
        write_event(show, event);
    if (show->recording)
        recording_hear(show->recording, event, broken);
    if (show->narrate && !interrupt_signal())
        story_tell(show->request.problem, &show->tally, event, broken);
}

static void forget_page(struct show *show)
{
    recording_close(show->recording);
    storyboard_close(show->storyboard);
    show->recording = NULL;
    show->storyboard = NULL;
}

static void begin_page(struct show *show)
{
    forget_page(show);
    if (show->page.path)
        show->recording = recording_open(show->request.problem, &show->tally);
}

static void open_events(struct show *show)
{
    struct stat events, solution;

    if (strcmp(show->events_path, "-") == 0)
        die(STATUS_INVALID, "--events=- will not do: name a file, or /dev/stdout");
    if (solution_is_file(show->request.problem, show->request.solution_argument) &&
        stat(show->request.solution_argument, &solution) == 0 &&
        stat(show->events_path, &events) == 0 && events.st_dev == solution.st_dev &&
        events.st_ino == solution.st_ino)
        die(STATUS_INVALID, "--events=%s would replace the file of --solution: give another name",
            show->events_path);
    show->events = fopen(show->events_path, "we");
    if (!show->events)
        die_of_open("--events", show->events_path);
}

struct listener show_begin(struct show *show, const struct observer *observer,
                           const struct process_tree *tree)
{
    request_prepare_page(&show->request, &show->page);
    page_spare(&show->page, "--events", show->events_path);
    if (!interrupt_catch(&show->error) ||
        !problem_open_tally(show->request.problem, &show->tally, &show->request.workload, observer,
                            &show->error))
        die_of(&show->error);
    if (show->events_path)
        open_events(show);
    begin_page(show);
    show->tree = tree;
    return (struct listener){hear, show};
}

void show_follow(struct show *show, struct walk *walk)
{
    forget_page(show);
    if (show->page.path)
        show->storyboard = storyboard_open(show->request.problem, &show->tally, walk);
}

void show_forget(struct show *show)
{
    const struct observer *observer = show->tally.observer;

    tally_close(&show->tally);
    if (!problem_open_tally(show->request.problem, &show->tally, &show->request.workload, observer,
                            &show->error))
        die_of(&show->error);
    begin_page(show);
}

void show_say_heading(const struct show *show)
{
    if (show->request.json)
        return;
    request_say(&show->request);
    if (show->settings.pace != 1)
        say(" --pace=%g", show->settings.pace);
    say("%s%s", show->settings.jitter ? " --jitter" : "",
        show->settings.never_yield ? " --wait=spin" : "");
    say(" --seed=%" PRIu64 "\n%s", show->settings.seed, show->narrate ? "\n" : "");
}

bool show_flush(struct show *show)
{
    (void)fflush(
        stdout); /* a closed pipe brings SIGPIPE, and status_finish reports anything else */
    if (show->events && fflush(show->events) != 0)
        note_write_failure(show);
    return show->error.kind == ERROR_NONE && !ferror(stdout);
}

property_set show_broken(const struct show *show)
{
    return show->tally.observer->broken &
           ~workload_properties(&show->request.workload, PROPERTY_POSSIBLE);
}

property_set show_judged(const struct show *show)
{
    const struct workload *workload = &show->request.workload;
    const property_set always = workload_properties(workload, PROPERTY_SAFETY) |
                                workload_properties(workload, PROPERTY_OWNER) |
                                workload_properties(workload, PROPERTY_NO_DEADLOCK);

    return (always & properties_in_play(workload, show->tally.observer->types_seen)) |
           show_broken(show);
}

bool show_has_stuck(const struct show *show)
{
    return !interrupt_signal() && (show->ending == ENDING_DEADLOCK ||
                                   show->ending == ENDING_TIMEOUT || show->ending == ENDING_DEATH);
}

void show_describe_ending(const struct show *show, char text[2 * SENTENCE_SIZE])
{
    const size_t size = 2 * (size_t)SENTENCE_SIZE;

    text[0] = '\0';
    if (interrupt_signal())
        append(text, size, "the run was interrupted by %s", signal_name(interrupt_signal()));
    else if (show->ending == ENDING_ERROR)
        append(text, size, "%s", show->error.message);
    else if (show->ending == ENDING_DEADLOCK)
        append(text, size, "deadlock: every unfinished process is stuck");
    else if (show->ending == ENDING_TIMEOUT && !show->walk &&
             anyone_is_delayed(show->moment.doings, show->tree->worker_count))
        append(text, size,
               "nothing happened for %g s, but someone was still idle or at work; raise --timeout, "
               "or lower --pace",
               show->settings.timeout);
    else if (show->ending == ENDING_TIMEOUT)
        append(text, size,
               "nothing happened for %g s, and nothing proves why; --timeout allows longer",
               show->settings.timeout);
    else if (show->ending == ENDING_DEATH && !process_tree_has_survivors(show->tree))
        append(text, size, "every worker died, so nobody was left to recover");
    else if (show->ending == ENDING_DEATH)
        append(text, size, "a process died, and the solution has no way to recover");
    else if (show->ending == ENDING_STOPPED)
        append(text, size, "the run was stopped before its end");
}

static enum status status_of(const struct show *show)
{
    if (!interrupt_signal() && show->ending == ENDING_ERROR)
        return status_of_error(&show->error);
    if (!interrupt_signal() && show->ending == ENDING_DEATH)
        return STATUS_FAILED;
    if (show_broken(show) & show->request.required)
        return STATUS_VIOLATED;
    if (interrupt_signal() || show->ending == ENDING_TIMEOUT)
        return STATUS_INCONCLUSIVE;
    return STATUS_OK;
}

/* Status 0 must not pass for an answer to a question that was asked, and never judged. */
static void warn_of_unjudged(const struct show *show)
{
    const property_set unjudged = show->request.required & ~show_judged(show);

    if (show->request.require && unjudged && show->status == STATUS_OK)
        complain("%s is required, but this run could not judge it: try 'run-problem check %s'",
                 show->request.problem->properties[__builtin_ctz(unjudged)].name,
                 show->request.problem->name);
}

/* The summary is still printed if this fails, and says so. */
static void write_page(struct show *show)
{
    struct error error = {0};

    if (!show->page.path || page_write_run(show, &error))
        return;
    complain("%s", error.message);
    show->error = error;
    show->ending = ENDING_ERROR;
    show->status = STATUS_FAILED;
}

enum status show_finish(struct show *show)
{
    if (show->events && fclose(show->events) != 0)
        note_write_failure(show);
    show->events = NULL;
    show->request.problem->report(&show->tally, &show->sheet);
    outcomes_complete(&show->request, &show->sheet);
    if (show->sheet.error.kind != ERROR_NONE)
        error_failed(&show->error, "%s", show->sheet.error.message);
    if (show->error.kind != ERROR_NONE && !interrupt_signal()) {
        /* A mistake in the input, or a failure before anything has happened, needs no summary. */
        if (show->error.kind == ERROR_INVALID || show->tally.observer->event_count == 0)
            die_of(&show->error);
        show->ending = ENDING_ERROR;
        complain("%s", show->error.message);
    }

    show->status = status_of(show);
    write_page(show);
    forget_page(show);
    if (show->request.json)
        json_print(report_json(show));
    else
        report_say(show);
    warn_of_unjudged(show);
    sheet_free(&show->sheet);
    tally_close(&show->tally);
    return show->status;
}
