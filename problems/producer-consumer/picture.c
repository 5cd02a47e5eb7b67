/* The slots with their unread items, between those who wait to put and those who wait to take. */
#include "problems/producer-consumer/buffer.h"
#include "shm/holders.h"

static int item_width(const struct tally *tally)
{
    const int digits = digits_for(buffer_total(tally->workload) + 1);

    return digits > 2 ? digits : 2;
}

/* An item, or a dot, and then "!" if the slot's latest access was wrong. */
static int draw_slot(const struct tally *tally, int slot, struct canvas *canvas, int x, int y)
{
    const struct slot_view *view = &((const struct buffer_tally *)tally->own)->slots[slot];
    const enum tone tone = view->misused ? TONE_WRONG : view->item ? TONE_BUSY : TONE_FAINT;

    if (view->item)
        x = canvas_put(canvas, x, y, tone, "%*d", item_width(tally), view->item);
    else
        x = canvas_put(canvas, x, y, tone, "%*s·", item_width(tally) - 1, "");
    return canvas_put(canvas, x, y, tone, view->misused ? "!" : " ");
}

static void draw_level(const struct tally *tally, struct canvas *canvas, int x, int y, int width)
{
    const struct buffer_tally *own = tally->own;
    const int slots = tally->workload->sizes[BUFFER_SLOTS], digits = digits_for(slots + 1);
    const int room = width - 2 * digits - 2;

    if (room > 0)
        x = canvas_gauge(canvas, x, y, TONE_BUSY, room < slots ? room : slots, own->filled, slots);
    canvas_put(canvas, x, y, TONE_PLAIN, " %*d/%d", digits, own->filled, slots);
}

void buffer_draw_line(const struct tally *tally, struct canvas *canvas)
{
    const int slots = tally->workload->sizes[BUFFER_SLOTS];
    int x = 0;

    if (slots * (item_width(tally) + 1) + 2 <= canvas->width) {
        x = canvas_put(canvas, x, 0, TONE_FAINT, "[");
        for (int slot = 0; slot < slots; slot++)
            x = draw_slot(tally, slot, canvas, x, 0);
        x = canvas_put(canvas, x, 0, TONE_FAINT, "] ");
    }
    if (x == 0 || x + 2 * digits_for(slots + 1) + 2 <= canvas->width)
        draw_level(tally, canvas, x, 0, canvas->width - x);
}

/* Those of one role who are waiting, oldest first. */
static void draw_waiting(const struct tally *tally, bool producers, struct canvas *canvas, int y)
{
    const int start =
        canvas_put(canvas, 1, y, TONE_PLAIN, "%s waiting:", producers ? "producers" : "consumers");
    int x = start;

    for (int worker = NOBODY; (worker = tally_next_waiting(tally, worker)) != NOBODY;) {
        int index;

        if ((workload_role(tally->workload, worker, &index) == tally->workload->roles) != producers)
            continue;
        if (x + 6 > canvas->width) {
            canvas_put(canvas, x, y, TONE_FAINT, " …");
            return;
        }
        x = canvas_put(canvas, x, y, TONE_WAITING, " %d", index);
    }
    if (x == start)
        canvas_put(canvas, x, y, TONE_FAINT, " none");
}

/* As many slots as fit, in a frame: the page of them that was used last. */
static void draw_slots(const struct tally *tally, struct canvas *canvas, int y)
{
    const struct buffer_tally *own = tally->own;
    const int slots = tally->workload->sizes[BUFFER_SLOTS];
    const int width = digits_for(slots) > item_width(tally) ? digits_for(slots) : item_width(tally);
    const int across = (canvas->width - 4) / (width + 2);
    const int newest = own->filled > 0 ? own->last_written : own->last_read;
    const int first = newest > 0 && across > 0 ? (newest - 1) / across * across : 0;

    canvas_box(canvas, 0, y, canvas->width, 6, "buffer");
    for (int slot = first; slot < slots && slot < first + across; slot++) {
        const int right = 2 + (slot - first) * (width + 2) + width;

        canvas_put(canvas, right - width, y + 1, TONE_FAINT, "%*d", width, slot);
        if (slot + 1 == own->last_written)
            canvas_put(canvas, right - 1, y + 2, TONE_PLAIN, "↓");
        draw_slot(tally, slot, canvas, right - item_width(tally), y + 3);
        if (slot + 1 == own->last_read)
            canvas_put(canvas, right - 1, y + 4, TONE_PLAIN, "↓");
    }
    if (first > 0)
        canvas_put(canvas, 1, y + 3, TONE_FAINT, "…");
    if (first + across < slots)
        canvas_put(canvas, canvas->width - 2, y + 3, TONE_FAINT, "…");
}

void buffer_draw_scene(const struct tally *tally, struct canvas *canvas)
{
    const struct buffer_tally *own = tally->own;

    draw_waiting(tally, true, canvas, 0);
    draw_slots(tally, canvas, 1);
    draw_waiting(tally, false, canvas, 7);
    draw_level(tally, canvas, canvas_put(canvas, 1, 8, TONE_PLAIN, "filled "), 8,
               canvas->width - 9);
    canvas_put(canvas, 1, 9, TONE_PLAIN, "delivered %d of %d",
               buffer_delivered(tally->observer->judge), buffer_total(tally->workload));
    if (own->overwrites || own->empty_reads)
        canvas_put(canvas, 1, 10, TONE_WRONG, "overwrites %llu, empty reads %llu",
                   (unsigned long long)own->overwrites, (unsigned long long)own->empty_reads);
}
