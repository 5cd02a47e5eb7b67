/* `semaphores`, with each counting semaphore built from a mutex, a condition and a count.
 *
 * Reserve, use the ring, and announce, each under a lock of its own: a put and a take can overlap.
 */
#include <ipclab/producer-consumer.h>

struct buffer {
    lab_mutex free_lock;
    lab_cond space;
    lab_word free; /* slots that no producer has reserved */

    lab_mutex used_lock;
    lab_cond data;
    lab_word used; /* items that no consumer has reserved */

    lab_mutex tail_lock;
    lab_mutex head_lock;
    lab_word head; /* the slot that was read last */
    lab_word tail; /* the slot that was written last */
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    lab_mutex_init(&buffer->free_lock, LAB_MUTEX_NORMAL, "free_lock");
    lab_cond_init(&buffer->space, "space");
    lab_word_init(&buffer->free, lab_slots(), "free");
    lab_mutex_init(&buffer->used_lock, LAB_MUTEX_NORMAL, "used_lock");
    lab_cond_init(&buffer->data, "data");
    lab_word_init(&buffer->used, 0, "used");
    lab_mutex_init(&buffer->tail_lock, LAB_MUTEX_NORMAL, "tail_lock");
    lab_mutex_init(&buffer->head_lock, LAB_MUTEX_NORMAL, "head_lock");
    lab_word_init(&buffer->head, 0, "head");
    lab_word_init(&buffer->tail, 0, "tail");
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    lab_mutex_lock(&buffer->free_lock);
    while (lab_load(&buffer->free) == 0)
        lab_cond_wait(&buffer->space, &buffer->free_lock);
    lab_store(&buffer->free, lab_load(&buffer->free) - 1);
    lab_mutex_unlock(&buffer->free_lock);

    lab_mutex_lock(&buffer->tail_lock);
    lab_store(&buffer->tail, (lab_load(&buffer->tail) + 1) % lab_slots());
    lab_write_slot(lab_load(&buffer->tail), item);
    lab_mutex_unlock(&buffer->tail_lock);

    lab_mutex_lock(&buffer->used_lock);
    lab_store(&buffer->used, lab_load(&buffer->used) + 1);
    lab_cond_signal(&buffer->data);
    lab_mutex_unlock(&buffer->used_lock);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    lab_mutex_lock(&buffer->used_lock);
    while (lab_load(&buffer->used) == 0)
        lab_cond_wait(&buffer->data, &buffer->used_lock);
    lab_store(&buffer->used, lab_load(&buffer->used) - 1);
    lab_mutex_unlock(&buffer->used_lock);

    lab_mutex_lock(&buffer->head_lock);
    lab_store(&buffer->head, (lab_load(&buffer->head) + 1) % lab_slots());
    const int item = lab_read_slot(lab_load(&buffer->head));
    lab_mutex_unlock(&buffer->head_lock);

    lab_mutex_lock(&buffer->free_lock);
    lab_store(&buffer->free, lab_load(&buffer->free) + 1);
    lab_cond_signal(&buffer->space);
    lab_mutex_unlock(&buffer->free_lock);
    return item;
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .name = "condvar-split",
    .summary = "four mutexes, so puts and takes overlap; waits under `while`",
    .shared_size = sizeof(struct buffer),
    .init = init,
    .put = put,
    .take = take,
};
