/* One barber, with trywait: looking for a chair and taking it are one step.
 *
 * A customer gives up his chair only once he has the barber's seat. */
#include <ipclab/parts/one-barber.h>

static void customer(void *shared, int me)
{
    struct small_shop *shop = shared;

    (void)me;
    if (!lab_sem_trywait(&shop->chairs)) {
        lab_turn_away();
        return;
    }
    lab_sit();
    lab_sem_wait(&shop->station.seat);
    lab_called();
    lab_sem_post(&shop->chairs);
    get_haircut(&shop->station, 0);
    lab_sem_post(&shop->station.seat);
}

LAB_BARBER_SOLUTION = {
    .name = "single",
    .summary = "one barber; trywait takes a chair or fails",
    .sizes = "barbers=1",
    .breaks = {"no-overtaking --chairs=2"},
    .shared_size = sizeof(struct small_shop),
    .init = small_shop_init,
    .barber = small_shop_barber,
    .customer = customer,
    .close = small_shop_close,
};
