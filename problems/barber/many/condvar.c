/* The shop as a monitor: any number of barbers, and customers served in order of arrival.
 *
 * The waiting chairs are a ring, each with its own condition, so only the oldest is ever woken. A
 * newcomer who finds nobody waiting and a barber free needs no chair. */
#include <ipclab/barber.h>

enum {
    NONE = -1
};

enum seat {
    EMPTY,
    TAKEN,
    FINISHED,
};

struct shop {
    lab_mutex mutex; /* guards all the rest */
    lab_word oldest; /* the chair of the customer who has waited longest */
    lab_word waiting;
    lab_cond my_turn[LAB_MAX_CHAIRS];
    lab_word seat[LAB_MAX_BARBERS];
    lab_cond seat_changed[LAB_MAX_BARBERS];
};

static void init(void *shared)
{
    struct shop *shop = shared;

    lab_mutex_init(&shop->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_word_init(&shop->oldest, 0, "oldest");
    lab_word_init(&shop->waiting, 0, "waiting");
    for (int chair = 0; chair < lab_chairs(); chair++)
        lab_cond_init(&shop->my_turn[chair], "my_turn[%d]", chair);
    for (int barber = 0; barber < lab_barbers(); barber++) {
        lab_word_init(&shop->seat[barber], EMPTY, "seat[%d]", barber);
        lab_word_label(&shop->seat[barber], EMPTY, "empty");
        lab_word_label(&shop->seat[barber], TAKEN, "taken");
        lab_word_label(&shop->seat[barber], FINISHED, "finished");
        lab_cond_init(&shop->seat_changed[barber], "seat_changed[%d]", barber);
    }
}

static int free_barber(struct shop *shop)
{
    for (int barber = 0; barber < lab_barbers(); barber++)
        if (lab_load(&shop->seat[barber]) == EMPTY)
            return barber;
    return NONE;
}

static void wake_oldest(struct shop *shop)
{
    if (lab_load(&shop->waiting) > 0)
        lab_cond_signal(&shop->my_turn[lab_load(&shop->oldest)]);
}

/* Take the next chair, behind `waiting` others, and wait there for a barber. */
static int wait_in_line(struct shop *shop, int waiting)
{
    const int chair = (lab_load(&shop->oldest) + waiting) % lab_chairs();
    int barber = NONE;

    lab_store(&shop->waiting, waiting + 1);
    lab_sit();
    while (lab_load(&shop->oldest) != chair || (barber = free_barber(shop)) == NONE)
        lab_cond_wait(&shop->my_turn[chair], &shop->mutex);
    lab_store(&shop->oldest, (chair + 1) % lab_chairs());
    lab_store(&shop->waiting, lab_load(&shop->waiting) - 1);
    wake_oldest(shop); /* another barber may be free too */
    return barber;
}

static void get_haircut(struct shop *shop, int barber)
{
    lab_called();
    lab_take_seat(barber);
    lab_store(&shop->seat[barber], TAKEN);
    lab_cond_signal(&shop->seat_changed[barber]);
    while (lab_load(&shop->seat[barber]) != FINISHED)
        lab_cond_wait(&shop->seat_changed[barber], &shop->mutex);
    lab_leave();
    lab_store(&shop->seat[barber], EMPTY);
    wake_oldest(shop);
}

static void customer(void *shared, int me)
{
    struct shop *shop = shared;

    (void)me;
    lab_mutex_lock(&shop->mutex);

    const int waiting = lab_load(&shop->waiting);
    const int barber = waiting == 0 ? free_barber(shop) : NONE;
    if (barber != NONE)
        get_haircut(shop, barber);
    else if (waiting < lab_chairs())
        get_haircut(shop, wait_in_line(shop, waiting));
    else
        lab_turn_away();
    lab_mutex_unlock(&shop->mutex);
}

static void barber(void *shared, int me)
{
    struct shop *shop = shared;

    lab_mutex_lock(&shop->mutex);
    while (lab_load(&shop->seat[me]) != TAKEN && !lab_closing())
        lab_cond_wait(&shop->seat_changed[me], &shop->mutex);
    lab_mutex_unlock(&shop->mutex);
    if (lab_closing())
        return;

    lab_cut();

    lab_mutex_lock(&shop->mutex);
    lab_store(&shop->seat[me], FINISHED);
    lab_cond_signal(&shop->seat_changed[me]);
    lab_mutex_unlock(&shop->mutex);
}

static void close_shop(void *shared)
{
    struct shop *shop = shared;

    lab_mutex_lock(&shop->mutex);
    for (int barber = 0; barber < lab_barbers(); barber++)
        lab_cond_signal(&shop->seat_changed[barber]);
    lab_mutex_unlock(&shop->mutex);
}

LAB_BARBER_SOLUTION = {
    .name = "condvar",
    .summary = "a monitor: any number of barbers, in order of arrival",
    .shared_size = sizeof(struct shop),
    .init = init,
    .barber = barber,
    .customer = customer,
    .close = close_shop,
};
