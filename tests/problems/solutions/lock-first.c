/* The producer waits for room with the lock in its hand, so no consumer can make any. */
#include <ipclab/parts/ring.h>

struct buffer {
    lab_sem lock, empty, full;
    struct ring ring;
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    lab_sem_init(&buffer->lock, 1, "lock");
    lab_sem_init(&buffer->empty, lab_slots(), "empty");
    lab_sem_init(&buffer->full, 0, "full");
    ring_init(&buffer->ring);
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    lab_sem_wait(&buffer->lock);
    lab_sem_wait(&buffer->empty);
    ring_put(&buffer->ring, item);
    lab_sem_post(&buffer->full);
    lab_sem_post(&buffer->lock);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    lab_sem_wait(&buffer->full);
    lab_sem_wait(&buffer->lock);
    const int item = ring_take(&buffer->ring);
    lab_sem_post(&buffer->empty);
    lab_sem_post(&buffer->lock);
    return item;
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .shared_size = sizeof(struct buffer),
    .init = init,
    .put = put,
    .take = take,
};
