/* condvar-if, with the consumer's test as it would be after count--, but still before it.
 *
 * Taking from a full buffer now signals nobody. The signal comes one take late or, with one slot,
 * never. */
#include <ipclab/producer-consumer.h>

struct buffer {
    lab_mutex mutex; /* guards all the rest */
    lab_cond space;  /* producers sleep on this */
    lab_cond data;   /* consumers sleep on this */
    lab_word count;
    lab_word head; /* the slot that was read last */
    lab_word tail; /* the slot that was written last */
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    lab_mutex_init(&buffer->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_cond_init(&buffer->space, "space");
    lab_cond_init(&buffer->data, "data");
    lab_word_init(&buffer->count, 0, "count");
    lab_word_init(&buffer->head, 0, "head");
    lab_word_init(&buffer->tail, 0, "tail");
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    lab_mutex_lock(&buffer->mutex);
    if (lab_load(&buffer->count) == lab_slots())
        lab_cond_wait(&buffer->space, &buffer->mutex);
    lab_store(&buffer->tail, (lab_load(&buffer->tail) + 1) % lab_slots());
    lab_write_slot(lab_load(&buffer->tail), item);
    lab_store(&buffer->count, lab_load(&buffer->count) + 1);
    if (lab_load(&buffer->count) == 1)
        lab_cond_signal(&buffer->data);
    lab_mutex_unlock(&buffer->mutex);
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    lab_mutex_lock(&buffer->mutex);
    if (lab_load(&buffer->count) == 0)
        lab_cond_wait(&buffer->data, &buffer->mutex);
    lab_store(&buffer->head, (lab_load(&buffer->head) + 1) % lab_slots());
    const int item = lab_read_slot(lab_load(&buffer->head));
    if (lab_load(&buffer->count) == lab_slots() - 1)
        lab_cond_signal(&buffer->space);
    lab_store(&buffer->count, lab_load(&buffer->count) - 1);
    lab_mutex_unlock(&buffer->mutex);
    return item;
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .name = "condvar-late-signal",
    .summary = "condvar-if, but the consumer signals one item late",
    .breaks = {"no-overwrite", "no-empty-read", "exactly-once", "no-deadlock", "progress"},
    .shared_size = sizeof(struct buffer),
    .init = init,
    .put = put,
    .take = take,
};
