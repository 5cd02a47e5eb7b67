/* A ring, and nothing else.
 *
 * Nobody waits: a consumer reads a slot that was never written, and a producer laps the consumers.
 */
#include <ipclab/producer-consumer.h>

struct buffer {
    lab_word head; /* the slot that was read last */
    lab_word tail; /* the slot that was written last */
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    lab_word_init(&buffer->head, 0, "head");
    lab_word_init(&buffer->tail, 0, "tail");
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    lab_store(&buffer->tail, (lab_load(&buffer->tail) + 1) % lab_slots());
    lab_write_slot(lab_load(&buffer->tail), item);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    lab_store(&buffer->head, (lab_load(&buffer->head) + 1) % lab_slots());
    return lab_read_slot(lab_load(&buffer->head));
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .name = "unsynchronized",
    .summary = "a bare ring: nobody waits for anything",
    .breaks = {"no-overwrite", "no-empty-read", "exactly-once"},
    .shared_size = sizeof(struct buffer),
    .init = init,
    .put = put,
    .take = take,
};
