/* One frame of --live. */
#include "base/child.h"
#include "base/clock.h"
#include "views/terminal/live.h"
#include "views/terminal/panels.h"
#include "views/terminal/screen.h"
#include "views/terminal/variables.h"

#include <sys/wait.h>

enum {
    WIDE = 110,        /* from here on the processes get a column of their own */
    EVENTS_WIDTH = 30, /* the least that is worth having beside the scene */
    TIMED_WIDTH = 44,  /* the least at which events show their times */
    LIST_HEIGHT = 4,   /* the least that is worth having below the scene */
};

static void draw_events(struct area area, const struct live *live)
{
    const struct observer *observer = &live->run->observer;

    area = panel_heading(area, "events");

    const uint64_t room = (uint64_t)least_of(area.height, LIVE_EVENTS);
    const uint64_t first = live->heard_count > room ? live->heard_count - room : 0;
    for (uint64_t i = first; i < live->heard_count; i++) {
        const struct heard *heard = &live->latest[i % LIVE_EVENTS];
        const int y = (int)(i - first);
        int x = 0;

        if (area.width >= TIMED_WIDTH)
            x = paint(area, 0, y, STYLE_DIM, "%7.2f ", (double)heard->event.ns / SECOND);
        paint(area, x, y,
              heard->breaks                ? STYLE_BAD
              : i + 1 == live->heard_count ? STYLE_BOLD
                                           : STYLE_PLAIN,
              "%s%s %s", heard->breaks ? "!" : " ",
              worker_name(observer->workload, heard->event.worker),
              event_text(observer->workload, observer->objects, &heard->event));
    }
}

/* Where not everyone fits, those who have ended give way, and then those who have not begun. */
enum standing {
    STANDING_BUSY,
    STANDING_TO_COME,
    STANDING_ENDED,
    STANDING_COUNT,
};

static enum standing standing_of(const struct live *live, const struct moment *moment, int worker)
{
    const struct process *process = &live->run->tree.workers[worker];
    const enum activity activity = moment->doings[worker].activity;

    if (atomic_load(&process->state) == PROCESS_UNBORN ||
        (activity == ACTIVITY_IDLE && !moment->observer->last[worker].seq))
        return STANDING_TO_COME;
    return activity == ACTIVITY_GONE && !process_died(process) ? STANDING_ENDED : STANDING_BUSY;
}

static void draw_process(struct area area, int y, const struct live *live,
                         const struct moment *moment, int worker)
{
    static const enum style styles[] = {
        [ACTIVITY_GONE] = STYLE_DIM,     [ACTIVITY_RUNNING] = STYLE_PLAIN,
        [ACTIVITY_IDLE] = STYLE_DIM,     [ACTIVITY_WORKING] = STYLE_GOOD,
        [ACTIVITY_BLOCKED] = STYLE_WARN, [ACTIVITY_SPINNING] = STYLE_WARN,
    };
    const struct workload *workload = moment->observer->workload;
    const struct process *process = &live->run->tree.workers[worker];
    char doing[SENTENCE_SIZE];
    int x = paint(area, 1, y, STYLE_PLAIN, "%-*s", widest_worker_name(workload),
                  worker_name(workload, worker));

    if (atomic_load(&process->state) == PROCESS_UNBORN) {
        paint(area, x + 1, y, STYLE_DIM, "is not forked yet");
        return;
    }
    x = paint(area, x + 1, y, STYLE_DIM, "%5ld", (long)process->pid) + 1;
    describe_doing(moment, worker, doing);
    if (moment->doings[worker].activity == ACTIVITY_IDLE &&
        moment->observer->phases[worker] == PHASE_TRYING) /* as between two forks */
        snprintf(doing, sizeof doing, "pauses for a moment");
    if (!process_died(process))
        paint(area, x, y, styles[moment->doings[worker].activity], "%s", doing);
    else if (WIFSIGNALED(process->status))
        paint(area, x, y, STYLE_BAD, "died of %s", signal_name(WTERMSIG(process->status)));
    else
        paint(area, x, y, STYLE_BAD, "exited with status %d", WEXITSTATUS(process->status));
}

static void draw_processes(struct area area, struct live *live, const struct moment *moment)
{
    const int workers = live->run->tree.worker_count, rows = area.height - 1;
    int counts[STANDING_COUNT] = {0}, listed = workers, last_standing = STANDING_ENDED;
    char title[SENTENCE_SIZE] = "processes";

    for (int worker = 0; worker < workers; worker++)
        counts[standing_of(live, moment, worker)]++;
    if (listed > rows && listed > counts[STANDING_ENDED])
        listed -= counts[last_standing--];
    if (listed > rows && counts[STANDING_BUSY] > 0)
        listed -= counts[last_standing--];
    live->first_process = clamp(live->first_process, 0, listed - rows);

    if (listed > rows)
        append(title, sizeof title, " %d-%d of %d ↑↓", live->first_process + 1,
               live->first_process + rows, listed);
    if (last_standing < STANDING_TO_COME && counts[STANDING_TO_COME])
        append(title, sizeof title, ", %d to come", counts[STANDING_TO_COME]);
    if (last_standing < STANDING_ENDED && counts[STANDING_ENDED])
        append(title, sizeof title, ", %d ended", counts[STANDING_ENDED]);
    area = panel_heading(area, title);
    for (int worker = 0, y = -live->first_process; worker < workers && y < rows; worker++)
        if ((int)standing_of(live, moment, worker) <= last_standing && y++ >= 0)
            draw_process(area, y - 1, live, moment, worker);
}

