/* A first attempt: a semaphore counts the free chairs.
 *
 * What sinks it: lab_sem_wait(&shop->chairs) blocks when there is none. A customer who finds the
 * shop full is never turned away; he waits outside. */
#include <ipclab/parts/one-barber.h>

static void customer(void *shared, int me)
{
    struct small_shop *shop = shared;

    (void)me;
    lab_sem_wait(&shop->chairs);
    lab_sit();
    lab_sem_wait(&shop->station.seat);
    lab_called();
    lab_sem_post(&shop->chairs);
    get_haircut(&shop->station, 0);
    lab_sem_post(&shop->station.seat);
}

LAB_BARBER_SOLUTION = {
    .name = "blocking-chairs",
    .summary = "waits for a chair, so nobody is ever turned away",
    .sizes = "barbers=1",
    .breaks = {"no-wait-outside", "no-overtaking --chairs=2"},
    .shared_size = sizeof(struct small_shop),
    .init = small_shop_init,
    .barber = small_shop_barber,
    .customer = customer,
    .close = small_shop_close,
};
