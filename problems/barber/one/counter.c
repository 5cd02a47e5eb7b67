/* One barber, and a count of the free chairs under a mutex.
 *
 * The mutex makes looking and taking one step, which is what `getvalue` lacks. */
#include <ipclab/parts/haircut.h>

struct shop {
    lab_mutex mutex;
    lab_word free_chairs; /* under the mutex */
    struct station station;
};

static void init(void *shared)
{
    struct shop *shop = shared;

    lab_mutex_init(&shop->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_word_init(&shop->free_chairs, lab_chairs(), "free_chairs");
    station_init(&shop->station, 0);
}

static void customer(void *shared, int me)
{
    struct shop *shop = shared;

    (void)me;
    lab_mutex_lock(&shop->mutex);
    if (lab_load(&shop->free_chairs) <= 0) {
        lab_mutex_unlock(&shop->mutex);
        lab_turn_away();
        return;
    }
    lab_store(&shop->free_chairs, lab_load(&shop->free_chairs) - 1);
    lab_sit();
    lab_mutex_unlock(&shop->mutex);

    lab_sem_wait(&shop->station.seat);
    lab_called();
    lab_mutex_lock(&shop->mutex);
    lab_store(&shop->free_chairs, lab_load(&shop->free_chairs) + 1);
    lab_mutex_unlock(&shop->mutex);

    get_haircut(&shop->station, 0);
    lab_sem_post(&shop->station.seat);
}

static void barber(void *shared, int me)
{
    struct shop *shop = shared;

    (void)me;
    give_haircut(&shop->station);
}

static void close_shop(void *shared)
{
    struct shop *shop = shared;

    send_home(&shop->station);
}

LAB_BARBER_SOLUTION = {
    .name = "counter",
    .summary = "one barber; counts the free chairs under a mutex",
    .sizes = "barbers=1",
    .breaks = {"no-overtaking --chairs=2"},
    .shared_size = sizeof(struct shop),
    .init = init,
    .barber = barber,
    .customer = customer,
    .close = close_shop,
};
