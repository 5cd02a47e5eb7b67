/* Both forks or neither: Dijkstra's private semaphores, as Tanenbaum's textbook gives them.
 *
 * A hungry philosopher sleeps until someone, perhaps he himself, sees that neither neighbour eats.
 * Nothing deadlocks, but two neighbours whose meals always overlap starve the one between them. */
#include <ipclab/philosophers.h>

enum {
    THINKING,
    HUNGRY,
    EATING,
};

struct table {
    lab_sem gate; /* guards `state` */
    lab_word state[LAB_MAX_PHILOSOPHERS];
    lab_sem own[LAB_MAX_PHILOSOPHERS]; /* posted when he may eat */
};

static void init(void *shared)
{
    struct table *table = shared;

    lab_sem_init(&table->gate, 1, "gate");
    for (int i = 0; i < lab_philosophers(); i++) {
        lab_sem_init(&table->own[i], 0, "own[%d]", i);
        lab_word_init(&table->state[i], THINKING, "state[%d]", i);
        lab_word_label(&table->state[i], THINKING, "thinking");
        lab_word_label(&table->state[i], HUNGRY, "hungry");
        lab_word_label(&table->state[i], EATING, "eating");
    }
}

static void test(struct table *table, int who)
{
    if (lab_load(&table->state[who]) == HUNGRY &&
        lab_load(&table->state[lab_left_of(who)]) != EATING &&
        lab_load(&table->state[lab_right_of(who)]) != EATING) {
        lab_store(&table->state[who], EATING);
        lab_sem_post(&table->own[who]);
    }
}

static void pick_up(void *shared, int me)
{
    struct table *table = shared;

    lab_sem_wait(&table->gate);
    lab_store(&table->state[me], HUNGRY);
    test(table, me);
    lab_sem_post(&table->gate);
    lab_sem_wait(&table->own[me]);
}

static void put_down(void *shared, int me)
{
    struct table *table = shared;

    lab_sem_wait(&table->gate);
    lab_store(&table->state[me], THINKING);
    test(table, lab_left_of(me));
    test(table, lab_right_of(me));
    lab_sem_post(&table->gate);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "tanenbaum",
    .summary = "both forks or neither, with a semaphore for each philosopher",
    .breaks = {"no-starvation", "no-starvation --queues=fifo"},
    .shared_size = sizeof(struct table),
    .init = init,
    .pick_up = pick_up,
    .put_down = put_down,
};
