/* A correct buffer that is no ring: the newest item leaves first. */
#include <ipclab/producer-consumer.h>

struct stack {
    lab_sem empty, full, lock;
    lab_word height;
};

static void init(void *shared)
{
    struct stack *stack = shared;

    lab_sem_init(&stack->empty, lab_slots(), "empty");
    lab_sem_init(&stack->full, 0, "full");
    lab_sem_init(&stack->lock, 1, "lock");
    lab_word_init(&stack->height, 0, "height");
}

static void put(void *shared, int item)
{
    struct stack *stack = shared;

    lab_sem_wait(&stack->empty);
    lab_sem_wait(&stack->lock);
    lab_write_slot(lab_fetch_add(&stack->height, 1), item);
    lab_sem_post(&stack->lock);
    lab_sem_post(&stack->full);
}

static int take(void *shared)
{
    struct stack *stack = shared;

    lab_sem_wait(&stack->full);
    lab_sem_wait(&stack->lock);
    const int item = lab_read_slot(lab_fetch_add(&stack->height, -1) - 1);
    lab_sem_post(&stack->lock);
    lab_sem_post(&stack->empty);
    return item;
}

LAB_PRODUCER_CONSUMER_SOLUTION = {
    .shared_size = sizeof(struct stack),
    .init = init,
    .put = put,
    .take = take,
};
