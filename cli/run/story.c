#include "cli/run/story.h"

#include "base/clock.h"
#include "views/picture.h"

enum {
    TIME_WIDTH = 8,
    TEXT_WIDTH = 23,
};

static int widest_name(const struct workload *workload)
{
    int widest = 0;

    for (const struct role *role = workload->roles; role < workload->roles + workload->role_count;
         role++)
        if (text_width(role->name) + 1 + digits_for(role->count) > widest)
            widest = text_width(role->name) + 1 + digits_for(role->count);
    return widest;
}

void story_tell(const struct problem *problem, const struct tally *tally,
                const struct numbered_event *numbered, property_set broken)
{
    static struct canvas canvas;
    static int columns;
    const struct workload *workload = tally->workload;
    const struct event *event = &numbered->event;
    const int name_width = widest_name(workload) + 1;

    if (problem->is_news && !problem->is_news(tally))
        return;
    if (numbered->seq % 256 == 1 || !columns) /* now and then, to follow a resize */
        columns = text_columns();
    say_in(STYLE_DIM, "%*.3f  ", TIME_WIDTH - 2, (double)event->ns / SECOND);
    say_padded(STYLE_PLAIN, name_width, worker_name(workload, event->worker));
    say_padded(broken ? STYLE_BAD : STYLE_PLAIN, TEXT_WIDTH,
               event_text(workload, tally->observer->objects, event));
    say(" ");
    canvas_clear(&canvas, columns - TIME_WIDTH - name_width - TEXT_WIDTH - 2, 1);
    problem->draw_line(tally, &canvas);
    picture_say_row(&canvas, 0);
    say("\n");
    for (; broken; broken &= broken - 1)
        say_in(STYLE_BAD, "%*s↑ breaks %s\n", TIME_WIDTH, "",
               workload->properties[__builtin_ctz(broken)].name);
}
