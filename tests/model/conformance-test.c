/* The model against glibc and the kernel, on seeded random calls by several processes.
 *
 * The processes really block. After each call the test waits until all of them sleep, and notes who
 * has returned, and with what. The kernel chooses whom to wake, so the test keeps every state of
 * the model that explains what it has seen so far. They disagree when no such state is left. */
#include "base/child.h"
#include "base/clock.h"
#include "base/random.h"
#include "model/model.h"
#include "shm/futex.h"
#include "tests/shm/fixture.h"
#include "tests/support/children.h"
#include "tests/support/suite.h"

#include <signal.h>

enum {
    SEEDS = 25,
    CALLS = 40, /* for each seed, unless everyone is blocked sooner */
    MOST_CELLS = 64,
    MOST_STATES = 64,
    MOST_OBJECTS = 32,
    MOST_KINDS = 10,
};

/* The calls to choose from. One that is listed twice comes twice as often. */
#define WORD_CALLS                                                                                 \
    LAB_OP_LOAD, LAB_OP_STORE, LAB_OP_EXCHANGE, LAB_OP_COMPARE_EXCHANGE, LAB_OP_FETCH_ADD,         \
        LAB_OP_FETCH_OR, LAB_OP_FETCH_AND
#define FUTEX_CALLS                                                                                \
    LAB_OP_FUTEX_WAIT, LAB_OP_FUTEX_WAIT, LAB_OP_FUTEX_WAIT, LAB_OP_FUTEX_WAKE, LAB_OP_STORE
#define SEM_CALLS                                                                                  \
    LAB_OP_SEM_WAIT, LAB_OP_SEM_TRYWAIT, LAB_OP_SEM_POST, LAB_OP_SEM_POST, LAB_OP_SEM_GETVALUE
#define MUTEX_CALLS                                                                                \
    LAB_OP_MUTEX_LOCK, LAB_OP_MUTEX_TRYLOCK, LAB_OP_MUTEX_UNLOCK, LAB_OP_MUTEX_UNLOCK,             \
        LAB_OP_COND_WAIT, LAB_OP_COND_SIGNAL, LAB_OP_COND_BROADCAST
#define RWLOCK_CALLS                                                                               \
    LAB_OP_RWLOCK_READ, LAB_OP_RWLOCK_WRITE, LAB_OP_RWLOCK_TRYREAD, LAB_OP_RWLOCK_TRYWRITE,        \
        LAB_OP_RWLOCK_UNLOCK, LAB_OP_RWLOCK_UNLOCK, LAB_OP_RWLOCK_UNLOCK

static const struct subject {
    size_t offset; /* of the object, in the fixture */
    enum lab_op kinds[MOST_KINDS];
} subjects[] = {
    {offsetof(struct shared, word), {WORD_CALLS}},
    {offsetof(struct shared, word), {FUTEX_CALLS}},
    {offsetof(struct shared, dispenser), {LAB_OP_TAKE_TICKET}},
    {offsetof(struct shared, none), {SEM_CALLS, LAB_OP_SEM_WAIT}},
    {offsetof(struct shared, nearly_full), {SEM_CALLS}},
    {offsetof(struct shared, mutexes[LAB_MUTEX_NORMAL]), {MUTEX_CALLS}},
    {offsetof(struct shared, mutexes[LAB_MUTEX_ERRORCHECK]), {MUTEX_CALLS}},
    {offsetof(struct shared, mutexes[LAB_MUTEX_RECURSIVE]), {MUTEX_CALLS}},
    {offsetof(struct shared, mutexes[LAB_MUTEX_ROBUST]), {MUTEX_CALLS}},
    {offsetof(struct shared, rwlocks[LAB_PREFER_READERS]), {RWLOCK_CALLS}},
    {offsetof(struct shared, rwlocks[LAB_PREFER_WRITERS]), {RWLOCK_CALLS}},
};

static struct mailbox {
    atomic_int busy; /* a futex: from when the call is sent until it has returned */
    struct op call;
    int result;
} * boxes;

static pid_t pids[PROCS];

