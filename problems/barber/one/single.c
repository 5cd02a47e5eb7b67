/* One barber, with trywait: looking for a chair and taking it are one step.
 *
 * A customer gives up his chair only once he has the barber's seat. */
#include <ipclab/barber.h>

struct shop {
    lab_sem chairs; /* the free waiting chairs */
    lab_sem seat;   /* 1 while the barber's seat is free */
    lab_sem ready;  /* the barber sleeps on this */
    lab_sem done;   /* the customer sleeps on this */
};

static void init(void *shared)
{
    struct shop *shop = shared;

    lab_sem_init(&shop->chairs, lab_chairs(), "chairs");
    lab_sem_init(&shop->seat, 1, "seat[0]");
    lab_sem_init(&shop->ready, 0, "ready[0]");
    lab_sem_init(&shop->done, 0, "done[0]");
}

static void customer(void *shared, int me)
{
    struct shop *shop = shared;

    (void)me;
    if (!lab_sem_trywait(&shop->chairs)) {
        lab_turn_away();
        return;
    }
    lab_sit();
    lab_sem_wait(&shop->seat);
    lab_called();
    lab_sem_post(&shop->chairs);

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
    .name = "single",
    .summary = "one barber; trywait takes a chair or fails",
    .sizes = "barbers=1",
    .breaks = {"no-overtaking"},
    .shared_size = sizeof(struct shop),
    .init = init,
    .barber = barber,
    .customer = customer,
    .close = close_shop,
};
