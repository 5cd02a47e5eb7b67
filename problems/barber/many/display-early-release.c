/* The display, with a customer who gives his chair back at once.
 *
 * What sinks it: lab_sem_post(&shop->chairs) comes before he is called. The semaphore then counts
 * him out while he is still waiting, and any number can pile in. */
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
    lab_sem_post(&shop->chairs);

    const int barber = await_barber(shop);
    lab_sem_wait(&shop->stations[barber].seat);
    get_haircut(&shop->stations[barber], barber);
    lab_sem_post(&shop->stations[barber].seat);
}

LAB_BARBER_SOLUTION = {
    .name = "display-early-release",
    .summary = "gives the chair back before being called",
    .breaks = {"waiting-within-chairs", "no-overtaking"},
    .shared_size = sizeof(struct display_shop),
    .init = display_init,
    .barber = display_barber,
    .customer = customer,
    .close = display_close,
};
