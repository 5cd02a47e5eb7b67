/* A monitor that serves the hungry in the order of their tickets.
 *
 * While the oldest waits for his neighbours, nobody else may start, so their meals end and his turn
 * comes. The price: a philosopher whose forks are free may have to wait behind him. */
#include <ipclab/philosophers.h>

struct monitor {
    lab_mutex mutex; /* guards the rest */
    lab_cond changed;
    lab_word next, serving; /* tickets, modulo N: no more than N are out at once */
    lab_word eating[LAB_MAX_PHILOSOPHERS];
};

static void init(void *shared)
{
    struct monitor *table = shared;

    lab_mutex_init(&table->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_cond_init(&table->changed, "changed");
    lab_word_init(&table->next, 0, "next");
    lab_word_init(&table->serving, 0, "serving");
    for (int i = 0; i < lab_philosophers(); i++)
        lab_word_init(&table->eating[i], false, "eating[%d]", i);
}

static void pick_up(void *shared, int me)
{
    struct monitor *table = shared;

    lab_mutex_lock(&table->mutex);

    const int ticket = lab_load(&table->next);
    lab_store(&table->next, (ticket + 1) % lab_philosophers());
    while (lab_load(&table->serving) != ticket || lab_load(&table->eating[lab_left_of(me)]) ||
           lab_load(&table->eating[lab_right_of(me)]))
        lab_cond_wait(&table->changed, &table->mutex);
    lab_store(&table->eating[me], true);
    lab_store(&table->serving, (ticket + 1) % lab_philosophers());
    lab_cond_broadcast(&table->changed); /* the next in line may be able to eat too */
    lab_mutex_unlock(&table->mutex);
}

static void put_down(void *shared, int me)
{
    struct monitor *table = shared;

    lab_mutex_lock(&table->mutex);
    lab_store(&table->eating[me], false);
    lab_cond_broadcast(&table->changed);
    lab_mutex_unlock(&table->mutex);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "condvar",
    .summary = "a monitor that serves the hungry in order of their tickets",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct monitor),
    .init = init,
    .pick_up = pick_up,
    .put_down = put_down,
};
