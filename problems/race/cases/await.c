/* `await-spin` as one await statement: the test and the assignment share a critical section.
 *
 * The other worker's two assignments are still separate, but nobody can act on the 0 between them.
 */
#include "problems/race/case.h"

struct variables {
    lab_mutex mutex; /* guards all the rest */
    lab_cond changed;
    lab_word x, y, z;
};

static void init(void *shared)
{
    struct variables *v = shared;

    lab_mutex_init(&v->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_cond_init(&v->changed, "changed");
    lab_word_init(&v->x, 1, "x");
    lab_word_init(&v->y, 0, "y");
    lab_word_init(&v->z, 0, "z");
}

static bool x_exceeds_y(struct variables *v)
{
    const int x = lab_load(&v->x);

    return x > lab_load(&v->y);
}

static void copy_x(void *shared)
{
    struct variables *v = shared;

    lab_mutex_lock(&v->mutex);
    while (!x_exceeds_y(v))
        lab_cond_wait(&v->changed, &v->mutex);
    lab_store(&v->z, lab_load(&v->x));
    lab_mutex_unlock(&v->mutex);
}

static void change_x(void *shared)
{
    struct variables *v = shared;

    lab_mutex_lock(&v->mutex);
    lab_store(&v->x, 0);
    lab_mutex_unlock(&v->mutex);

    lab_mutex_lock(&v->mutex);
    lab_store(&v->x, 2);
    lab_cond_signal(&v->changed);
    lab_mutex_unlock(&v->mutex);
}

RACE_CASE = {
    .name = "await",
    .summary = "the same test and use, under one mutex",
    .shared_size = sizeof(struct variables),
    .init = init,
    .statements = {{"await (x > y) z = x", copy_x},
                   {"x = 0; x = 2, each under the mutex", change_x}},
    .outcome = RACE_OUTCOME("z = {0}", "z"),
};
