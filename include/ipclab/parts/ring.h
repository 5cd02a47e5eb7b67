/* The slots, used as a ring. Nothing here waits or locks: that is left to each solution. */
#ifndef IPCLAB_PARTS_RING_H
#define IPCLAB_PARTS_RING_H

#include <ipclab/producer-consumer.h>

struct ring {
    lab_word head; /* the slot that was read last */
    lab_word tail; /* the slot that was written last */
};

static inline void ring_init(struct ring *ring)
{
    lab_word_init(&ring->head, 0, "head");
    lab_word_init(&ring->tail, 0, "tail");
}

static inline void ring_put(struct ring *ring, int item)
{
    lab_store(&ring->tail, (lab_load(&ring->tail) + 1) % lab_slots());
    lab_write_slot(lab_load(&ring->tail), item);
}

static inline int ring_take(struct ring *ring)
{
    lab_store(&ring->head, (lab_load(&ring->head) + 1) % lab_slots());
    return lab_read_slot(lab_load(&ring->head));
}

#endif
