/* A shop with one barber, and a semaphore that counts its free waiting chairs. */
#ifndef IPCLAB_PARTS_ONE_BARBER_H
#define IPCLAB_PARTS_ONE_BARBER_H

#include <ipclab/parts/haircut.h>

struct small_shop {
    lab_sem chairs;
    struct station station;
};

static inline void small_shop_init(void *shared)
{
    struct small_shop *shop = shared;

    lab_sem_init(&shop->chairs, lab_chairs(), "chairs");
    station_init(&shop->station, 0);
}

static inline void small_shop_barber(void *shared, int me)
{
    struct small_shop *shop = shared;

    (void)me;
    give_haircut(&shop->station);
}

static inline void small_shop_close(void *shared)
{
    struct small_shop *shop = shared;

    send_home(&shop->station);
}

#endif
