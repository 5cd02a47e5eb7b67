#include "base/clock.h"
#include "shm/futex.h"
#include "shm/log.h"
#include "tests/support/children.h"
#include "tests/support/suite.h"

#include <signal.h>

enum {
    WRITERS = 4,
    EACH = 2 * LOG_SLOTS,
};

static struct log *ring;

static void set_up(void)
{
    ring = share(sizeof *ring);
}

static void put(int worker, int number)
{
    const struct event event = {.worker = worker, .values = {number, ~number}};
    unsigned long long place;

    child_assert(log_claim(ring, worker, &place) && log_publish(ring, place, &event));
}

/* With no time limit, so that a lost wake-up is a hang. */
static struct event take(void)
{
    struct event event;

    for (;;) {
        const int wakeups = atomic_load(&ring->wakeups);

        if (log_take(ring, &event))
            return event;
        child_assert(log_sleep(ring, wakeups, true, FOREVER));
    }
}

static void put_many(int me)
{
    for (int number = 0; number < EACH; number++)
        put(me, number);
}

static void put_one(int me)
{
    put(me, 0);
}

START_TEST(every_event_arrives_once_whole_and_in_its_writers_order)
{
    int next[WRITERS] = {0};
    pid_t writers[WRITERS];
    struct event event;

    for (int i = 0; i < WRITERS; i++)
        writers[i] = spawn(put_many, i);
    for (int i = 0; i < WRITERS * EACH; i++) {
        event = take();
        if (event.values[0] != next[event.worker]++ || event.values[1] != ~event.values[0])
            ck_abort_msg("event %d of writer %d is out of place", event.values[0], event.worker);
    }
    for (int i = 0; i < WRITERS; i++)
        ck_assert_int_eq(join(writers[i]), 0);
    ck_assert(!log_take(ring, &event));
}

START_TEST(the_order_is_that_of_the_claims)
{
    unsigned long long place;
    struct event event;

    ck_assert(log_claim(ring, 5, &place));
    ck_assert_int_eq(join(spawn(put_one, 6)), 0);
    ck_assert(!log_take(ring, &event));
    ck_assert(log_publish(ring, place, &(struct event){.worker = 5}));
    ck_assert_int_eq(take().worker, 5);
    ck_assert_int_eq(take().worker, 6);
}

static pid_t fill_up(void)
{
    const pid_t writer = spawn(put_many, 0);

    while (!atomic_load(&ring->writers_wait))
        clock_sleep(MILLISECOND);
    await_state(writer, 'S');
    return writer;
}

static void take_in_order(int count)
{
    for (int number = 0; number < count; number++)
        if (take().values[0] != number)
            ck_abort_msg("event %d was lost", number);
}

START_TEST(a_writer_sleeps_while_the_ring_is_full_and_nothing_is_lost)
{
    const pid_t writer = fill_up();

    ck_assert_uint_eq(atomic_load(&ring->head), LOG_SLOTS);
    ck_assert_int_ne(atomic_load(&ring->wakeups), 0);
    take_in_order(EACH);
    ck_assert_int_eq(join(writer), 0);
}

START_TEST(a_writer_that_dies_waiting_for_room_holds_nobody_up)
{
    const pid_t victim = fill_up();

    ck_assert_int_eq(kill(victim, SIGKILL), 0);
    ck_assert_int_eq(join(victim), -SIGKILL);

    const pid_t writer = spawn(put_one, 1);
    take_in_order(LOG_SLOTS);
    ck_assert_int_eq(take().worker, 1);
    ck_assert_int_eq(join(writer), 0);
}

static void claim_and_die(int me)
{
    unsigned long long place;

    child_assert(log_claim(ring, me, &place) && raise(SIGKILL) == 0);
}

START_TEST(the_slot_of_a_writer_that_died_before_publishing_is_signed_and_can_be_skipped)
{
    struct event event;

    ck_assert_int_eq(log_claimant(ring), -1);
    ck_assert_int_eq(join(spawn(claim_and_die, 10999)), -SIGKILL);
    if (_i) /* as if it had died a moment sooner, before it moved the head on */
        atomic_store(&ring->head, 0);

    const pid_t writer = fill_up();
    ck_assert(!log_take(ring, &event));
    ck_assert_int_eq(log_claimant(ring), 10999);
    log_skip(ring);
    take_in_order(EACH); /* which comes round to that slot again */
    ck_assert_int_eq(join(writer), 0);
}

static void take_from(int worker)
{
    child_assert(take().worker == worker);
}

START_TEST(an_event_wakes_a_sleeping_reader)
{
    const pid_t reader = spawn(take_from, 3);

    await_state(reader, 'S');
    put_one(3);
    ck_assert_int_eq(join(reader), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, NULL);
    tcase_add_test(tests, every_event_arrives_once_whole_and_in_its_writers_order);
    tcase_add_test(tests, the_order_is_that_of_the_claims);
    tcase_add_test(tests, a_writer_sleeps_while_the_ring_is_full_and_nothing_is_lost);
    tcase_add_test(tests, a_writer_that_dies_waiting_for_room_holds_nobody_up);
    tcase_add_loop_test(
        tests, the_slot_of_a_writer_that_died_before_publishing_is_signed_and_can_be_skipped, 0, 2);
    tcase_add_test(tests, an_event_wakes_a_sleeping_reader);
}
