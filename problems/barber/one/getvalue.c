/* A second attempt: look at the semaphore first, and go away if it is 0.
 *
 * What sinks it: the value is stale as soon as lab_sem_getvalue returns. Two customers can both see
 * the last chair, and the second then waits outside. */
#include <ipclab/parts/one-barber.h>

static void customer(void *shared, int me)
{
    struct small_shop *shop = shared;

    (void)me;
    if (lab_sem_getvalue(&shop->chairs) == 0) {
        lab_turn_away();
        return;
    }
    lab_sem_wait(&shop->chairs);
    lab_sit();
    lab_sem_wait(&shop->station.seat);
    lab_called();
    lab_sem_post(&shop->chairs);
    get_haircut(&shop->station, 0);
    lab_sem_post(&shop->station.seat);
}

LAB_BARBER_SOLUTION = {
    .name = "getvalue",
    .summary = "looks for a chair and takes it in two steps",
    .sizes = "barbers=1",
    .breaks = {"no-wait-outside", "no-overtaking --chairs=2"},
    .shared_size = sizeof(struct small_shop),
    .init = small_shop_init,
    .barber = small_shop_barber,
    .customer = customer,
    .close = small_shop_close,
};
