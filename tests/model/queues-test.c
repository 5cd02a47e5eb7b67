/* Whom the model lets in, under each rule for queues. */
#include "model/model.h"
#include "tests/shm/fixture.h"
#include "tests/support/suite.h"

enum {
    MOST_CELLS = 64
};

static struct model model;
static int32_t state[MOST_CELLS];
static struct op pending[PROCS];

static void start(enum queues queues)
{
    model = (struct model){&objects, PROCS, {.queues = queues}};
    ck_assert_uint_le(model_cells(&model), MOST_CELLS);
    model_start(&model, state);
}

/* A worker's moves as a schedule spells them, with a space between. */
static const char *moves_of(int worker, struct move moves[MAX_MOVES])
{
    static char text[80];
    bool bounded;
    const size_t count = model_moves(&model, state, worker, &pending[worker], moves, &bounded);

    text[0] = '\0';
    for (size_t i = 0; i < count; i++)
        append(text, sizeof text, "%s%s", i ? " " : "", move_text(&moves[i]));
    return text;
}

/* Make a call, which must have just these moves, and take the last of them. */
static struct effect call(int worker, enum lab_op kind, const void *object, const char *expected)
{
    struct move moves[MAX_MOVES];
    struct effect effect;
    size_t last = 0;

    pending[worker] =
        (struct op){.kind = kind,
                    .object = objects_find(&objects, object),
                    .mutex = kind == LAB_OP_COND_WAIT ? objects_find(&objects, mutex) : NO_OBJECT};
    ck_assert_str_eq(moves_of(worker, moves), expected);
    for (const char *next = expected; *next; next++)
        last += *next == ' ';
    model_apply(&model, state, &moves[last], &pending[worker], &effect);
    return effect;
}

static const struct {
    enum lab_op take, give;
    size_t offset;
} locks[] = {
    {LAB_OP_SEM_WAIT, LAB_OP_SEM_POST, offsetof(struct shared, one)},
    {LAB_OP_MUTEX_LOCK, LAB_OP_MUTEX_UNLOCK, offsetof(struct shared, mutexes[LAB_MUTEX_NORMAL])},
    {LAB_OP_RWLOCK_WRITE, LAB_OP_RWLOCK_UNLOCK,
     offsetof(struct shared, rwlocks[LAB_PREFER_READERS])},
    {LAB_OP_RWLOCK_WRITE, LAB_OP_RWLOCK_UNLOCK,
     offsetof(struct shared, rwlocks[LAB_PREFER_WRITERS])},
};

/* Worker 0 takes it, and then 1 and 2 queue. */
static void contend(enum lab_op take, const void *lock)
{
    ck_assert(call(0, take, lock, "0").completes);
    ck_assert(!call(1, take, lock, "1").completes);
    ck_assert(!call(2, take, lock, "2").completes);
}

START_TEST(fifo_hands_over_to_the_oldest)
{
    const void *lock = (char *)s + locks[_i].offset;

    start(QUEUES_FIFO);
    contend(locks[_i].take, lock);
    ck_assert_uint_eq(call(0, locks[_i].give, lock, "0").handed, WORKER_BIT(1));
}

START_TEST(any_waiter_hands_over_to_the_chosen_one_and_a_newcomer_queues)
{
    const void *lock = (char *)s + locks[_i].offset;

    start(QUEUES_ANY_WAITER);
    contend(locks[_i].take, lock);
    ck_assert_uint_eq(call(0, locks[_i].give, lock, "0w1 0w2").handed, WORKER_BIT(2));
    ck_assert(!call(3, locks[_i].take, lock, "3").completes);
    ck_assert(call(2, locks[_i].take, lock, "2").completes);
    ck_assert_uint_eq(call(2, locks[_i].give, lock, "2w1 2w3").handed, WORKER_BIT(3));
}

START_TEST(any_waiter_forgets_who_came_first)
{
    int32_t first[MOST_CELLS];

    start(QUEUES_ANY_WAITER);
    call(1, LAB_OP_SEM_WAIT, &s->none, "1");
    call(2, LAB_OP_SEM_WAIT, &s->none, "2");
    memcpy(first, state, sizeof first);
    start(QUEUES_ANY_WAITER);
    call(2, LAB_OP_SEM_WAIT, &s->none, "2");
    call(1, LAB_OP_SEM_WAIT, &s->none, "1");
    ck_assert_mem_eq(first, state, sizeof first);
}

START_TEST(any_waiter_chooses_at_a_condition_wait_and_at_a_signal)
{
    start(QUEUES_ANY_WAITER);
    contend(LAB_OP_MUTEX_LOCK, mutex);
    ck_assert_uint_eq(call(0, LAB_OP_COND_WAIT, &s->cond, "0w1 0w2").handed, WORKER_BIT(2));
    call(2, LAB_OP_MUTEX_LOCK, mutex, "2");
    ck_assert_uint_eq(call(2, LAB_OP_COND_WAIT, &s->cond, "2").handed, WORKER_BIT(1));
    ck_assert_uint_eq(call(3, LAB_OP_COND_SIGNAL, &s->cond, "3w0 3w2").woken, WORKER_BIT(2));
}

START_TEST(an_unlock_that_frees_nothing_has_no_choice)
{
    start(QUEUES_ANY_WAITER);
    mutex = &s->mutexes[LAB_MUTEX_RECURSIVE];
    contend(LAB_OP_MUTEX_LOCK, mutex);
    call(0, LAB_OP_MUTEX_LOCK, mutex, "0");
    ck_assert_uint_eq(call(0, LAB_OP_MUTEX_UNLOCK, mutex, "0").handed, 0);
    ck_assert_int_eq(call(3, LAB_OP_MUTEX_UNLOCK, mutex, "3").result, EPERM);
    call(0, LAB_OP_MUTEX_UNLOCK, mutex, "0w1 0w2");
}

START_TEST(any_waiter_keeps_an_rwlocks_preference)
{
    const bool readers_first = _i == LAB_PREFER_READERS;

    start(QUEUES_ANY_WAITER);
    rwlock = &s->rwlocks[_i];
    contend(LAB_OP_RWLOCK_WRITE, rwlock);
    call(3, LAB_OP_RWLOCK_READ, rwlock, "3");
    ck_assert_uint_eq(call(0, LAB_OP_RWLOCK_UNLOCK, rwlock, readers_first ? "0" : "0w1 0w2").handed,
                      WORKER_BIT(readers_first ? 3 : 2));
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    add_table_test(tests, fifo_hands_over_to_the_oldest, locks);
    add_table_test(tests, any_waiter_hands_over_to_the_chosen_one_and_a_newcomer_queues, locks);
    tcase_add_test(tests, any_waiter_forgets_who_came_first);
    tcase_add_test(tests, any_waiter_chooses_at_a_condition_wait_and_at_a_signal);
    tcase_add_test(tests, an_unlock_that_frees_nothing_has_no_choice);
    tcase_add_loop_test(tests, any_waiter_keeps_an_rwlocks_preference, 0, 2);
}
