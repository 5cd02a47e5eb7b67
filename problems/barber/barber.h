/* What the files of the barber problem share. Barbers come first among the workers. */
#ifndef PROBLEMS_BARBER_BARBER_H
#define PROBLEMS_BARBER_BARBER_H

#include "problems/problem.h"

#include <ipclab/barber.h>

enum barber_size {
    SHOP_BARBERS,
    SHOP_CHAIRS,
    SHOP_CUSTOMERS,
};

enum barber_event {
    SHOP_ARRIVE,
    SHOP_SIT,
    SHOP_TURN_AWAY,
    SHOP_CALLED,
    SHOP_TAKE_SEAT,
    SHOP_LEAVE,
    SHOP_CUT_START,
    SHOP_CUT_END,
    SHOP_CALL_NEXT,
    SHOP_VISIT_RETURNS,
    SHOP_SERVICE_RETURNS, /* a call of the barber's function, in which he has cut */
};

enum barber_property {
    SHOP_WITHIN_CHAIRS,
    SHOP_NO_WAIT_OUTSIDE,
    SHOP_SERVED_ONCE,
    SHOP_NO_EARLY_LEAVE,
    SHOP_ONE_PER_CHAIR,
    SHOP_NO_DEADLOCK,
    SHOP_NO_OVERTAKING,
    SHOP_PROGRESS,
    SHOP_UNLOCK_BY_OWNER,
    SHOP_TURNED_AWAY_WHEN_FULL,
    SHOP_CHAIRS_CAN_FILL,
    SHOP_BARBERS_CAN_OVERLAP,
};

enum whereabouts {
    AT_HOME,
    AT_THE_DOOR,
    IN_WAITING_CHAIR,
    ON_THE_WAY, /* called */
    IN_BARBERS_CHAIR,
    GONE,
    TURNED_AWAY,
};

enum hair {
    HAIR_LONG,
    HAIR_BEING_CUT,
    HAIR_CUT,
};

/* The judge's state. In a field that names someone, 0 is nobody, and N + 1 is number N. */
struct shop_totals {
    uint16_t waiting; /* the length of `queue` */
    uint16_t uncut;   /* the length of `seated` */
    uint16_t
        summoned; /* of those waiting, how many a barber has called for, freeing their chairs */
    uint16_t promised;   /* calls by barbers that no customer has answered by taking a seat */
    uint16_t early_cuts; /* cuts that ended before such a customer took his seat */
    uint16_t unseated;   /* customers who have come in, and not yet taken a barber's seat */
    uint16_t in_seats;
    uint16_t any_cut;
};

struct shop_barber {
    uint16_t cutting; /* a customer, or UNKNOWN_CUSTOMER */
    uint16_t served;  /* likewise: whom he has cut, in a call that has yet to return */
    uint16_t in_seat; /* how many */
    uint16_t early_cuts;
};

#define UNKNOWN_CUSTOMER UINT16_MAX

struct shop_customer {
    uint8_t whereabouts, hair;
    bool returned;   /* from his visit */
    bool saw_full;   /* at the door: the shop has been full since he came */
    uint16_t barber; /* whose seat he took, if he said */
    uint16_t ahead;  /* how many at the head of the queue were there when he arrived */
};

struct shop {
    int barber_count, chair_count, customer_count;
    struct shop_totals *totals;
    struct shop_barber *barbers;
    struct shop_customer *customers;
    uint16_t *queue;  /* customers in waiting chairs, oldest first */
    uint16_t *seated; /* customers who have taken a seat and had no cut, oldest first */
};

size_t shop_size(const struct workload *workload);

/* The parts of a judge's state. Only the judge may change them. */
struct shop shop_of(const struct workload *workload, const void *state);

/* For the judge, after an arrival: tell all who are at the door if the shop is full for them. */
void shop_note_if_full(const struct shop *shop);

void shop_rename(const struct workload *workload, const void *state, const uint8_t to[],
                 void *renamed);
uint64_t shop_sort_key(const struct workload *workload, const void *state, int worker);
void shop_forget(const struct workload *workload, void *state, int worker);

void shop_judge(const struct workload *workload, void *state, struct event *event,
                struct ruling *ruling);
void shop_at_rest(const struct workload *workload, const void *state, struct ruling *ruling);
void shop_at_end(const struct workload *workload, const void *state, bool finished,
                 struct ruling *ruling);

void shop_draw_line(const struct tally *tally, struct canvas *canvas);
void shop_draw_scene(const struct tally *tally, struct canvas *canvas);
void shop_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene);

#endif
