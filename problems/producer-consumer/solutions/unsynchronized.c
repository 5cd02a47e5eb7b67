/* A ring, and nothing else.
 *
 * Nobody waits: a consumer reads a slot that was never written, and a producer laps the consumers.
 */
#include <ipclab/parts/ring.h>

struct buffer {
    struct ring ring;
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    ring_init(&buffer->ring);
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    ring_put(&buffer->ring, item);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    return ring_take(&buffer->ring);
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