static void serve(int me)
{
    struct mailbox *const box = &boxes[me];
    const struct op *const call = &box->call;

    for (;;) {
        while (!atomic_load(&box->busy))
            child_assert(futex_wait(&box->busy, false, FOREVER));
        primitives_failure.kind = ERROR_NONE;
        box->result = lab_really(call->kind, objects_address(&objects, call->object),
                                 objects_address(&objects, call->mutex), call->a, call->b);
        child_assert(primitives_failure.kind == ERROR_NONE || box->result != 0);
        atomic_store(&box->busy, false);
    }
}

/* How often they have fallen asleep, or -1 if one is awake. */
static long count_sleeps(void)
{
    long sleeps = 0;

    for (int i = 0; i < PROCS; i++) {
        if (process_state(pids[i]) != 'S')
            return -1;
        sleeps += status_field(pids[i], "voluntary_ctxt_switches");
    }
    return sleeps;
}

/* One look is not enough: a process may wake one that has been looked at, and then sleep. */
static void await_sleep(void)
{
    for (long before = -1, now; (now = count_sleeps()) < 0 || now != before; before = now)
        if (now < 0)
            clock_sleep(50 * MICROSECOND);
}

struct state {
    int32_t cells[MOST_CELLS];
};

struct states {
    struct state items[MOST_STATES];
    size_t count;
};

static bool has_the_real_values(const struct state *state)
{
    for (int i = 0; i < (int)objects.count; i++)
        if (objects.items[i].kind <= OBJECT_SEM && state->cells[i] != primitives_peek(&objects, i))
            return false;
    return true;
}

static void add_state(struct states *states, const struct state *state)
{
    for (size_t i = 0; i < states->count; i++)
        if (memcmp(&states->items[i], state, sizeof *state) == 0)
            return;
    ck_assert_uint_lt(states->count, MOST_STATES);
    states->items[states->count++] = *state;
}

static bool is_listed(const struct model *model, const struct op *op, int result)
{
    const int *results;

    for (size_t i = model_results(model->objects, model->workers, op, &results); i-- > 0;)
        if (results[i] == result)
            return true;
    return op_info(op->kind)->returns_value;
}

/* Move those who are in a call, in every order, until nobody can move. Keep the states in which
 * the same calls have returned as did in fact, with the same results. */
static void explain(const struct model *model, const struct state *state, worker_set calling,
                    struct states *found)
{
    bool settled = true;

    for (int worker = 0; worker < PROCS; worker++) {
        const struct mailbox *box = &boxes[worker];
        struct move moves[MAX_MOVES];
        bool bounded;

        if (!(calling & WORKER_BIT(worker)))
            continue;

        const size_t count = model_moves(model, state->cells, worker, &box->call, moves, &bounded);
        settled &= count == 0 && atomic_load(&box->busy);
        for (size_t i = 0; i < count; i++) {
            struct state next = *state;
            struct effect effect;

            model_apply(model, next.cells, &moves[i], &box->call, &effect);
            if (!effect.completes)
                explain(model, &next, calling, found);
            else if (!atomic_load(&box->busy) && effect.result == box->result &&
                     is_listed(model, &box->call, effect.result))
                explain(model, &next, calling & ~WORKER_BIT(worker), found);
        }
    }
    if (settled && has_the_real_values(state))
        add_state(found, state);
}

static struct op random_call(const struct subject *subject, uint64_t *random)
{
    struct op op = {.object = objects_find(&objects, (char *)s + subject->offset),
                    .mutex = NO_OBJECT};

    while (op.kind == LAB_OP_NONE)
        op.kind = subject->kinds[random_between(random, 0, MOST_KINDS - 1)];
    if (op.kind == LAB_OP_COND_WAIT)
        op.mutex = op.object;
    if (op_info(op.kind)->object == OBJECT_COND)
        op.object = objects_find(&objects, &s->cond);
    op.a = op.kind == LAB_OP_FUTEX_WAKE ? random_between(random, 1, PROCS)
                                        : random_between(random, -1, 2);
    op.b = random_between(random, -1, 2);
    return op;
}

/* The lab never makes such a call. */
static bool would_corrupt(const struct model *model, const struct state *state, int worker,
                          const struct op *op)
{
    return op->kind == LAB_OP_RWLOCK_UNLOCK && state->cells[op->object] <= 0 &&
           model_owner(model, state->cells, op->object) != worker;
}

/* The calls so far, for a failure to show. */
static char history[CALLS * 48];

