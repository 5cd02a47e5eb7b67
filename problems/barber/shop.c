/* The parts of the judge's state, who counts as being in the shop, and renumbering the customers.
 */
#include "problems/barber/barber.h"
#include "shm/holders.h"

#include <string.h>

size_t shop_size(const struct workload *workload)
{
    return sizeof(struct shop_totals) +
           (size_t)workload->sizes[SHOP_BARBERS] * sizeof(struct shop_barber) +
           (size_t)workload->sizes[SHOP_CUSTOMERS] *
               (sizeof(struct shop_customer) + 2 * sizeof(uint16_t));
}

struct shop shop_of(const struct workload *workload, const void *state)
{
    struct shop shop = {.barber_count = workload->sizes[SHOP_BARBERS],
                        .chair_count = workload->sizes[SHOP_CHAIRS],
                        .customer_count = workload->sizes[SHOP_CUSTOMERS],
                        .totals = (struct shop_totals *)state};

    shop.barbers = (struct shop_barber *)(shop.totals + 1);
    shop.customers = (struct shop_customer *)(shop.barbers + shop.barber_count);
    shop.queue = (uint16_t *)(shop.customers + shop.customer_count);
    shop.seated = shop.queue + shop.customer_count;
    return shop;
}

/* Solutions differ in who frees a customer's place, and when. So he counts for as long as anyone
 * could: until his own visit has returned, and so has the barber's call that served him. */
static bool is_in_shop(const struct shop_customer *customer)
{
    return customer->whereabouts != AT_HOME &&
           (!customer->returned || (customer->whereabouts == GONE && customer->hair != HAIR_CUT));
}

/* The first barber whose call has served a customer, and has yet to return; or NOBODY. */
static int server_of(const struct shop *shop, int customer)
{
    for (int b = 0; b < shop->barber_count; b++)
        if (shop->barbers[b].served == customer + 1)
            return b;
    return NOBODY;
}

void shop_note_if_full(const struct shop *shop)
{
    int present = 0;

    for (int c = 0; c < shop->customer_count; c++)
        present += is_in_shop(&shop->customers[c]) || server_of(shop, c) != NOBODY;
    for (int c = 0; present > shop->chair_count && c < shop->customer_count; c++)
        shop->customers[c].saw_full |= shop->customers[c].whereabouts == AT_THE_DOOR;
}

/* Where workers are interchangeable no barber names a customer. Nothing more can then happen to one
 * who was turned away, so he is kept like one who has had his cut. */
static struct shop_customer plainest(struct shop_customer customer)
{
    if (customer.whereabouts == TURNED_AWAY) {
        customer.whereabouts = GONE;
        customer.hair = HAIR_CUT;
    }
    return customer;
}

static uint16_t renamed_customer(const struct shop *shop, const uint8_t to[], int customer)
{
    return (uint16_t)(to[shop->barber_count + customer] - shop->barber_count);
}

static void rename_in_field(const struct shop *shop, const uint8_t to[], uint16_t *field)
{
    if (*field != 0 && *field != UNKNOWN_CUSTOMER)
        *field = (uint16_t)(renamed_customer(shop, to, *field - 1) + 1);
}

void shop_rename(const struct workload *workload, const void *state, const uint8_t to[],
                 void *renamed)
{
    const struct shop shop = shop_of(workload, state);
    const struct shop after = shop_of(workload, memcpy(renamed, state, shop_size(workload)));

    for (int b = 0; b < shop.barber_count; b++) {
        rename_in_field(&shop, to, &after.barbers[b].cutting);
        rename_in_field(&shop, to, &after.barbers[b].served);
    }
    for (int c = 0; c < shop.customer_count; c++)
        after.customers[renamed_customer(&shop, to, c)] = plainest(shop.customers[c]);
    for (int place = 0; place < shop.totals->waiting; place++)
        after.queue[place] = renamed_customer(&shop, to, shop.queue[place]);
    for (int place = 0; place < shop.totals->uncut; place++)
        after.seated[place] = renamed_customer(&shop, to, shop.seated[place]);
}

/* From 1, or 0 if he is not there. */
static int place_in(const uint16_t list[], int length, int customer)
{
    while (length > 0 && list[length - 1] != customer)
        length--;
    return length;
}

uint64_t shop_sort_key(const struct workload *workload, const void *state, int worker)
{
    const struct shop shop = shop_of(workload, state);
    const int me = worker - shop.barber_count;
    const struct shop_customer customer = plainest(shop.customers[me]);
    int cutter = shop.barber_count;
    uint64_t key = 0;

    while (cutter > 0 && shop.barbers[cutter - 1].cutting != me + 1)
        cutter--;

    const int parts[] = {customer.whereabouts,
                         customer.returned,
                         customer.saw_full,
                         customer.hair,
                         place_in(shop.queue, shop.totals->waiting, me),
                         place_in(shop.seated, shop.totals->uncut, me),
                         customer.ahead,
                         customer.barber,
                         cutter,
                         server_of(&shop, me) - NOBODY};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        key = key << 6 | (uint64_t)parts[i];
    return key;
}

void shop_forget(const struct workload *workload, void *state, int worker)
{
    const struct shop shop = shop_of(workload, state);

    shop.customers[worker - shop.barber_count].ahead = 0;
}
