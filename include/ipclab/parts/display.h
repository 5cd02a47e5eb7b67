/* A shop with a display, as in a bank: a free barber shows his number, and one customer reads it.
 * The display is a buffer of one slot, with barbers as producers and customers as consumers. */
#ifndef IPCLAB_PARTS_DISPLAY_H
#define IPCLAB_PARTS_DISPLAY_H

#include <ipclab/parts/haircut.h>

struct display_shop {
    lab_sem chairs;
    lab_sem can_write, can_read;
    lab_word display;
    struct station stations[LAB_MAX_BARBERS];
};

static inline void display_init(void *shared)
{
    struct display_shop *shop = shared;

    lab_sem_init(&shop->chairs, lab_chairs(), "chairs");
    lab_sem_init(&shop->can_write, 1, "can_write");
    lab_sem_init(&shop->can_read, 0, "can_read");
    lab_word_init(&shop->display, 0, "display");
    for (int barber = 0; barber < lab_barbers(); barber++)
        station_init(&shop->stations[barber], barber);
}

static inline void display_barber(void *shared, int me)
{
    struct display_shop *shop = shared;

    lab_sem_wait(&shop->can_write);
    lab_store(&shop->display, me);
    lab_sem_post(&shop->can_read);
    give_haircut(&shop->stations[me]);
}

/* Wait until a barber is free, and return his number. */
static inline int await_barber(struct display_shop *shop)
{
    lab_sem_wait(&shop->can_read);
    lab_called();

    const int barber = lab_load(&shop->display);
    lab_sem_post(&shop->can_write);
    return barber;
}

/* A barber may be asleep at the display or at his seat, so each is let through both. */
static inline void display_close(void *shared)
{
    struct display_shop *shop = shared;

    for (int barber = 0; barber < lab_barbers(); barber++) {
        lab_sem_post(&shop->can_write);
        send_home(&shop->stations[barber]);
    }
}

#endif
