#include "views/terminal/live-view.h"

#include "base/clock.h"
#include "views/picture.h"
#include "views/terminal/panels.h"
#include "views/terminal/screen.h"
#include "views/terminal/variables.h"

enum {
    WIDE = 110,        /* from here on the processes get a column of their own */
    EVENTS_WIDTH = 30, /* the least that is worth having beside the scene */
    TIMED_WIDTH = 44,  /* the least at which events show their times */
    LIST_HEIGHT = 4,   /* the least that is worth having below the scene */
};

static void draw_events(struct area area, const struct story *story)
{
    area = panel_heading(area, "events");

    const size_t room = (size_t)area.height;
    const size_t first = story->event_count > room ? story->event_count - room : 0;
    for (size_t i = first; i < story->event_count; i++) {
        const struct timed_event *event = &story->events[i];
        const int y = (int)(i - first);
        int x = 0;

        if (area.width >= TIMED_WIDTH)
            x = paint(area, 0, y, STYLE_DIM, "%7.2f ", (double)event->ns / SECOND);
        paint(area, x, y,
              event->broken                 ? STYLE_BAD
              : i + 1 == story->event_count ? STYLE_BOLD
                                            : STYLE_PLAIN,
              "%s%s %s", event->broken ? "!" : " ", story->tasks[event->task].name,
              event->what.text);
    }
}

static void draw_process(struct area row, const struct story *story, int task, int name_width)
{
    const struct task_state *state = &story->end.tasks[task];
    int x = paint(row, 1, 0, STYLE_PLAIN, "%-*s", name_width, story->tasks[task].name);

    if (state->pid)
        x = paint(row, x + 1, 0, STYLE_DIM, "%5ld", state->pid);
    paint(row, x + 1, 0, style_of_tone(state->tone), "%s", state->doing);
}

/* Where not everyone fits, those who have ended give way, and then those who have not begun. */
static void draw_processes(struct area area, struct live *live, const struct story *story)
{
    const int tasks = (int)story->task_count, rows = area.height - 1;
    const int name_width = story_name_width(story);
    int counts[PRESENCE_ENDED + 1] = {0}, listed = tasks, last_listed = PRESENCE_ENDED;
    char title[LINE_SIZE] = "processes";

    for (int task = 0; task < tasks; task++)
        counts[story->end.tasks[task].presence]++;
    if (listed > rows && listed > counts[PRESENCE_ENDED])
        listed -= counts[last_listed--];
    if (listed > rows && counts[PRESENCE_HERE] > 0)
        listed -= counts[last_listed--];
    live->first_process = clamp(live->first_process, 0, listed - rows);

    if (listed > rows)
        append(title, sizeof title, " %d-%d of %d ↑↓", live->first_process + 1,
               live->first_process + rows, listed);
    if (last_listed < PRESENCE_TO_COME && counts[PRESENCE_TO_COME])
        append(title, sizeof title, ", %d to come", counts[PRESENCE_TO_COME]);
    if (last_listed < PRESENCE_ENDED && counts[PRESENCE_ENDED])
        append(title, sizeof title, ", %d ended", counts[PRESENCE_ENDED]);
    area = panel_heading(area, title);
    for (int task = 0, y = -live->first_process; task < tasks && y < rows; task++)
        if ((int)story->end.tasks[task].presence <= last_listed && y++ >= 0)
            draw_process(cut_top(&area, 1), story, task, name_width);
}

static void draw_body(struct area area, struct live *live)
{
    const struct story *story = live->control->report->run.story;
    const int tasks = (int)story->task_count;
    const int scene_height = clamp(area.height / 2, SCENE_HEIGHT, CANVAS_HEIGHT);
    struct area picture, events, variables;

    if (area.width >= WIDE && area.height >= SCENE_HEIGHT + LIST_HEIGHT) {
        events = cut_left(&area, least_of(area.width * 9 / 20, CANVAS_WIDTH));
        picture = cut_top(&events, scene_height);
        cut_left(&area, 2);
        variables =
            cut_bottom(&area, variables_height(story, area.width,
                                               most_of(area.height / 4, area.height - tasks - 2)));
    } else if (area.width > SCENE_WIDTH + EVENTS_WIDTH &&
               area.height >= SCENE_HEIGHT + LIST_HEIGHT) {
        events = cut_top(&area, clamp(area.height * 2 / 5, SCENE_HEIGHT, CANVAS_HEIGHT));
        picture = cut_left(&events, most_of(SCENE_WIDTH, events.width * 11 / 20));
        cut_left(&events, 1);

        /* Below the processes if all fit, since what those wait for takes a whole row to say. */
        const int height = variables_height(story, area.width, area.height);
        if (1 + tasks + height <= area.height) {
            variables = area;
            area = cut_top(&variables, 1 + tasks + (1 + tasks + height < area.height));
        } else {
            variables = cut_right(&area, variables_width(story, area.height, area.width * 2 / 5));
            cut_right(&area, 1);
        }
    } else {
        const bool roomy = area.width >= SCENE_WIDTH && area.height >= SCENE_HEIGHT + LIST_HEIGHT;

        picture = cut_top(&area, roomy ? SCENE_HEIGHT : 1);
        events = cut_bottom(&area, area.height >= 2 * LIST_HEIGHT ? area.height / 3 : 0);
        variables = cut_bottom(
            &area, variables_height(story, area.width,
                                    area.height > LIST_HEIGHT + 1 ? area.height / 3 : 0));
    }
    panel_picture(picture, live->control->picture);
    draw_events(events, story);
    draw_processes(area, live, story);
    variables_draw(variables, story, NO_VARIABLE, live->variables_page);
}

static void draw_violations(struct area *area, const struct report *report)
{
    char text[LINE_SIZE];

    if (!report_broken(report))
        return;

    /* One that is not required should not crowd out the run. */
    const bool grave = describe_broken(report, report_broken(report), text);
    const int rows = paint_folded((struct area){.width = area->width}, STYLE_PLAIN, text);
    const struct area banner = cut_bottom(area, grave ? clamp(area->height / 8, 1, rows) : 1);
    paint_folded(banner, STYLE_WARN, text);
    if (grave)
        paint_reverse(banner, STYLE_BAD);
}

void live_draw(struct live *live)
{
    const struct live_control *control = live->control;
    const bool running = !control->ending;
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
        append(state, sizeof state, "%space %g", live->paused ? "PAUSED  " : "", control->pace);
    else
        append(state, sizeof state, "%s", control->ending);
    if (!running && !live->paused && live->closes_at > clock_now())
        append(state, sizeof state, ", closing in %d s",
               1 + (int)((live->closes_at - clock_now()) / SECOND));

    struct area area = panel_frame(&control->report->heading, state);
    panel_keys(cut_bottom(&area, area.height > 1), keys, COUNT_OF(keys));
    draw_violations(&area, control->report);
    draw_body(area, live);
    screen_show();
}
