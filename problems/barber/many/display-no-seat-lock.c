/* The display, trusting that a barber who shows his number has an empty seat.
 *
 * What sinks it: get_haircut has no lock round it. The next customer can sit down before the last
 * has woken, take the `done` that was meant for him, and leave without a haircut. */
#include <ipclab/parts/display.h>

static void customer(void *shared, int me)
{
    struct display_shop *shop = shared;

    (void)me;
    if (!lab_sem_trywait(&shop->chairs)) {
        lab_turn_away();
        return;
    }
    lab_sit();

    const int barber = await_barber(shop);
    lab_sem_post(&shop->chairs);
    get_haircut(&shop->stations[barber], barber);
}

LAB_BARBER_SOLUTION = {
    .name = "display-no-seat-lock",
    .summary = "sits down before the last customer has got up",
    .breaks = {"no-early-leave", "one-per-barber-chair", "no-overtaking --barbers=1 --chairs=2"},
    .shared_size = sizeof(struct display_shop),
    .init = display_init,
    .barber = display_barber,
    .customer = customer,
    .close = display_close,
};
