#include "tests/shm/fixture.h"

#include "tests/support/suite.h"

#include <limits.h>

struct shared *s;
lab_mutex *mutex;
lab_rwlock *rwlock;
struct objects objects;

void set_up(void)
{
    struct error error = {0};

    ck_assert(objects_open(&objects, 0, sizeof *s, &error));
    s = objects.of_solution;
    objects_begin_init(&objects, &error);
    lab_word_init(&s->word, 0, "word");
    lab_word_init(&s->count, 0, "count");
    lab_dispenser_init(&s->dispenser, TICKETS, "dispenser");
    lab_sem_init(&s->one, 1, "one");
    lab_sem_init(&s->none, 0, "none");
    lab_sem_init(&s->nearly_full, SEM_VALUE_MAX - 1, "nearly_full");
    for (int kind = 0; kind < MUTEX_KINDS; kind++)
        lab_mutex_init(&s->mutexes[kind], (enum lab_mutex_kind)kind, "mutexes[%d]", kind);
    lab_cond_init(&s->cond, "cond");
    lab_rwlock_init(&s->rwlocks[LAB_PREFER_READERS], LAB_PREFER_READERS, "for readers");
    lab_rwlock_init(&s->rwlocks[LAB_PREFER_WRITERS], LAB_PREFER_WRITERS, "for writers");
    objects_end_init();
    ck_assert_msg(error.kind == ERROR_NONE && primitives_create(&objects, &error), "%s",
                  error.message);
    mutex = &s->mutexes[LAB_MUTEX_NORMAL];
    rwlock = &s->rwlocks[LAB_PREFER_READERS];
}

void tear_down(void)
{
    ck_assert_msg(primitives_failure.kind == ERROR_NONE, "%s", primitives_failure.message);
    primitives_release(&objects);
    objects_close(&objects);
}
