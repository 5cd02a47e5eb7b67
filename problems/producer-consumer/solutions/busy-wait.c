/* Count the items, and spin while the buffer is full or empty.
 *
 * count++ is a read and then a write, so it can undo a count-- that comes between. That sinks it
 * even with one producer and one consumer, as soon as there are two slots. */
#include <ipclab/parts/ring.h>

struct buffer {
    struct ring ring;
    lab_word count;
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    ring_init(&buffer->ring);
    lab_word_init(&buffer->count, 0, "count");
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    while (lab_load(&buffer->count) == lab_slots())
        lab_pause();
    ring_put(&buffer->ring, item);
    lab_store(&buffer->count, lab_load(&buffer->count) + 1);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    while (lab_load(&buffer->count) == 0)
        lab_pause();
    const int item = ring_take(&buffer->ring);
    lab_store(&buffer->count, lab_load(&buffer->count) - 1);
    return item;
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .name = "busy-wait",
    .summary = "spins on a count that nothing protects",
    .breaks = {"no-overwrite", "no-empty-read", "exactly-once", "no-deadlock"},
    .shared_size = sizeof(struct buffer),
    .init = init,
    .put = put,
    .take = take,
};
