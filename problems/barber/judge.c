/* The judge of the barber's shop. It trusts no counter of the solution's: only the order of events,
 * which it checks too. */
#include "problems/barber/barber.h"

#include <string.h>

/* Returns the place that the customer had in the list, or -1. */
static int strike_off(uint16_t list[], uint16_t *length, int customer)
{
    for (int place = 0; place < *length; place++) {
        if (list[place] == customer) {
            memmove(&list[place], &list[place + 1], (size_t)(--*length - place) * sizeof *list);
            list[*length] = 0;
            return place;
        }
    }
    return -1;
}

static void cite_customer(const struct shop *shop, struct ruling *ruling, int property,
                          int customer)
{
    ruling_cite(ruling, property, shop->barber_count + customer);
}

/* A barber who is cutting for nobody while customers wait may have called one without saying so. */
static const char *hint_at_call(const struct shop *shop)
{
    for (int b = 0; b < shop->barber_count; b++)
        if (shop->barbers[b].cutting == UNKNOWN_CUSTOMER && shop->totals->waiting > 0 &&
            shop->totals->promised == 0)
            return "; if it is the barber who frees a waiting chair, he must first say "
                   "lab_call_next()";
    return "";
}

static void sit(const struct shop *shop, int me, struct ruling *ruling)
{
    struct shop_totals *totals = shop->totals;

    shop->queue[totals->waiting++] = (uint16_t)me;
    if (totals->waiting - totals->summoned == shop->chair_count)
        ruling_break(ruling, SHOP_CHAIRS_CAN_FILL, "every chair is taken");
    if (totals->waiting - totals->summoned <= shop->chair_count)
        return;
    ruling_break(
        ruling, SHOP_WITHIN_CHAIRS, "customer %d sits down, and so %d %s waiting on %d %s%s", me,
        totals->waiting - totals->summoned, shop->chair_count ? "are" : "is", shop->chair_count,
        shop->chair_count == 1 ? "chair" : "chairs", hint_at_call(shop));
    for (int place = totals->waiting - 1; place-- > 0;)
        cite_customer(shop, ruling, SHOP_WITHIN_CHAIRS, shop->queue[place]);
}

static void be_called(const struct shop *shop, int me, struct ruling *ruling)
{
    if (shop->customers[me].ahead > 0) {
        ruling_break(
            ruling, SHOP_NO_OVERTAKING,
            "customer %d is called before customer %d, who already had a chair when he arrived", me,
            shop->queue[0]);
        cite_customer(shop, ruling, SHOP_NO_OVERTAKING, shop->queue[0]);
    }
    shop->customers[me].ahead = 0;

    const int place = strike_off(shop->queue, &shop->totals->waiting, me);
    if (place < 0)
        return;
    if (shop->totals->summoned > 0)
        shop->totals->summoned--;
    for (int other = 0; other < shop->customer_count; other++)
        if (shop->customers[other].ahead > place)
            shop->customers[other].ahead--;
}

/* `seat` is a barber + 1, or 0 for a customer who does not say whose seat he is in. */
static bool is_seat_of(int seat, int barber)
{
    return seat == 0 || seat == barber + 1;
}

/* A barber who calls for a customer may begin, or even finish, before the customer says he is
 * there. */
static void claim_cut(const struct shop *shop, int me)
{
    struct shop_customer *customer = &shop->customers[me];

    for (int b = 0; b < shop->barber_count && customer->hair == HAIR_LONG; b++) {
        struct shop_barber *barber = &shop->barbers[b];

        if (is_seat_of(customer->barber, b) && barber->early_cuts > 0) {
            barber->early_cuts--;
            shop->totals->early_cuts--;
            customer->hair = HAIR_CUT;
            if (barber->served == UNKNOWN_CUSTOMER)
                barber->served = (uint16_t)(me + 1);
        } else if (is_seat_of(customer->barber, b) && barber->cutting == UNKNOWN_CUSTOMER) {
            barber->cutting = (uint16_t)(me + 1);
            customer->hair = HAIR_BEING_CUT;
        }
    }
    if (customer->hair == HAIR_LONG)
        shop->seated[shop->totals->uncut++] = (uint16_t)me;
}

static void take_seat(const struct shop *shop, int me, struct event *event, struct ruling *ruling)
{
    struct shop_totals *totals = shop->totals;

    if (event->values[0] == NO_VALUE && shop->barber_count == 1)
        event->values[0] = 0;

    const int barber = event->values[0];
    if (barber != NO_VALUE && (barber < 0 || barber >= shop->barber_count)) {
        ruling_refuse(ruling,
                      "customer %d takes the seat of barber %d, who does not exist: give "
                      "lab_take_seat a number from 0 to %d, or LAB_ANYONE",
                      me, barber, shop->barber_count - 1);
        return;
    }
    if (barber != NO_VALUE && shop->barbers[barber].in_seat++ > 0) {
        for (int other = 0; other < shop->customer_count; other++) {
            if (shop->customers[other].whereabouts != IN_BARBERS_CHAIR ||
                shop->customers[other].barber != barber + 1)
                continue;
            ruling_break(ruling, SHOP_ONE_PER_CHAIR,
                         "customer %d takes the seat of barber %d while customer %d is still in it",
                         me, barber, other);
            cite_customer(shop, ruling, SHOP_ONE_PER_CHAIR, other);
        }
    }
    if (++totals->in_seats > shop->barber_count)
        ruling_break(ruling, SHOP_ONE_PER_CHAIR,
                     "customer %d takes a seat, and so %d are in the seats of %d barbers", me,
                     totals->in_seats, shop->barber_count);
    shop->customers[me].barber = barber == NO_VALUE ? 0 : (uint16_t)(barber + 1);
    totals->unseated--;
    if (totals->promised > 0)
        totals->promised--;
    claim_cut(shop, me);
}

