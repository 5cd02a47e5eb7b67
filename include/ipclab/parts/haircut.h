/* A barber's seat: the rendezvous between a barber and the customer in it. */
#ifndef IPCLAB_PARTS_HAIRCUT_H
#define IPCLAB_PARTS_HAIRCUT_H

#include <ipclab/barber.h>

struct station {
    lab_sem seat;  /* 1 while the seat is free */
    lab_sem ready; /* the barber sleeps on this */
    lab_sem done;  /* the customer sleeps on this */
};

static inline void station_init(struct station *station, int barber)
{
    lab_sem_init(&station->seat, 1, "seat[%d]", barber);
    lab_sem_init(&station->ready, 0, "ready[%d]", barber);
    lab_sem_init(&station->done, 0, "done[%d]", barber);
}

/* The customer's half. */
static inline void get_haircut(struct station *station, int barber)
{
    lab_take_seat(barber);
    lab_sem_post(&station->ready);
    lab_sem_wait(&station->done);
    lab_leave();
}

/* The barber's half. */
static inline void give_haircut(struct station *station)
{
    lab_sem_wait(&station->ready);
    if (lab_closing())
        return;
    lab_cut();
    lab_sem_post(&station->done);
}

/* At closing time: wake the barber, who will find nobody there. */
static inline void send_home(struct station *station)
{
    lab_sem_post(&station->ready);
}

#endif
