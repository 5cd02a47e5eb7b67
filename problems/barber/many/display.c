/* Any number of barbers. A free one shows his number on a display, and one customer reads it.
 *
 * The customer keeps his chair until he is called. He then locks the barber's seat, because the
 * barber shows his number again as soon as a cut ends, perhaps before the last customer is up. */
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
    lab_sem_wait(&shop->stations[barber].seat);
    get_haircut(&shop->stations[barber], barber);
    lab_sem_post(&shop->stations[barber].seat);
}

LAB_BARBER_SOLUTION = {
    .name = "display",
    .summary = "any number of barbers, who show their numbers when free",
    .breaks = {"no-overtaking --barbers=1 --chairs=2"},
    .shared_size = sizeof(struct display_shop),
    .init = display_init,
    .barber = display_barber,
    .customer = customer,
    .close = display_close,
};