static bool calls_agree(const struct model *model, const struct subject *subject, uint64_t random)
{
    struct states states = {.count = 1};
    worker_set calling = 0;

    ck_assert_uint_le(model_cells(model), MOST_CELLS);
    model_start(model, states.items[0].cells);
    history[0] = '\0';
    for (int calls = 0; calls < CALLS && calling != WORKER_BIT(PROCS) - 1 && states.count > 0;) {
        const int worker = random_between(&random, 0, PROCS - 1);
        const struct op op = random_call(subject, &random);
        const struct states before = states;

        if ((calling & WORKER_BIT(worker)) || would_corrupt(model, &states.items[0], worker, &op))
            continue;
        calls++;
        calling |= WORKER_BIT(worker);
        append(history, sizeof history, " %d:%s", worker, op_text(&objects, &op));
        boxes[worker].call = op;
        atomic_store(&boxes[worker].busy, true);
        ck_assert(futex_wake(&boxes[worker].busy, 1));
        await_sleep();

        states.count = 0;
        for (size_t i = 0; i < before.count; i++)
            explain(model, &before.items[i], calling, &states);
        for (int i = 0; i < PROCS; i++)
            if (!atomic_load(&boxes[i].busy))
                calling &= ~WORKER_BIT(i);
    }
    return states.count > 0;
}

/* With `flavour`, the model is told that the subject is of another kind than it is. */
static bool seed_agrees(const struct subject *subject, int seed, const int *flavour)
{
    struct object items[MOST_OBJECTS];

    set_up();
    ck_assert_uint_le(objects.count, MOST_OBJECTS);

    struct objects modelled = objects;
    modelled.items = memcpy(items, objects.items, objects.count * sizeof *items);
    if (flavour)
        items[objects_find(&objects, (char *)s + subject->offset)].flavour = *flavour;
    boxes = share(PROCS * sizeof *boxes);
    for (int i = 0; i < PROCS; i++)
        pids[i] = spawn(serve, i);
    await_sleep();

    const bool agrees = calls_agree(&(struct model){.objects = &modelled, .workers = PROCS},
                                    subject, (uint64_t)seed);
    for (int i = 0; i < PROCS; i++)
        ck_assert_int_eq(kill(pids[i], SIGKILL), 0);
    for (int i = 0; i < PROCS; i++)
        ck_assert_int_eq(join(pids[i]), -SIGKILL);
    tear_down();
    return agrees;
}

START_TEST(the_model_explains_what_the_real_objects_do)
{
    for (int seed = 1; seed <= SEEDS; seed++)
        ck_assert_msg(seed_agrees(&subjects[_i], seed, NULL), "seed %d disagrees after:%s", seed,
                      history);
}

static const struct {
    struct subject subject;
    int flavour;
} wrong_models[] = {
    {{offsetof(struct shared, dispenser), {LAB_OP_TAKE_TICKET}}, TICKETS + 1},
    {{offsetof(struct shared, mutexes[LAB_MUTEX_NORMAL]), {MUTEX_CALLS}}, LAB_MUTEX_ROBUST},
    {{offsetof(struct shared, mutexes[LAB_MUTEX_ERRORCHECK]), {MUTEX_CALLS}}, LAB_MUTEX_RECURSIVE},
    {{offsetof(struct shared, mutexes[LAB_MUTEX_ROBUST]), {MUTEX_CALLS}}, LAB_MUTEX_ERRORCHECK},
    {{offsetof(struct shared, rwlocks[LAB_PREFER_READERS]), {RWLOCK_CALLS}}, LAB_PREFER_WRITERS},
    {{offsetof(struct shared, rwlocks[LAB_PREFER_WRITERS]), {RWLOCK_CALLS}}, LAB_PREFER_READERS},
};

START_TEST(a_model_of_the_wrong_kind_is_found_out)
{
    int seed = 1;

    while (seed <= SEEDS && seed_agrees(&wrong_models[_i].subject, seed, &wrong_models[_i].flavour))
        seed++;
    ck_assert_int_le(seed, SEEDS);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, the_model_explains_what_the_real_objects_do, subjects);
    add_table_test(tests, a_model_of_the_wrong_kind_is_found_out, wrong_models);
}
