/* Two semaphores count the empty slots and the full ones.
 *
 * That is enough for one producer and one consumer. Two producers can both be in ring_put, and pick
 * the same slot; so can two consumers in ring_take. */
#include <ipclab/parts/ring.h>

struct buffer {
    struct ring ring;
    lab_sem empty; /* a token for each slot that may be written */
    lab_sem full;  /* a token for each slot that may be read */
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    ring_init(&buffer->ring);
    lab_sem_init(&buffer->empty, lab_slots(), "empty");
    lab_sem_init(&buffer->full, 0, "full");
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    lab_sem_wait(&buffer->empty);
    ring_put(&buffer->ring, item);
    lab_sem_post(&buffer->full);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    lab_sem_wait(&buffer->full);
    const int item = ring_take(&buffer->ring);
    lab_sem_post(&buffer->empty);
    return item;
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .name = "semaphores-single",
    .summary = "counts empty and full slots; right for one of each only",
    .breaks = {"no-overwrite", "no-empty-read", "exactly-once"},
    .shared_size = sizeof(struct buffer),
    .init = init,
    .put = put,
    .take = take,
};
