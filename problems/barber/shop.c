/* The parts of the judge's state, and who counts as being in the shop. */
#include "problems/barber/barber.h"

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

void shop_note_if_full(const struct shop *shop)
{
    int present = 0;

    for (int c = 0; c < shop->customer_count; c++)
        present += is_in_shop(&shop->customers[c]);
    for (int b = 0; b < shop->barber_count; b++) {
        const int served = shop->barbers[b].served;

        present +=
            served && served != UNKNOWN_CUSTOMER && !is_in_shop(&shop->customers[served - 1]);
    }
    for (int c = 0; present > shop->chair_count && c < shop->customer_count; c++)
        shop->customers[c].saw_full |= shop->customers[c].whereabouts == AT_THE_DOOR;
}
