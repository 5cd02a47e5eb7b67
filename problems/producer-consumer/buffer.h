/* What the files of the producer-consumer problem share. Producers come first among the workers. */
#ifndef PROBLEMS_PRODUCER_CONSUMER_BUFFER_H
#define PROBLEMS_PRODUCER_CONSUMER_BUFFER_H

#include "problems/problem.h"

#include <ipclab/producer-consumer.h>

enum buffer_size {
    BUFFER_PRODUCERS,
    BUFFER_CONSUMERS,
    BUFFER_SLOTS,
    BUFFER_ITEMS,
};

enum buffer_event {
    BUFFER_PRODUCE, /* the item */
    BUFFER_WRITE,   /* the slot and the item */
    BUFFER_PUT_RETURNS,
    BUFFER_REQUEST,
    BUFFER_READ,         /* the slot and what it held, for which the judge puts NO_VALUE if junk */
    BUFFER_TAKE_RETURNS, /* the result */
};

enum buffer_property {
    BUFFER_NO_OVERWRITE,
    BUFFER_NO_EMPTY_READ,
    BUFFER_EXACTLY_ONCE,
    BUFFER_NO_DEADLOCK,
    BUFFER_PROGRESS,
    BUFFER_UNLOCK_BY_OWNER,
    BUFFER_SLOTS_CAN_FILL,
};

/* What a slot starts with. */
#define JUNK (-1)

/* Items are numbered from 1 to this. */
static inline int buffer_total(const struct workload *workload)
{
    return workload->sizes[BUFFER_PRODUCERS] * workload->sizes[BUFFER_ITEMS];
}

/* So many unread slots count as a full buffer: a ring may keep one empty, to tell full from empty.
 */
static inline int buffer_full(const struct workload *workload)
{
    return workload->sizes[BUFFER_SLOTS] > 1 ? workload->sizes[BUFFER_SLOTS] - 1 : 1;
}

static inline bool buffer_has_slot(const struct workload *workload, int slot)
{
    return slot >= 0 && slot < workload->sizes[BUFFER_SLOTS];
}

size_t buffer_judge_size(const struct workload *workload);
void buffer_judge(const struct workload *workload, void *state, struct event *event,
                  struct ruling *ruling);
void buffer_at_end(const struct workload *workload, const void *state, bool finished,
                   struct ruling *ruling);

void buffer_rename(const struct workload *workload, const void *state, const uint8_t to[],
                   void *renamed);
uint64_t buffer_sort_key(const struct workload *workload, const void *state, int worker);

/* How many different items have been read, by a judge's state. */
int buffer_delivered(const void *state);

/* The problem's part of a tally. */
struct buffer_tally {
    int filled, most_filled;
    uint64_t overwrites, empty_reads;
    int last_written, last_read; /* slots, plus 1; 0 is none */
    struct slot_view {
        int item;     /* 0 unless it is unread */
        bool misused; /* by its latest access */
    } slots[];
};

void buffer_draw_line(const struct tally *tally, struct canvas *canvas);
void buffer_draw_scene(const struct tally *tally, struct canvas *canvas);
void buffer_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene);

#endif
