/* Your own barber's shop. Each customer comes once; each barber's function is called again and
 * again.
 *
 *     run-problem check barber --solution=FILE.c     try every schedule
 *     run-problem barber --solution=FILE.c           run it on real processes
 *
 * All are processes. They share the struct below and nothing else, so a global or static variable
 * will not do. Each of these operations is one step, and others may move between any two:
 *
 *     lab_sem     lab_sem_wait(&s)   lab_sem_trywait(&s)   lab_sem_post(&s)
 *     lab_mutex   lab_mutex_lock(&m)   lab_mutex_trylock(&m)   lab_mutex_unlock(&m)
 *     lab_cond    lab_cond_wait(&c, &m)   lab_cond_signal(&c)   lab_cond_broadcast(&c)
 *     lab_word    lab_load(&w)   lab_store(&w, v)   lab_exchange(&w, v)   lab_fetch_add(&w, n)
 *
 * These do no waiting of their own. They tell the judge what is going on:
 *
 *     customer    lab_turn_away()         the shop is full; then return
 *                 lab_sit()               just after he gets a waiting chair
 *                 lab_called()            just after his wait ends, before he frees that chair
 *                 lab_take_seat(barber)   he gets into that barber's seat; LAB_ANYONE will do
 *                 lab_leave()             he gets out of it
 *     barber      lab_cut()               one whole haircut, for whoever is in his seat
 *                 lab_call_next()         only if the barber frees the waiting chair: just before
 *
 * The sizes are lab_barbers(), lab_chairs() and lab_customers(). Both kinds are numbered from 0.
 * printf is fine for debugging: it is silent under `check`, and goes to standard error in a run. */
#include <ipclab/barber.h>

struct shop {
    lab_sem customers; /* an example: change the members as you need */
};

/* Runs once, before anyone else. Give each object a first value, and a name for the reports:
 *
 *     lab_word_init(&w, 0, "w")   lab_cond_init(&c, "c")
 *     lab_mutex_init(&m, LAB_MUTEX_NORMAL, "m") */
static void init(void *shared)
{
    struct shop *shop = shared;

    lab_sem_init(&shop->customers, 0, "customers");
}

static void customer(void *shared, int me)
{
    struct shop *shop = shared;

    (void)me;
    /* TODO: if all lab_chairs() are taken, call lab_turn_away() and return. */
    lab_sit();
    /* TODO: wait until the barber's seat is free. */
    lab_called();
    lab_take_seat(LAB_ANYONE);
    lab_sem_post(&shop->customers);
    /* TODO: wait until the haircut is over. */
    lab_leave();
}

static void barber(void *shared, int me)
{
    struct shop *shop = shared;

    (void)me;
    lab_sem_wait(&shop->customers);
    lab_cut();
    /* TODO: tell the customer. */
}

LAB_BARBER_SOLUTION = {
    .sizes = "barbers=1", /* take this out once it works for more */
    .shared_size = sizeof(struct shop),
    .init = init,
    .barber = barber,
    .customer = customer,
};