static void leave(const struct shop *shop, int me, struct ruling *ruling)
{
    struct shop_customer *customer = &shop->customers[me];

    shop->totals->in_seats--;
    if (customer->barber)
        shop->barbers[customer->barber - 1].in_seat--;
    if (customer->hair == HAIR_CUT) {
        customer->barber = 0;
        return;
    }
    ruling_break(ruling, SHOP_NO_EARLY_LEAVE, "customer %d leaves %s", me,
                 customer->hair == HAIR_LONG ? "before his haircut has begun"
                                             : "in the middle of his haircut");
    if (customer->barber)
        ruling_cite(ruling, SHOP_NO_EARLY_LEAVE, customer->barber - 1);
}

static const char *expected_of(const struct shop_customer *customer)
{
    switch (customer->whereabouts) {
    case AT_THE_DOOR:
        return "the lab expects lab_sit(), lab_called() or lab_turn_away(): add the one that is "
               "left out";
    case IN_WAITING_CHAIR:
        return "the lab expects lab_called(): add that, just after his wait ends";
    case ON_THE_WAY:
        return "the lab expects lab_take_seat(): add that, just before his haircut";
    case IN_BARBERS_CHAIR:
        return "the lab expects lab_leave(): add that, just after his haircut";
    default:
        return "he has already gone: return after lab_turn_away(), and report nothing after "
               "lab_leave()";
    }
}

static void see_customer(const struct shop *shop, int me, struct event *event,
                         struct ruling *ruling)
{
    static const struct {
        const char *call;
        unsigned from; /* a bit for each whereabouts that it may follow */
        enum whereabouts to;
    } moves[] = {
        [SHOP_ARRIVE] = {"", 1 << AT_HOME, AT_THE_DOOR},
        [SHOP_SIT] = {"lab_sit", 1 << AT_THE_DOOR, IN_WAITING_CHAIR},
        [SHOP_TURN_AWAY] = {"lab_turn_away", 1 << AT_THE_DOOR, TURNED_AWAY},
        [SHOP_CALLED] = {"lab_called", 1 << AT_THE_DOOR | 1 << IN_WAITING_CHAIR, ON_THE_WAY},
        [SHOP_TAKE_SEAT] = {"lab_take_seat", 1 << ON_THE_WAY, IN_BARBERS_CHAIR},
        [SHOP_LEAVE] = {"lab_leave", 1 << IN_BARBERS_CHAIR, GONE},
    };
    struct shop_customer *customer = &shop->customers[me];

    if (!(moves[event->type].from & 1U << customer->whereabouts)) {
        ruling_refuse(ruling, "customer %d calls %s() where %s", me, moves[event->type].call,
                      expected_of(customer));
        return;
    }
    if (event->type == SHOP_ARRIVE) {
        customer->ahead = shop->totals->waiting;
        shop->totals->unseated++;
    } else if (event->type == SHOP_TURN_AWAY) {
        customer->ahead = 0;
        shop->totals->unseated--;
        if (!customer->saw_full)
            ruling_break(
                ruling, SHOP_TURNED_AWAY_WHEN_FULL,
                "customer %d is turned away, although since he arrived the shop has always "
                "had fewer others in it than it has chairs",
                me);
    } else if (event->type == SHOP_SIT) {
        sit(shop, me, ruling);
    } else if (event->type == SHOP_CALLED) {
        be_called(shop, me, ruling);
    } else if (event->type == SHOP_TAKE_SEAT) {
        take_seat(shop, me, event, ruling);
    } else {
        leave(shop, me, ruling);
    }
    customer->whereabouts = (uint8_t)moves[event->type].to;
    customer->saw_full = false;
    if (event->type == SHOP_ARRIVE)
        shop_note_if_full(shop);
}

static bool all_are_cutting(const struct shop *shop)
{
    for (int b = 0; b < shop->barber_count; b++)
        if (!shop->barbers[b].cutting)
            return false;
    return true;
}

