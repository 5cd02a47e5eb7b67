/* The display, trusting that a barber who shows his number has an empty seat.
 *
 * What sinks it: lab_take_seat has no lock round it. The next customer can sit down before the last
 * has woken, take the `done` that was meant for him, and leave without a haircut. */
#include <ipclab/barber.h>

struct shop {
    lab_sem chairs; /* the free waiting chairs */
    lab_sem can_write, can_read;
    lab_word display;               /* a buffer of one slot, from barbers to customers */
    lab_sem seat[LAB_MAX_BARBERS];  /* the lock that nobody takes here */
    lab_sem ready[LAB_MAX_BARBERS]; /* the barber sleeps on this */
    lab_sem done[LAB_MAX_BARBERS];  /* the customer sleeps on this */
};

static void init(void *shared)
{
    struct shop *shop = shared;

    lab_sem_init(&shop->chairs, lab_chairs(), "chairs");
    lab_sem_init(&shop->can_write, 1, "can_write");
    lab_sem_init(&shop->can_read, 0, "can_read");
    lab_word_init(&shop->display, 0, "display");
    for (int barber = 0; barber < lab_barbers(); barber++) {
        lab_sem_init(&shop->seat[barber], 1, "seat[%d]", barber);
        lab_sem_init(&shop->ready[barber], 0, "ready[%d]", barber);
        lab_sem_init(&shop->done[barber], 0, "done[%d]", barber);
    }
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

    lab_sem_wait(&shop->can_read);
    lab_called();
    const int barber = lab_load(&shop->display);
    lab_sem_post(&shop->can_write);
    lab_sem_post(&shop->chairs);

    lab_take_seat(barber);
    lab_sem_post(&shop->ready[barber]);
    lab_sem_wait(&shop->done[barber]);
    lab_leave();
}

static void barber(void *shared, int me)
{
    struct shop *shop = shared;

    lab_sem_wait(&shop->can_write);
    lab_store(&shop->display, me);
    lab_sem_post(&shop->can_read);

    lab_sem_wait(&shop->ready[me]);
    if (lab_closing())
        return;
    lab_cut();
    lab_sem_post(&shop->done[me]);
}

/* At closing time a barber may be asleep at the display or at his seat, so wake him from both. */
static void close_shop(void *shared)
{
    struct shop *shop = shared;

    for (int barber = 0; barber < lab_barbers(); barber++) {
        lab_sem_post(&shop->can_write);
        lab_sem_post(&shop->ready[barber]);
    }
}

LAB_BARBER_SOLUTION = {
    .name = "display-no-seat-lock",
    .summary = "sits down before the last customer has got up",
    .breaks = {"no-early-leave", "one-per-barber-chair", "no-overtaking"},
    .shared_size = sizeof(struct shop),
    .init = init,
    .barber = barber,
    .customer = customer,
    .close = close_shop,
};
