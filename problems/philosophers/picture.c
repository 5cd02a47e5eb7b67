/* The table: who eats, who is hungry, and in whose hand each fork is. */
#include "problems/philosophers/philosophers.h"

#include <string.h>

enum {
    ROUND_TABLE_SEATS = 10, /* a bigger table is drawn unrolled */
    MIDDLE_ROW = 4,
    SEAT_WIDTH = 10,
};

static int seats(const struct tally *tally)
{
    return tally->workload->sizes[PHILOSOPHERS_COUNT];
}

size_t philosophers_tally_size(const struct workload *workload)
{
    return (size_t)workload->sizes[PHILOSOPHERS_COUNT] * sizeof(struct hands);
}

void philosophers_observe(struct tally *tally, const struct event *event)
{
    struct hands *hands = tally->own;
    const int me = event->worker;

    if (event->type == PHILOSOPHER_TAKE_FORK && event->values[0] == me)
        hands[me].left = true;
    else if (event->type == PHILOSOPHER_TAKE_FORK)
        hands[me].right = true;
    else if (event->type == PHILOSOPHER_ENTER)
        hands[me] = (struct hands){true, true};
    else if (event->type == PHILOSOPHER_LEAVE)
        hands[me] = (struct hands){false, false};
}

enum tone philosopher_tone(const struct tally *tally, int seat)
{
    const struct record *records = tally->records;
    const int count = seats(tally);

    if (records[seat].phase != PHASE_INSIDE)
        return records[seat].phase == PHASE_TRYING ? TONE_WAITING : TONE_FAINT;
    if (records[(seat + 1) % count].phase == PHASE_INSIDE ||
        records[(seat + count - 1) % count].phase == PHASE_INSIDE)
        return TONE_WRONG;
    return TONE_BUSY;
}

/* A fork is "Y" on the table, an arrow to whoever holds it, and a cross if both claim it. */
static int draw_fork(const struct tally *tally, struct canvas *canvas, int x, int y, int fork,
                     bool arrows)
{
    const struct hands *hands = tally->own;
    const bool before = hands[(fork + seats(tally) - 1) % seats(tally)].right;
    const bool after = hands[fork % seats(tally)].left;

    if (before && after)
        return canvas_put(canvas, x, y, TONE_WRONG, "×");
    if (!before && !after)
        return canvas_put(canvas, x, y, TONE_PLAIN, "Y");
    if (!arrows)
        return canvas_put(canvas, x, y, TONE_FAINT, "·");
    return canvas_put(canvas, x, y, TONE_PLAIN, "%s", before ? "←" : "→");
}

static int unrolled_width(const struct tally *tally)
{
    return digits_for(seats(tally)) + 3;
}

/* The seats from `first` up to `end`, as in "Y 0 →[1]←(2)Y": thinking, eating, hungry. */
static void draw_unrolled(const struct tally *tally, struct canvas *canvas, int y, int first,
                          int end)
{
    static const char *const brackets[] = {
        [PHASE_OUTSIDE] = "  ", [PHASE_TRYING] = "()", [PHASE_INSIDE] = "[]"};
    int x = draw_fork(tally, canvas, 0, y, first, true);

    for (int seat = first; seat < end; seat++) {
        const char *pair = brackets[tally->records[seat].phase];

        x = canvas_put(canvas, x, y, philosopher_tone(tally, seat), "%c%*d%c", pair[0],
                       digits_for(seats(tally)), seat, pair[1]);
        x = draw_fork(tally, canvas, x, y, seat + 1, true);
    }
}

void philosophers_draw_line(const struct tally *tally, struct canvas *canvas)
{
    static const char *const marks[] = {
        [PHASE_OUTSIDE] = "·", [PHASE_TRYING] = "○", [PHASE_INSIDE] = "█"};

    if (seats(tally) * unrolled_width(tally) < canvas->width) {
        draw_unrolled(tally, canvas, 0, 0, seats(tally));
        return;
    }
    for (int seat = 0; seat < seats(tally); seat++)
        canvas_put(canvas, seat, 0, philosopher_tone(tally, seat), "%s",
                   marks[tally->records[seat].phase]);
    if (seats(tally) > canvas->width)
        canvas_put(canvas, canvas->width - 1, 0, TONE_FAINT, "…");
}

