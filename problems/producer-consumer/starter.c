/* Your bounded buffer. Producers call put, and consumers call take, all at the same time.
 *
 *     run-problem check producer-consumer --solution=FILE.c     try every schedule
 *     run-problem producer-consumer --solution=FILE.c           run it on real processes
 *
 * As it stands nobody waits, so `check` will show you a schedule that goes wrong. Make put wait
 * while the buffer is full, make take wait while it is empty, and keep two producers, or two
 * consumers, from using the same slot. Then check with --slots=1 too: some faults show only there.
 *
 * The slots belong to the lab, and start full of junk:
 *
 *   lab_slots()                  how many there are
 *   lab_write_slot(slot, item)   buffer[slot] = item: once in each put
 *   lab_read_slot(slot)          buffer[slot]: once in each take, which returns it
 *
 * Whatever else is shared goes in struct buffer, since a global is private to each process:
 *
 *   lab_word    lab_word_init(&w, 0, "w")     lab_load(&w)  lab_store(&w, 1)  lab_fetch_add(&w, 1)
 *   lab_sem     lab_sem_init(&s, 1, "s")      lab_sem_wait(&s)  lab_sem_post(&s)
 *   lab_mutex   lab_mutex_init(&m, LAB_MUTEX_NORMAL, "m")  lab_mutex_lock(&m)  lab_mutex_unlock(&m)
 *   lab_cond    lab_cond_init(&c, "c")        lab_cond_wait(&c, &m)  lab_cond_signal(&c)
 *                                             lab_cond_broadcast(&c)
 *
 * Each operation is one step, and others may move between any two. Put lab_pause() in a spin loop.
 * printf is fine for debugging: it is silent under `check`, and goes to standard error in a run. */
#include <ipclab/producer-consumer.h>

struct buffer {
    lab_word in;  /* the next slot to write */
    lab_word out; /* the next slot to read */
};

static void init(void *shared)
{
    struct buffer *buffer = shared;

    lab_word_init(&buffer->in, 0, "in");
    lab_word_init(&buffer->out, 0, "out");
}

static void put(void *shared, int item)
{
    struct buffer *buffer = shared;

    /* TODO: wait here until there is room. */
    const int slot = lab_load(&buffer->in);
    lab_write_slot(slot, item);
    lab_store(&buffer->in, (slot + 1) % lab_slots());
    /* TODO: tell the consumers. */
}

static int take(void *shared)
{
    struct buffer *buffer = shared;

    /* TODO: wait here until there is an item. */
    const int slot = lab_load(&buffer->out);
    const int item = lab_read_slot(slot);
    lab_store(&buffer->out, (slot + 1) % lab_slots());
    /* TODO: tell the producers. */
    return item;
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .shared_size = sizeof(struct buffer),
    .init = init,
    .put = put,
    .take = take,
};
