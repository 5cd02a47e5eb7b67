/* Forked processes count together, each time under another of the shared operations. */
#include "tests/shm/fixture.h"
#include "tests/support/children.h"
#include "tests/support/suite.h"

#include <sched.h>

/* Loses updates unless something excludes the others. The yield sees to that on one core too. */
static void add_in_two_steps(void)
{
    const int seen = lab_load(&s->count);

    if (seen % 200 == 0)
        sched_yield();
    lab_store(&s->count, seen + 1);
}

static void add_by_fetch_add(void)
{
    (void)lab_fetch_add(&s->count, 1);
}

static void add_by_compare_exchange(void)
{
    for (int seen = 0; !lab_compare_exchange(&s->count, seen, seen + 1);)
        seen = lab_load(&s->count);
}

static void add_under_exchange(void)
{
    while (lab_exchange(&s->word, 1))
        lab_pause();
    add_in_two_steps();
    lab_store(&s->word, 0);
}

static void add_under_semaphore(void)
{
    lab_sem_wait(&s->one);
    add_in_two_steps();
    lab_sem_post(&s->one);
}

static void add_under_rwlock(void)
{
    lab_rwlock_wrlock(rwlock);
    add_in_two_steps();
    lab_rwlock_unlock(rwlock);
}

static void add_under_mutex(void)
{
    child_assert(lab_mutex_lock(mutex) == 0);
    add_in_two_steps();
    child_assert(lab_mutex_unlock(mutex) == 0);
}

static void (*const adders[])(void) = {add_by_fetch_add, add_by_compare_exchange,
                                       add_under_exchange, add_under_semaphore, add_under_rwlock};
static void (*adder)(void);

static void keep_adding(int me)
{
    (void)me;
    (void)lab_fetch_add(&s->begun, 1);
    while (lab_load(&s->begun) < PROCS)
        lab_pause();
    for (int round = 0; round < ROUNDS; round++)
        adder();
}

START_TEST(no_update_is_lost)
{
    adder = adders[_i];
    run_together(keep_adding, PROCS);
    ck_assert_int_eq(lab_load(&s->count), TOTAL);
}

START_TEST(each_kind_of_mutex_excludes)
{
    mutex = &s->mutexes[_i];
    adder = add_under_mutex;
    run_together(keep_adding, PROCS);
    ck_assert_int_eq(lab_load(&s->count), TOTAL);
}

static void draw_ticket(void)
{
    (void)lab_fetch_add(&s->drawn[lab_take_ticket(&s->dispenser)], 1);
}

START_TEST(a_dispenser_gives_each_ticket_in_turn)
{
    adder = draw_ticket;
    run_together(keep_adding, PROCS);
    for (int ticket = 0; ticket < TICKETS; ticket++)
        ck_assert_int_eq(lab_load(&s->drawn[ticket]), TOTAL / TICKETS);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    add_table_test(tests, no_update_is_lost, adders);
    tcase_add_loop_test(tests, each_kind_of_mutex_excludes, 0, MUTEX_KINDS);
    tcase_add_test(tests, a_dispenser_gives_each_ticket_in_turn);
}
