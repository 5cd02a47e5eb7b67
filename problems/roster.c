#include "problems/roster.h"

#include "shm/holders.h"

#include <ctype.h>
#include <stdio.h>

enum {
    LABEL_SIZE = 16,
    FIGURE_WIDTH = 4,
};

/* Returns the label's width. */
static int label_of(const struct workload *workload, int worker, char label[LABEL_SIZE])
{
    int index;
    const struct role *role = workload_role(workload, worker, &index);

    if (workload->role_count == 1 || workload->roles[1].server)
        return snprintf(label, LABEL_SIZE, "%d", index);
    return snprintf(label, LABEL_SIZE, "%c%d", toupper((unsigned char)role->name[0]), index);
}

/* NOBODY is before the first, and after the last. */
static int next_in(const struct tally *tally, enum phase phase, int worker)
{
    if (phase == PHASE_TRYING)
        return tally_next_waiting(tally, worker);
    for (int next = worker == NOBODY ? 0 : worker + 1; next < workload_workers(tally->workload);
         next++)
        if (tally->records[next].phase == phase &&
            !workload_role(tally->workload, next, NULL)->server)
            return next;
    return NOBODY;
}

void roster_line(const struct tally *tally, struct canvas *canvas, int left, enum tone tone)
{
    char label[LABEL_SIZE];
    int x = canvas_put(canvas, left, 0, TONE_FAINT, "[");
    const int least = x + label_of(tally->workload, 0, label);

    for (int worker = NOBODY; (worker = next_in(tally, PHASE_INSIDE, worker)) != NOBODY;) {
        x += x > left + 1;
        if (x + label_of(tally->workload, worker, label) > (left + canvas->width) / 2) {
            x = canvas_put(canvas, x, 0, tone, "…");
            break;
        }
        x = canvas_put(canvas, x, 0, tone, "%s", label);
    }
    x = canvas_put(canvas, x > least ? x : least, 0, TONE_FAINT, "]");
    for (int worker = NOBODY; (worker = next_in(tally, PHASE_TRYING, worker)) != NOBODY;) {
        if (x + label_of(tally->workload, worker, label) + 5 > canvas->width) {
            canvas_put(canvas, x, 0, TONE_FAINT, " …");
            break;
        }
        x = canvas_put(canvas, x, 0, TONE_FAINT, " ← ");
        x = canvas_put(canvas, x, 0, TONE_WAITING, "%s", label);
    }
}

struct frame {
    int x, y, width, height;
    const char *title;
};

/* Everyone in this phase as a figure, which the back row can see. Returns false if they don't fit.
 */
static bool draw_figures(const struct tally *tally, struct canvas *canvas, struct frame frame,
                         enum phase phase, enum tone tone)
{
    int x = frame.x + 2, room = (frame.width - 3) / FIGURE_WIDTH;
    char label[LABEL_SIZE];

    for (int worker = NOBODY; (worker = next_in(tally, phase, worker)) != NOBODY;)
        if (--room < 0 || label_of(tally->workload, worker, label) >= FIGURE_WIDTH)
            return false;
    for (int worker = NOBODY; (worker = next_in(tally, phase, worker)) != NOBODY;
         x += FIGURE_WIDTH) {
        const bool short_label = label_of(tally->workload, worker, label) == 1;

        canvas_put(canvas, x, frame.y + 1, tone, " o");
        canvas_put(canvas, x, frame.y + 2, tone, "/|\\");
        canvas_put(canvas, x + short_label, frame.y + 3, tone, "%s", label);
    }
    return true;
}

/* Everyone in this phase, or as many as fit and then an ellipsis. */
static void draw_frame(const struct tally *tally, struct canvas *canvas, struct frame frame,
                       enum phase phase, enum tone tone)
{
    const int left = frame.x + 2, end = frame.x + frame.width - 3;
    int x = left, y = frame.y + 1;
    char label[LABEL_SIZE];

    canvas_box(canvas, frame.x, frame.y, frame.width, frame.height, frame.title);
    if (draw_figures(tally, canvas, frame, phase, tone))
        return;
    for (int worker = NOBODY; (worker = next_in(tally, phase, worker)) != NOBODY;) {
        if (x + label_of(tally->workload, worker, label) > end) {
            if (y == frame.y + frame.height - 2) {
                canvas_put(canvas, x, y, TONE_FAINT, "…");
                return;
            }
            x = left;
            y++;
        }
        x = canvas_put(canvas, x, y, tone, "%s ", label);
    }
}

void roster_scene(const struct tally *tally, struct canvas *canvas, const char *title,
                  enum tone tone)
{
    const int width = canvas->width, door = 17, queue = door + 3;

    draw_frame(tally, canvas, (struct frame){0, 0, door, 5, title}, PHASE_INSIDE, tone);
    canvas_put(canvas, door, 2, TONE_FAINT, " ← ");
    draw_frame(tally, canvas, (struct frame){queue, 0, width - queue, 5, "trying, in order"},
               PHASE_TRYING, TONE_WAITING);
    draw_frame(tally, canvas, (struct frame){0, 5, width, 5, "outside"}, PHASE_OUTSIDE, TONE_PLAIN);
}
