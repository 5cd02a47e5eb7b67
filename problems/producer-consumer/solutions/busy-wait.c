/* Count the items, and spin while the buffer is full or empty.
 *
 * count++ is a read and then a write, so it can undo a count-- that comes between. That sinks it
 * even with one producer and one consumer, as soon as there are two slots. */
#include <ipclab/producer-consumer.h>

struct buffer {
    lab_word head; /* the slot that was read last */
    lab_word tail; /* the slot that was written last */
    lab_word count;
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    lab_word_init(&buffer->head, 0, "head");
    lab_word_init(&buffer->tail, 0, "tail");
    lab_word_init(&buffer->count, 0, "count");
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    while (lab_load(&buffer->count) == lab_slots())
        lab_pause();
    lab_store(&buffer->tail, (lab_load(&buffer->tail) + 1) % lab_slots());
    lab_write_slot(lab_load(&buffer->tail), item);
    lab_store(&buffer->count, lab_load(&buffer->count) + 1);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    while (lab_load(&buffer->count) == 0)
        lab_pause();
    lab_store(&buffer->head, (lab_load(&buffer->head) + 1) % lab_slots());
    const int item = lab_read_slot(lab_load(&buffer->head));
    lab_store(&buffer->count, lab_load(&buffer->count) - 1);
    return item;
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .name = "busy-wait",
    .summary = "spins on a count that nothing protects",
    .breaks = {"no-overwrite", "no-empty-read", "exactly-once", "no-deadlock", "progress"},
    .shared_size = sizeof(struct buffer),
    .init = init,
    .put = put,
    .take = take,
};