static void draw_body(struct area area, struct live *live)
{
    const struct moment moment = run_moment(live->run);
    const int workers = live->run->tree.worker_count;
    const int scene_height = clamp(area.height / 2, SCENE_HEIGHT, CANVAS_HEIGHT);
    struct area picture, events, variables;

    if (area.width >= WIDE && area.height >= SCENE_HEIGHT + LIST_HEIGHT) {
        events = cut_left(&area, least_of(area.width * 9 / 20, CANVAS_WIDTH));
        picture = cut_top(&events, scene_height);
        cut_left(&area, 2);
        variables = cut_bottom(
            &area, variables_height(&moment, area.width,
                                    most_of(area.height / 4, area.height - workers - 2)));
    } else if (area.width > SCENE_WIDTH + EVENTS_WIDTH &&
               area.height >= SCENE_HEIGHT + LIST_HEIGHT) {
        events = cut_top(&area, clamp(area.height * 2 / 5, SCENE_HEIGHT, CANVAS_HEIGHT));
        picture = cut_left(&events, most_of(SCENE_WIDTH, events.width * 11 / 20));
        cut_left(&events, 1);

        /* Below the processes if all fit, since what those wait for takes a whole row to say. */
        const int height = variables_height(&moment, area.width, area.height);
        if (1 + workers + height <= area.height) {
            variables = area;
            area = cut_top(&variables, 1 + workers + (1 + workers + height < area.height));
        } else {
            variables = cut_right(&area, variables_width(&moment, area.height, area.width * 2 / 5));
            cut_right(&area, 1);
        }
    } else {
        const bool roomy = area.width >= SCENE_WIDTH && area.height >= SCENE_HEIGHT + LIST_HEIGHT;

        picture = cut_top(&area, roomy ? SCENE_HEIGHT : 1);
        events = cut_bottom(&area, area.height >= 2 * LIST_HEIGHT ? area.height / 3 : 0);
        variables = cut_bottom(
            &area, variables_height(&moment, area.width,
                                    area.height > LIST_HEIGHT + 1 ? area.height / 3 : 0));
    }
    panel_picture(picture, live->show->request.problem, &live->show->tally);
    draw_events(events, live);
    draw_processes(area, live, &moment);
    variables_draw(variables, &moment, NO_OBJECT, live->variables_page);
}

static void draw_violations(struct area *area, const struct show *show)
{
    const property_set broken = show_broken(show);
    char text[2 * SENTENCE_SIZE];

    if (!broken)
        return;
    describe_broken(&show->request, show->tally.observer, broken, text);

    /* One that is not required should not crowd out the run. */
    const bool grave = broken & show->request.required;
    const int rows = paint_folded((struct area){.width = area->width}, STYLE_PLAIN, text);
    const struct area banner = cut_bottom(area, grave ? clamp(area->height / 8, 1, rows) : 1);
    paint_folded(banner, STYLE_WARN, text);
    if (grave)
        paint_reverse(banner, STYLE_BAD);
}

void live_draw(struct live *live)
{
    static const char *const endings[] = {
        [ENDING_FINISHED] = "FINISHED", [ENDING_DEADLOCK] = "DEADLOCK",
        [ENDING_TIMEOUT] = "TIMED OUT", [ENDING_DEATH] = "A PROCESS DIED",
        [ENDING_STOPPED] = "STOPPED",   [ENDING_ERROR] = "FAILED"};
    const struct run *run = live->run;
    const bool running = run->ending == ENDING_NOT_YET;
    const struct key_help keys[] = {
        {"space", live->paused ? running ? "go on" : "close"
                  : running    ? "pause"
                               : "keep this view"},
        {"+", running ? "faster" : NULL},
        {"-", running ? "slower" : NULL},
        {"n", running ? "next event" : NULL},
        {"q", "quit"},
    };
    char state[64] = "";

    if (running)
        append(state, sizeof state, "%space %g", live->paused ? "PAUSED  " : "",
               run->settings.pace);
    else
        append(state, sizeof state, "%s", endings[run->ending]);
    if (!running && !live->paused && live->closes_at > clock_now())
        append(state, sizeof state, ", closing in %d s",
               1 + (int)((live->closes_at - clock_now()) / SECOND));

    struct area area = panel_frame(&live->show->request, state);
    panel_keys(cut_bottom(&area, area.height > 1), keys, COUNT_OF(keys));
    draw_violations(&area, live->show);
    draw_body(area, live);
    screen_show();
}