static void start_cut(const struct shop *shop, int me, struct event *event, struct ruling *ruling)
{
    int *const whose = &event->values[0];

    for (int place = 0; place < shop->totals->uncut && *whose == NO_VALUE; place++)
        if (is_seat_of(shop->customers[shop->seated[place]].barber, me))
            *whose = shop->seated[place];
    shop->totals->any_cut = true;
    shop->barbers[me].cutting = UNKNOWN_CUSTOMER;
    shop->barbers[me].served = 0; /* a barber with a loop of his own never returns */
    if (all_are_cutting(shop))
        ruling_break(ruling, SHOP_BARBERS_CAN_OVERLAP, "every barber is cutting");
    if (*whose == NO_VALUE)
        return;
    if (*whose < 0 || *whose >= shop->customer_count) {
        ruling_refuse(ruling,
                      "barber %d cuts for customer %d, who does not exist: give lab_cut_for a "
                      "customer's own number",
                      me, *whose);
        return;
    }

    struct shop_customer *customer = &shop->customers[*whose];
    if (customer->hair != HAIR_LONG || customer->whereabouts == AT_HOME ||
        customer->whereabouts == TURNED_AWAY)
        ruling_break(ruling, SHOP_SERVED_ONCE, "barber %d cuts for customer %d, who %s", me, *whose,
                     customer->hair != HAIR_LONG ? "has already had a cut" : "is not in the shop");
    (void)strike_off(shop->seated, &shop->totals->uncut, *whose);
    customer->hair = HAIR_BEING_CUT;
    shop->barbers[me].cutting = (uint16_t)(*whose + 1);
}

static void end_cut(const struct shop *shop, int me, struct event *event, struct ruling *ruling)
{
    struct shop_barber *barber = &shop->barbers[me];

    if (barber->cutting != UNKNOWN_CUSTOMER) {
        event->values[0] = barber->cutting - 1;
        shop->customers[barber->cutting - 1].hair = HAIR_CUT;
    } else if (shop->totals->early_cuts < shop->totals->promised) {
        shop->totals->early_cuts++;
        barber->early_cuts++;
    } else {
        ruling_break(ruling, SHOP_SERVED_ONCE,
                     "barber %d does a whole haircut with nobody in his seat%s", me,
                     hint_at_call(shop));
    }
    barber->served = barber->cutting;
    barber->cutting = 0;
}

static void call_next(struct shop_totals *totals)
{
    if (totals->summoned < totals->waiting)
        totals->summoned++;
    if (totals->promised < totals->unseated)
        totals->promised++;
}

void shop_judge(const struct workload *workload, void *state, struct event *event,
                struct ruling *ruling)
{
    const struct shop shop = shop_of(workload, state);
    const int customer = event->worker - shop.barber_count;
    const bool of_customer = event->type <= SHOP_LEAVE;

    if (event->type < 0)
        return;
    if (event->type == SHOP_CALL_NEXT)
        call_next(shop.totals);
    else if (event->type == SHOP_VISIT_RETURNS)
        shop.customers[customer].returned = true;
    else if (event->type == SHOP_SERVICE_RETURNS)
        shop.barbers[event->worker].served = 0;
    else if (of_customer ? customer < 0 || customer >= shop.customer_count : customer >= 0)
        ruling_refuse(ruling,
                      "%s reports '%s', which only a %s can: move the call into that function",
                      worker_name(workload, event->worker), workload->events[event->type].name,
                      of_customer ? "customer" : "barber");
    else if (of_customer)
        see_customer(&shop, customer, event, ruling);
    else if (event->type == SHOP_CUT_START)
        start_cut(&shop, event->worker, event, ruling);
    else
        end_cut(&shop, event->worker, event, ruling);
}

void shop_at_rest(const struct workload *workload, const void *state, struct ruling *ruling)
{
    const struct shop shop = shop_of(workload, state);

    for (int me = 0; me < shop.customer_count; me++) {
        const enum whereabouts where = shop.customers[me].whereabouts;

        if (where != AT_THE_DOOR && where != ON_THE_WAY)
            continue;
        ruling_break(
            ruling, SHOP_NO_WAIT_OUTSIDE, "customer %d is left standing %s", me,
            where == AT_THE_DOOR
                ? "at the door: he has no chair, and has been neither called nor turned away"
                : "after he was called: he has neither a waiting chair nor a barber's seat");
        cite_customer(&shop, ruling, SHOP_NO_WAIT_OUTSIDE, me);
    }
}

void shop_at_end(const struct workload *workload, const void *state, bool finished,
                 struct ruling *ruling)
{
    const struct shop shop = shop_of(workload, state);

    for (int me = 0; me < shop.customer_count; me++) {
        const struct shop_customer *customer = &shop.customers[me];

        if (finished && customer->whereabouts < GONE)
            ruling_refuse(ruling, "customer %d returns where %s", me, expected_of(customer));
        if (customer->whereabouts != TURNED_AWAY && customer->hair != HAIR_CUT) {
            ruling_break(ruling, SHOP_SERVED_ONCE,
                         "customer %d never gets his haircut, and was not turned away", me);
            cite_customer(&shop, ruling, SHOP_SERVED_ONCE, me);
        }
    }
    if (finished && ruling->broken && !ruling->mistake[0] && !shop.totals->any_cut)
        ruling_refuse(ruling,
                      "every customer has gone, and no barber has called lab_cut(): call it "
                      "where the barber cuts hair, and make the customer wait for it");
}