/* `radius` times the sine, to the nearest cell. Bhaskara's formula spares us libm. */
static int project(double radius, int degrees)
{
    const int within = degrees % 180, product = within * (180 - within);
    const int length = (int)(radius * 4 * product / (40500 - product) + 0.5);

    return degrees % 360 < 180 ? length : -length;
}

/* For each row of the table: how far it reaches from the middle, and its edge. */
static const struct {
    int reach;
    const char *edge;
} rim[] = {
    {5, "╭─────────╮"},
    {8, "╭──╯         ╰──╮"},
    {10, "╭─╯               ╰─╮"},
    {10, "│                   │"},
    {10, "╰─╮               ╭─╯"},
    {8, "╰──╮         ╭──╯"},
    {5, "╰─────────╯"},
};

/* As in "Y3 hungry": each fork that he holds is on the side from which he took it. */
static void draw_seat(const struct tally *tally, struct canvas *canvas, int middle, int seat)
{
    static const char *const doings[] = {
        [PHASE_OUTSIDE] = "thinks", [PHASE_TRYING] = "hungry", [PHASE_INSIDE] = "eats"};
    const char *doing = doings[tally->records[seat].phase];
    const struct hands hands = ((const struct hands *)tally->own)[seat];
    const int degrees = 360 * seat / seats(tally);
    const int y = MIDDLE_ROW - project(MIDDLE_ROW, degrees + 90);
    const bool far_side = y <= MIDDLE_ROW;
    int x = middle + project(16, degrees) - SEAT_WIDTH / 2;

    if (y > 0 && y < 2 * MIDDLE_ROW)
        x = degrees < 180 ? middle + rim[y - 1].reach + 2
                          : middle - rim[y - 1].reach - 5 - (int)strlen(doing);
    canvas_put(canvas, x, y, philosopher_tone(tally, seat), "%c%d%c %s",
               (far_side ? hands.left : hands.right) ? 'Y' : ' ', seat,
               (far_side ? hands.right : hands.left) ? 'Y' : ' ', doing);
}

static void draw_round_table(const struct tally *tally, struct canvas *canvas)
{
    const int middle = (canvas->width - 1) / 2;

    for (int row = 0; row < (int)COUNT_OF(rim); row++)
        canvas_put(canvas, middle - rim[row].reach, 1 + row, TONE_FAINT, "%s", rim[row].edge);
    for (int seat = 0; seat < seats(tally); seat++) {
        const int degrees = 360 + (360 * seat - 180) / seats(tally);

        draw_fork(tally, canvas, middle + project(6.5, degrees),
                  MIDDLE_ROW - project(2, degrees + 90), seat, false);
        draw_seat(tally, canvas, middle, seat);
    }
}

void philosophers_draw_scene(const struct tally *tally, struct canvas *canvas)
{
    const int count = seats(tally);
    const int fit = (canvas->width - 1) / unrolled_width(tally), per_row = fit > 0 ? fit : 1;
    const bool round = count <= ROUND_TABLE_SEATS;

    if (round)
        draw_round_table(tally, canvas);
    for (int first = 0; first < count && !round; first += per_row)
        draw_unrolled(tally, canvas, first / per_row, first,
                      first + per_row < count ? first + per_row : count);

    const int x = canvas_put(canvas, 1, SCENE_HEIGHT - 1, TONE_PLAIN, "meals %llu   ",
                             (unsigned long long)tally->entries);
    canvas_put(canvas, x, SCENE_HEIGHT - 1, TONE_FAINT, "Y fork%s",
               round ? "" : "  (hungry)  [eating]");
}
