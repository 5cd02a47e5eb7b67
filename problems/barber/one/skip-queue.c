/* One barber. A customer who finds the seat free takes it, without sitting down first.
 *
 * That is safe, but unfair: the seat is also free just before a waiting customer gets to it, and
 * then the first lab_sem_trywait lets a newcomer overtake him. */
#include <ipclab/parts/one-barber.h>

static void customer(void *shared, int me)
{
    struct small_shop *shop = shared;

    (void)me;
    if (lab_sem_trywait(&shop->station.seat)) {
        lab_called();
    } else {
        if (!lab_sem_trywait(&shop->chairs)) {
            lab_turn_away();
            return;
        }
        lab_sit();
        lab_sem_wait(&shop->station.seat);
        lab_called();
        lab_sem_post(&shop->chairs);
    }
    get_haircut(&shop->station, 0);
    lab_sem_post(&shop->station.seat);
}

LAB_BARBER_SOLUTION = {
    .name = "skip-queue",
    .summary = "goes straight to a free seat, past those who wait",
    .sizes = "barbers=1",
    .breaks = {"no-overtaking"},
    .shared_size = sizeof(struct small_shop),
    .init = small_shop_init,
    .barber = small_shop_barber,
    .customer = customer,
    .close = small_shop_close,
};
