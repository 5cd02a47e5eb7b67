/* The bounded buffer. The lab provides lab_slots() slots, full of junk, and watches every access to
 * them. A solution decides who may use which slot, and when: as a ring, a stack or anything else.
 *
 *     put   writes its item into one slot, with lab_write_slot
 *     take  reads one slot, with lab_read_slot, and returns what it read
 *
 * A slot is unread from a write until the next read of it, so there is no need to clear one. */
#ifndef IPCLAB_PRODUCER_CONSUMER_H
#define IPCLAB_PRODUCER_CONSUMER_H

#include <ipclab/lab.h>

#define LAB_MAX_PRODUCERS 1000
#define LAB_MAX_CONSUMERS 1000
#define LAB_MAX_SLOTS 10000

/* Items are distinct numbers, from 1 up. */
struct lab_producer_consumer_solution {
    LAB_COMMON_FIELDS;
    void (*put)(void *shared, int item);
    int (*take)(void *shared);
};

#define LAB_PRODUCER_CONSUMER_SOLUTION                                                             \
    LAB_SOLUTION("producer-consumer", lab_producer_consumer_solution)

LAB_INLINE int lab_producers(void)
{
    return lab_sizes[0];
}

LAB_INLINE int lab_consumers(void)
{
    return lab_sizes[1];
}

LAB_INLINE int lab_slots(void)
{
    return lab_sizes[2];
}

/* buffer[slot] = item, and buffer[slot]. Each is one step. Slots are numbered from 0. */
#define lab_write_slot(slot, item) lab_write_slot_at(slot, item, LAB_HERE)
#define lab_read_slot(slot) lab_read_slot_at(slot, LAB_HERE)

void lab_write_slot_at(int slot, int item, const char *site);
int lab_read_slot_at(int slot, const char *site);

#endif
