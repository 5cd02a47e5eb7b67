/* One barber, and a count of the free chairs under a mutex.
 *
 * The mutex makes looking and taking one step, which is what `getvalue` lacks. */
#include <ipclab/barber.h>

struct shop {
    lab_mutex mutex;
    lab_word free_chairs; /* under the mutex */
    lab_sem seat;         /* 1 while the barber's seat is free */
    lab_sem ready;        /* the barber sleeps on this */
    lab_sem done;         /* the customer sleeps on this */
};

static void init(void *shared)
{
    struct shop *shop = shared;

    lab_mutex_init(&shop->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_word_init(&shop->free_chairs, lab_chairs(), "free_chairs");
    lab_sem_init(&shop->seat, 1, "seat[0]");
    lab_sem_init(&shop->ready, 0, "ready[0]");
    lab_sem_init(&shop->done, 0, "done[0]");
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

    lab_sem_wait(&shop->seat);
    lab_called();
    lab_mutex_lock(&shop->mutex);
    lab_store(&shop->free_chairs, lab_load(&shop->free_chairs) + 1);
    lab_mutex_unlock(&shop->mutex);

    lab_take_seat(0);
    lab_sem_post(&shop->ready);
    lab_sem_wait(&shop->done);
    lab_leave();
    lab_sem_post(&shop->seat);
}

static void barber(void *shared, int me)
{
    struct shop *shop = shared;

    (void)me;
    lab_sem_wait(&shop->ready);
    if (lab_closing())
        return;
    lab_cut();
    lab_sem_post(&shop->done);
}

/* At closing time: wake the barber, who will find nobody there. */
static void close_shop(void *shared)
{
    struct shop *shop = shared;

    lab_sem_post(&shop->ready);
}

LAB_BARBER_SOLUTION = {
    .name = "counter",
    .summary = "one barber; counts the free chairs under a mutex",
    .sizes = "barbers=1",
    .breaks = {"no-overtaking"},
    .shared_size = sizeof(struct shop),
    .init = init,
    .barber = barber,
    .customer = customer,
    .close = close_shop,
};
