/* For pages: the shop. A customer goes round it, from home past the door and the waiting room to
 * a barber's seat, and out. */
#include "problems/scene.h"

#include "problems/barber/barber.h"

#include <inttypes.h>
#include <string.h>

enum {
    ROW = 46,            /* the height of a row of places */
    LOWER = 48,          /* where the lower row begins */
    NARROW = 23,         /* the width of a place for one or two */
    BESIDE = NARROW + 2, /* where the next place begins */
    FEW = 4,             /* so many are drawn in a small place, and the rest are counted */
};

static int at_most(int count, int most)
{
    return count < most ? count : most;
}

static struct thing *add_customer(const struct tally *tally, struct scene *scene, int customer,
                                  int place, enum tone tone)
{
    return scene_add_worker(scene, tally, tally->workload->sizes[SHOP_BARBERS] + customer, place,
                            scene_next_seat(scene, place), tone);
}

/* Only a solution that has a variable of this name has a display, and only a walk knows its value.
 * Returns the width that it takes. */
static int add_display(const struct tally *tally, const int32_t values[], struct scene *scene)
{
    const struct objects *objects = tally->observer->objects;

    for (int i = 0; values && i < (int)objects->count; i++) {
        if (objects->items[i].kind != OBJECT_WORD || strcmp(objects->items[i].name, "display") != 0)
            continue;
        scene_add_value(
            scene, tally, values, i,
            scene_add_place(scene,
                            (struct scene_place){.x = BESIDE, .width = NARROW, .height = ROW}, "%s",
                            ""));
        return BESIDE;
    }
    return 0;
}

static int add_barbers(const struct tally *tally, const struct shop *shop, struct scene *scene,
                       int left)
{
    const int place = scene_add_place(scene,
                                      (struct scene_place){.x = left,
                                                           .width = SCENE_ACROSS - BESIDE - left,
                                                           .height = ROW,
                                                           .seats = at_most(shop->barber_count, 16),
                                                           .taken = shop->barber_count},
                                      shop->barber_count == 1 ? "barber" : "barbers");

    for (int i = 0; i < shop->barber_count; i++) {
        const struct shop_barber *barber = &shop->barbers[i];
        const enum tone tone = barber->in_seat > 1 ? TONE_WRONG : TONE_PLAIN;
        struct thing *person =
            scene_add_worker(scene, tally, i, place, i, barber->cutting ? TONE_BUSY : TONE_PLAIN);

        person->side = -1;
        thing_note(person, barber->cutting ? "cuts" : "is free");
        (void)scene_add(scene, (struct thing){SHAPE_CHAIR, -1 - i, place, i, 1, .tone = tone}, "%s",
                        "");
    }
    return place;
}

/* Whose seat a customer is in, or -1 if a solution with several barbers has not said. */
static int barber_of(const struct shop *shop, int customer)
{
    for (int i = 0; !shop->customers[customer].barber && i < shop->barber_count; i++)
        if (shop->barbers[i].cutting == customer + 1 || shop->barber_count == 1)
            return i;
    return shop->customers[customer].barber - 1;
}

static void seat_customer(const struct tally *tally, const struct shop *shop, struct scene *scene,
                          int customer, int barbers)
{
    const int barber = barber_of(shop, customer);
    const enum hair hair = shop->customers[customer].hair;
    int side = 1;

    for (int other = 0; other < customer; other++)
        side += shop->customers[other].whereabouts == IN_BARBERS_CHAIR &&
                barber_of(shop, other) == barber;

    struct thing *person =
        scene_add_worker(scene, tally, shop->barber_count + customer, barbers, barber,
                         shop->barbers[barber].in_seat > 1 ? TONE_WRONG : TONE_BUSY);
    person->side = side;
    thing_note(person, hair == HAIR_CUT ? "is done" : "");
}

/* Those whom a barber has called for have given up their chairs. */
static void add_waiting_room(const struct tally *tally, const struct shop *shop,
                             struct scene *scene, int called)
{
    const int waiting = shop->totals->waiting - shop->totals->summoned;
    const int left = 2 * BESIDE, chairs = shop->chair_count;
    const int room =
        scene_add_place(scene,
                        (struct scene_place){.layout = LAYOUT_QUEUE,
                                             .x = left,
                                             .y = LOWER,
                                             .width = SCENE_ACROSS - left,
                                             .height = ROW,
                                             .seats = waiting > chairs ? waiting : chairs,
                                             .tone = waiting > chairs ? TONE_WRONG : TONE_PLAIN},
                        "waiting room: %d in %d chair%s", waiting, chairs, chairs == 1 ? "" : "s");

    for (int chair = 0; chair < at_most(chairs, MOST_SEATS); chair++)
        (void)scene_add(scene, (struct thing){SHAPE_CHAIR, chair, room, .seat = chair}, "%s", "");
    for (int i = 0; i < shop->totals->waiting; i++)
        (void)add_customer(tally, scene, shop->queue[i], i < shop->totals->summoned ? called : room,
                           i - shop->totals->summoned < chairs ? TONE_WAITING : TONE_WRONG);
}

/* A small place has as many seats as it needs, up to a few. */
static int add_small_place(struct scene *scene, struct scene_place place, const char *title)
{
    place.seats = FEW;
    return scene_add_place(scene, place, "%s", title);
}

void shop_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene)
{
    const struct shop shop = shop_of(tally->workload, tally->observer->judge);
    const int barbers =
        add_barbers(tally, &shop, scene, BESIDE + add_display(tally, values, scene));
    const int called = add_small_place(
        scene, (struct scene_place){.x = SCENE_ACROSS - NARROW, .width = NARROW, .height = ROW},
        "called");
    const int gone =
        add_small_place(scene, (struct scene_place){.width = NARROW, .height = ROW}, "gone");
    const int door = add_small_place(
        scene, (struct scene_place){.x = BESIDE, .y = LOWER, .width = NARROW, .height = ROW},
        "door");
    const int home = add_small_place(
        scene, (struct scene_place){.y = LOWER, .width = NARROW, .height = ROW}, "to come");

    add_waiting_room(tally, &shop, scene, called);
    for (int i = 0; i < shop.customer_count; i++) {
        const enum whereabouts where = shop.customers[i].whereabouts;

        if (where == AT_HOME)
            (void)add_customer(tally, scene, i, home, TONE_PLAIN);
        else if (where == AT_THE_DOOR)
            (void)add_customer(tally, scene, i, door, TONE_WAITING);
        else if (where == IN_BARBERS_CHAIR && barber_of(&shop, i) >= 0)
            seat_customer(tally, &shop, scene, i, barbers);
        else if (where == ON_THE_WAY || where == IN_BARBERS_CHAIR)
            thing_note(add_customer(tally, scene, i, called, TONE_BUSY),
                       where == ON_THE_WAY ? "" : "in some seat");
    }
    for (int i = shop.customer_count; i-- > 0;) /* the latest are the ones to draw */
        if (shop.customers[i].whereabouts == GONE || shop.customers[i].whereabouts == TURNED_AWAY)
            thing_note(add_customer(tally, scene, i, gone, TONE_FAINT),
                       shop.customers[i].whereabouts == GONE ? "left" : "turned away");
    for (struct scene_place *place = &scene->places[called]; place <= &scene->places[home]; place++)
        place->seats = place->taken ? at_most(place->taken, FEW) : 1;
    append(scene->totals, sizeof scene->totals, "served %" PRIu64 ", turned away %" PRIu64,
           tally->events[SHOP_CUT_END], tally->events[SHOP_TURN_AWAY]);
}
