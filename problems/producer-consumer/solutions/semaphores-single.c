/* Two semaphores count the empty slots and the full ones.
 *
 * That is enough for one producer and one consumer. What sinks it with more: nothing guards the
 * line that advances `tail`, so two producers can pick the same slot. So can two consumers, at
 * `head`. */
#include <ipclab/producer-consumer.h>

struct buffer {
    lab_word head; /* the slot that was read last */
    lab_word tail; /* the slot that was written last */
    lab_sem empty; /* a token for each slot that may be written */
    lab_sem full;  /* a token for each slot that may be read */
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    lab_word_init(&buffer->head, 0, "head");
    lab_word_init(&buffer->tail, 0, "tail");
    lab_sem_init(&buffer->empty, lab_slots(), "empty");
    lab_sem_init(&buffer->full, 0, "full");
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    lab_sem_wait(&buffer->empty);
    lab_store(&buffer->tail, (lab_load(&buffer->tail) + 1) % lab_slots());
    lab_write_slot(lab_load(&buffer->tail), item);
    lab_sem_post(&buffer->full);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    lab_sem_wait(&buffer->full);
    lab_store(&buffer->head, (lab_load(&buffer->head) + 1) % lab_slots());
    const int item = lab_read_slot(lab_load(&buffer->head));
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
