/* Two semaphores count the slots, and two more guard the ends of the ring.
 *
 * Producers exclude only producers, and consumers only consumers, so a put and a take can overlap.
 */
#include <ipclab/producer-consumer.h>

struct buffer {
    lab_word head; /* the slot that was read last */
    lab_word tail; /* the slot that was written last */
    lab_sem empty; /* a token for each slot that may be written */
    lab_sem full;  /* a token for each slot that may be read */
    lab_sem plock; /* guards the tail */
    lab_sem clock; /* guards the head */
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    lab_word_init(&buffer->head, 0, "head");
    lab_word_init(&buffer->tail, 0, "tail");
    lab_sem_init(&buffer->empty, lab_slots(), "empty");
    lab_sem_init(&buffer->full, 0, "full");
    lab_sem_init(&buffer->plock, 1, "plock");
    lab_sem_init(&buffer->clock, 1, "clock");
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    lab_sem_wait(&buffer->empty);
    lab_sem_wait(&buffer->plock);
    lab_store(&buffer->tail, (lab_load(&buffer->tail) + 1) % lab_slots());
    lab_write_slot(lab_load(&buffer->tail), item);
    lab_sem_post(&buffer->plock);
    lab_sem_post(&buffer->full);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    lab_sem_wait(&buffer->full);
    lab_sem_wait(&buffer->clock);
    lab_store(&buffer->head, (lab_load(&buffer->head) + 1) % lab_slots());
    const int item = lab_read_slot(lab_load(&buffer->head));
    lab_sem_post(&buffer->clock);
    lab_sem_post(&buffer->empty);
    return item;
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .name = "semaphores",
    .summary = "counts empty and full slots, and locks each end of the ring",
    .shared_size = sizeof(struct buffer),
    .init = init,
    .put = put,
    .take = take,
};
