/* The queue at the lock, in order of asking, and who is inside. */
#include "problems/mutex/mutex.h"
#include "shm/ledger.h"

/* Returns the column after the last that it drew. */
static int draw_inside(const struct tally *tally, struct canvas *canvas, int x, int y, int end)
{
    const struct mutex_judge *judge = tally->referee->judge;
    const bool crowded = judge->inside & (judge->inside - 1);

    for (uint64_t left = judge->inside; left && x + 4 <= end; left &= left - 1)
        x = canvas_put(canvas, x, y, crowded ? TONE_WRONG : TONE_BUSY, "%d%s",
                       __builtin_ctzll(left), left & (left - 1) ? "+" : "");
    return x;
}

void mutex_draw_line(const struct tally *tally, struct canvas *canvas)
{
    const int digits = digits_for(tally->workload->sizes[MUTEX_PROCS]);
    int x = canvas_put(canvas, 0, 0, TONE_FAINT, "[");

    x = draw_inside(tally, canvas, x, 0, canvas->width / 2);
    x = canvas_put(canvas, x > digits ? x : 1 + digits, 0, TONE_FAINT, "]");
    for (int worker = NOBODY; (worker = tally_next_waiting(tally, worker)) != NOBODY;) {
        if (x + digits + 5 > canvas->width) {
            canvas_put(canvas, x, 0, TONE_FAINT, " …");
            break;
        }
        x = canvas_put(canvas, x, 0, TONE_FAINT, " ← ");
        x = canvas_put(canvas, x, 0, TONE_WAITING, "%d", worker);
    }
}

/* Numbers in rows, within a frame's columns. Returns false once they no longer fit. */
struct shelf {
    int left, right, x, y, last_row;
};

static bool shelve(struct canvas *canvas, struct shelf *shelf, enum tone tone, int worker)
{
    if (shelf->x + 4 > shelf->right && shelf->y == shelf->last_row) {
        canvas_put(canvas, shelf->x, shelf->y, TONE_FAINT, "…");
        return false;
    }
    if (shelf->x + 4 > shelf->right) {
        shelf->x = shelf->left;
        shelf->y++;
    }
    shelf->x = canvas_put(canvas, shelf->x, shelf->y, tone, "%d ", worker);
    return true;
}

void mutex_draw_scene(const struct tally *tally, struct canvas *canvas)
{
    const struct mutex_judge *judge = tally->referee->judge;
    const int door = 14, queue = door + 3, width = canvas->width;
    struct shelf waiting = {queue + 2, width - 1, queue + 2, 1, 3};
    struct shelf outside = {2, width - 1, 2, 6, 8};

    canvas_box(canvas, 0, 0, door, 5, "section");
    canvas_put(canvas, door, 1, TONE_FAINT, " ← ");
    if (draw_inside(tally, canvas, 2, 1, door) == 2)
        canvas_put(canvas, 2, 1, TONE_FAINT, "empty");
    if (judge->inside & (judge->inside - 1))
        canvas_put(canvas, 2, 3, TONE_WRONG, "%d inside!", __builtin_popcountll(judge->inside));

    canvas_box(canvas, queue, 0, width - queue, 5, "trying, oldest first");
    for (int worker = NOBODY; (worker = tally_next_waiting(tally, worker)) != NOBODY;)
        if (!shelve(canvas, &waiting, TONE_WAITING, worker))
            break;

    canvas_box(canvas, 0, 5, width, 5, "outside");
    for (int worker = 0; worker < tally->workload->sizes[MUTEX_PROCS]; worker++)
        if (tally->records[worker].phase == PHASE_OUTSIDE &&
            !shelve(canvas, &outside, TONE_PLAIN, worker))
            break;
    canvas_put(canvas, 1, 10, TONE_PLAIN, "entries %llu", (unsigned long long)tally->entries);
}
