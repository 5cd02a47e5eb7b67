/* The barbers' seats and the waiting room. A sleeping barber's seat shows "zz". */
#include "problems/barber/barber.h"

enum {
    FREE_WIDTH = 11,
    BARBER_WIDTH = 10,
    CHAIR_WIDTH = 5,
};

/* Who is in a barber's seat: the one whose hair he is cutting, or else the first who is waiting for
 * that. */
static int in_seat_of(const struct shop *shop, int barber)
{
    const int cutting = shop->barbers[barber].cutting;

    if (cutting && cutting != UNKNOWN_CUSTOMER)
        return cutting - 1;
    for (int customer = 0; shop->barbers[barber].in_seat && customer < shop->customer_count;
         customer++)
        if (shop->customers[customer].whereabouts == IN_BARBERS_CHAIR &&
            shop->customers[customer].barber == barber + 1)
            return customer;
    return -1;
}

static int number_width(const struct shop *shop)
{
    return shop->customer_count > 100 ? digits_for(shop->customer_count) : 2;
}

/* Two in one seat show as "!" for its brackets. */
static int draw_seat(const struct shop *shop, int barber, struct canvas *canvas, int x, int y)
{
    const int customer = in_seat_of(shop, barber), width = number_width(shop);
    const bool crowded = shop->barbers[barber].in_seat > 1;

    x = canvas_put(canvas, x, y, crowded ? TONE_WRONG : TONE_FAINT, crowded ? "!" : "[");
    if (customer >= 0)
        x = canvas_put(canvas, x, y, crowded ? TONE_WRONG : TONE_BUSY, "%*d", width, customer);
    else
        x = canvas_put(canvas, x, y, TONE_FAINT, "%*s", width,
                       shop->barbers[barber].cutting ? "?" : "zz");
    return canvas_put(canvas, x, y, crowded ? TONE_WRONG : TONE_FAINT, crowded ? "!" : "]");
}

/* One place in the waiting room. Whoever has no chair is marked with "!". */
static int draw_place(const struct shop *shop, int place, struct canvas *canvas, int x, int y)
{
    const int width = number_width(shop), who = place + shop->totals->summoned;

    if (who >= shop->totals->waiting)
        return canvas_put(canvas, x, y, TONE_FAINT, "%*s·", width, "");
    if (place >= shop->chair_count)
        return canvas_put(canvas, x, y, TONE_WRONG, " %*d!", width, shop->queue[who]);
    return canvas_put(canvas, x, y, TONE_WAITING, " %*d", width, shop->queue[who]);
}

static int waiting(const struct shop *shop)
{
    return shop->totals->waiting - shop->totals->summoned;
}

static int places(const struct shop *shop)
{
    return waiting(shop) > shop->chair_count ? waiting(shop) : shop->chair_count;
}

void shop_draw_line(const struct tally *tally, struct canvas *canvas)
{
    const struct shop shop = shop_of(tally->workload, tally->observer->judge);
    const int width = number_width(&shop);
    int x = 0;

    if (shop.barber_count * (width + 2) + places(&shop) * (width + 1) > canvas->width) {
        x = canvas_put(canvas, x, 0, TONE_BUSY, "%d/%d in seats, ", shop.totals->in_seats,
                       shop.barber_count);
        canvas_put(canvas, x, 0, waiting(&shop) > shop.chair_count ? TONE_WRONG : TONE_WAITING,
                   "%d/%d waiting", waiting(&shop), shop.chair_count);
        return;
    }
    for (int barber = 0; barber < shop.barber_count; barber++)
        x = draw_seat(&shop, barber, canvas, x, 0);
    for (int place = 0; place < places(&shop); place++)
        x = draw_place(&shop, place, canvas, x, 0);
}

