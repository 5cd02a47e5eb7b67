/* The sleeping barber. Each customer comes once; each barber's function is called again and again,
 * until lab_closing(). Both are numbered from 0.
 *
 * Only the solution knows when a customer has got a chair or been called, so it says so:
 *
 *     lab_turn_away()
 *  or [lab_sit()]  lab_called()  lab_take_seat(barber)  lab_leave()
 *
 * Say that you have something just after you get it, and that you give it up just before you do. */
#ifndef IPCLAB_BARBER_H
#define IPCLAB_BARBER_H

#include <ipclab/lab.h>

#define LAB_MAX_BARBERS 1000
#define LAB_MAX_CHAIRS 10000
#define LAB_MAX_CUSTOMERS 10000

/* In place of a barber's or a customer's number, where the protocol does not know it. */
#define LAB_ANYONE (-1)

struct lab_barber_solution {
    LAB_COMMON_FIELDS;
    void (*barber)(void *shared, int me);
    void (*customer)(void *shared, int me);
};

#define LAB_BARBER_SOLUTION LAB_SOLUTION("barber", lab_barber_solution)

LAB_INLINE int lab_barbers(void)
{
    return lab_sizes[0];
}

LAB_INLINE int lab_chairs(void)
{
    return lab_sizes[1];
}

LAB_INLINE int lab_customers(void)
{
    return lab_sizes[2];
}

/* A customer: finds the shop full; has a waiting chair; stops waiting; gets into a barber's chair
 * (LAB_ANYONE will do); gets out of it. */
#define lab_turn_away() lab_turn_away_at(LAB_HERE)
#define lab_sit() lab_sit_at(LAB_HERE)
#define lab_called() lab_called_at(LAB_HERE)
#define lab_take_seat(barber) lab_take_seat_at(barber, LAB_HERE)
#define lab_leave() lab_leave_at(LAB_HERE)

/* A barber cuts the hair of whoever has been longest in his chair, or of the customer he names. */
#define lab_cut() lab_cut_at(LAB_ANYONE, LAB_HERE)
#define lab_cut_for(customer) lab_cut_at(customer, LAB_HERE)

/* Only where the barber, not the customer, frees the waiting chair, as in Tanenbaum's solution: he
 * says so just before he does. The customer still says lab_called() when he wakes. */
#define lab_call_next() lab_call_next_at(LAB_HERE)

void lab_turn_away_at(const char *site);
void lab_sit_at(const char *site);
void lab_called_at(const char *site);
void lab_take_seat_at(int barber, const char *site);
void lab_leave_at(const char *site);
void lab_cut_at(int customer, const char *site);
void lab_call_next_at(const char *site);

#endif