static void draw_barbers(const struct shop *shop, struct canvas *canvas)
{
    const int width = canvas->width - FREE_WIDTH, room = (width - 3) / BARBER_WIDTH;
    const int shown = shop->barber_count <= room ? shop->barber_count : room - 1;

    canvas_box(canvas, 0, 0, width, 5, "shop");
    for (int barber = 0; barber < shown; barber++) {
        const bool cutting = shop->barbers[barber].cutting;
        const enum tone tone = cutting ? TONE_BUSY : TONE_FAINT;
        const int x = 2 + barber * BARBER_WIDTH;

        canvas_put(canvas, x, 1, TONE_PLAIN, "barber %d", barber);
        canvas_put(canvas, x, 2, tone, " o %s",
                   cutting                         ? "snips"
                   : shop->barbers[barber].in_seat ? "wakes"
                                                   : "sleeps");
        draw_seat(shop, barber, canvas, canvas_put(canvas, x, 3, tone, "/|\\"), 3);
    }
    if (shown < shop->barber_count)
        canvas_put(canvas, 2 + shown * BARBER_WIDTH, 2, TONE_FAINT, "+%d more",
                   shop->barber_count - shown);
}

/* The numbers of the barbers who are free. */
static void draw_free_barbers(const struct shop *shop, struct canvas *canvas)
{
    const int left = canvas->width - FREE_WIDTH + 2, end = canvas->width - 1;
    int x = left;

    canvas_box(canvas, left - 2, 0, FREE_WIDTH, 5, "barbers");
    canvas_put(canvas, left, 1, TONE_PLAIN, "free:");
    for (int barber = 0; barber < shop->barber_count; barber++) {
        if (shop->barbers[barber].cutting || shop->barbers[barber].in_seat)
            continue;
        if (x + digits_for(barber + 1) + 1 >= end) {
            canvas_put(canvas, x, 2, TONE_FAINT, "…");
            break;
        }
        x = canvas_put(canvas, x, 2, TONE_BUSY, "%d", barber) + 1;
    }
    if (x == left)
        canvas_put(canvas, left, 2, TONE_FAINT, "nobody");
}

static void draw_waiting_room(const struct shop *shop, struct canvas *canvas)
{
    const int pitch = number_width(shop) + 2, across = (canvas->width - 3) / pitch;

    canvas_box(canvas, 0, 5, canvas->width, 4, "waiting room");
    canvas_put(canvas, canvas->width - 22, 5,
               waiting(shop) > shop->chair_count ? TONE_WRONG : TONE_PLAIN, " %d of %d chairs ",
               waiting(shop), shop->chair_count);
    if (pitch < CHAIR_WIDTH && places(shop) * CHAIR_WIDTH <= canvas->width - 3) {
        for (int place = 0; place < places(shop); place++) {
            draw_place(shop, place, canvas, 2 + place * CHAIR_WIDTH, 6);
            if (place < shop->chair_count)
                canvas_put(canvas, 2 + place * CHAIR_WIDTH, 7, TONE_FAINT, "└┬┬┘");
        }
        return;
    }
    for (int place = 0; place < places(shop) && place < 2 * across; place++)
        draw_place(shop, place, canvas, 1 + place % across * pitch, 6 + place / across);
    if (places(shop) > 2 * across)
        canvas_put(canvas, canvas->width - 2, 7, TONE_FAINT, "…");
}

void shop_draw_scene(const struct tally *tally, struct canvas *canvas)
{
    const struct shop shop = shop_of(tally->workload, tally->observer->judge);
    int x = canvas_put(canvas, 1, 9, TONE_PLAIN, "at the door:");

    draw_barbers(&shop, canvas);
    draw_free_barbers(&shop, canvas);
    draw_waiting_room(&shop, canvas);
    for (int customer = 0; customer < shop.customer_count && x < canvas->width - 5; customer++)
        if (shop.customers[customer].whereabouts == AT_THE_DOOR)
            x = canvas_put(canvas, x, 9, TONE_WAITING, " %d", customer);
    canvas_put(canvas, 1, 10, TONE_PLAIN, "served %d, turned away %d, to come %d",
               (int)tally->events[SHOP_CUT_END], (int)tally->events[SHOP_TURN_AWAY],
               shop.customer_count - (int)tally->events[SHOP_ARRIVE]);
}
