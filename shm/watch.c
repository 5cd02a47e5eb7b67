#include "shm/watch.h"

#include "base/clock.h"
#include "base/heap.h"
#include "base/random.h"
#include "shm/driver.h"
#include "shm/futex.h"
#include "shm/primitives.h"
#include "shm/spin-detector.h"
#include "shm/spin.h"
#include "shm/unwatched.h"

#include <sched.h>
#include <signal.h>

/* Plain stores. A fence here would hide the very reordering that --memory=tso is meant to show. */
#define PUBLISH(field, value) atomic_store_explicit(&me.slot->field, value, memory_order_release)
#define COUNT(field) PUBLISH(field, atomic_load(&me.slot->field) + 1)

static struct watch me;
static uint64_t delay_random, jitter_random; /* apart, so that --jitter leaves the delays alone */

/* How often this worker holds each rwlock. The shared table cannot name every reader. */
static unsigned *rwlock_holds;

static struct {
    unsigned number, left;
    struct spin_detector detector;
} spin_check;

static void fail_call(const char *call)
{
    struct error error = {0};

    error_call(&error, call, errno);
    me.fail(&error);
}

static void wait_while_paused(void)
{
    for (;;) {
        const int version = atomic_load(&me.controls->version);

        if (!atomic_load(&me.controls->paused))
            return;
        if (!futex_wait(&me.controls->version, version, FOREVER))
            fail_call("futex");
    }
}

static void record(const struct event *what)
{
    struct event event = *what;
    unsigned long long place;

    COUNT(changes);
    event.worker = me.worker;
    event.ns = clock_now();
    if (!log_claim(me.log, me.worker, &place) || !log_publish(me.log, place, &event))
        fail_call("futex");
    if (event.type >= 0 && me.fatal_events[event.type] && raise(SIGKILL) != 0)
        fail_call("raise");
}

static void jitter(void)
{
    const int dice = random_between(&jitter_random, 0, 63);

    if (dice == 0)
        clock_sleep(random_between(&jitter_random, 1, 200) * MICROSECOND);
    else if (dice < 12)
        (void)sched_yield(); /* always succeeds on Linux */
}

static void delay(int least_ms, int most_ms)
{
    const double share = random_between(&delay_random, 0, 1000) / 1000.0;

    /* The time left at a pace of 1. A new pace or a pause wakes the sleeper, to reckon anew. */
    for (double left = (least_ms + share * (most_ms - least_ms)) * (double)MILLISECOND; left > 0;) {
        const int version = atomic_load(&me.controls->version);
        const double pace = (double)atomic_load(&me.controls->pace_in_millionths) / 1e6;

        if (pace == 0)
            return;
        wait_while_paused();

        const int64_t before = clock_now();
        if (!futex_wait(&me.controls->version, version, (int64_t)(left * pace)))
            fail_call("futex");
        left -= (double)(clock_now() - before) / pace;
    }
}

/* Do it, and say whether it was only a look at the shared state. */
static int perform(const struct op *op, bool *looked)
{
    void *const object = objects_address(me.objects, op->object);
    lab_word *const word = object;

    if (op->kind == LAB_OP_IDLE || op->kind == LAB_OP_WORK) {
        delay(op->a, op->b);
        if (me.tso && op->kind == LAB_OP_IDLE && atomic_load(&me.controls->pace_in_millionths) == 0)
            unwatched_begin(&delay_random);
        return 0;
    }
    if (op->kind == LAB_OP_STORE && me.tso) {
        atomic_store_explicit(&word->lab_value, op->a, memory_order_release);
        return 0;
    }
    if (op->kind == LAB_OP_STORE) {
        *looked = atomic_exchange(&word->lab_value, op->a) == op->a; /* as a seq_cst store is */
        return 0;
    }

    const int result =
        lab_really(op->kind, object, objects_address(me.objects, op->mutex), op->a, op->b);
    switch (op->kind) {
    case LAB_OP_EXCHANGE:
        *looked = result == op->a;
        break;
    case LAB_OP_COMPARE_EXCHANGE:
        *looked = result != op->a;
        break;
    case LAB_OP_FETCH_OR:
        *looked = (result | op->a) == result;
        break;
    case LAB_OP_FETCH_AND:
        *looked = (result & op->a) == result;
        break;
    default:
        *looked = op->kind == LAB_OP_LOAD || op->kind == LAB_OP_SEM_GETVALUE ||
                  op->kind == LAB_OP_FENCE || (op_info(op->kind)->tries && !result);
    }
    return result;
}

/* A trylock or a condition wait does not return EOWNERDEAD. But a robust mutex that is still in
 * another's name can only have come from the dead. */
static void take(const struct op *op, int result)
{
    const int taken = op_took(op, result);
    const struct object *object = &me.objects->items[taken];
    const int holder = holders_at(me.holders, taken, 0);

    holders_take(me.holders, me.objects, op, result, me.worker);
    if (object->kind == OBJECT_RWLOCK)
        rwlock_holds[object->rwlock_number]++;
    if (object->kind == OBJECT_MUTEX && object->flavour == LAB_MUTEX_ROBUST &&
        (result == EOWNERDEAD || (holder != NOBODY && holder != me.worker)))
        emit_with(EVENT_RECOVER, taken, holder == NOBODY ? NO_VALUE : holder, site_text(op->site));
}

static int first_holder(int object)
{
    int holder = NOBODY;

    for (size_t place = 0; place < MAX_HOLDERS && holder == NOBODY; place++)
        holder = holders_at(me.holders, object, place);
    return holder;
}

/* Judge unlock-by-owner, by the rules of the model. Returns false if the call must be left out,
 * because it would corrupt an rwlock. */
static bool give(const struct op *op)
{
    const int given = op_gives(op);
    const struct object *object = &me.objects->items[given];
    const int holder = first_holder(given);
    const bool releases = holders_give(me.holders, me.objects, op, me.worker);
    bool foreign = false;

    if (object->kind == OBJECT_MUTEX) {
        foreign = holder != me.worker && (releases || op->kind == LAB_OP_COND_WAIT);
    } else if (object->kind == OBJECT_RWLOCK) {
        unsigned *const holds = &rwlock_holds[object->rwlock_number];

        foreign = *holds == 0 || !releases;
        *holds -= *holds > 0;
    }
    if (foreign)
        emit_with(EVENT_FOREIGN_UNLOCK, given, holder == NOBODY ? NO_VALUE : holder,
                  site_text(op->site));
    return releases || object->kind != OBJECT_RWLOCK;
}

__attribute__((noinline)) static int publish_and_perform(const struct op *op)
{
    const bool checking = spin_check.left > 0;
    bool looked = false;

    if (unwatched_end())
        COUNT(changes);
    wait_while_paused();
    spin.never_yield = me.never_yield || checking;
    if (me.jitter && !checking)
        jitter();
    if (op_gives(op) != NO_OBJECT && !give(op))
        return 0;

    PUBLISH(kind, (int)op->kind);
    PUBLISH(object, op->object);
    PUBLISH(mutex, op->mutex);
    PUBLISH(a, op->a);
    PUBLISH(b, op->b);
    PUBLISH(site, op->site);
    COUNT(ticks);
    const int result = perform(op, &looked);
    COUNT(ticks);
    if (!looked)
        COUNT(changes);

    if (primitives_failure.kind != ERROR_NONE)
        me.fail(&primitives_failure);
    if (op_took(op, result) != NO_OBJECT)
        take(op, result);
    return result;
}

/* Whether this operation is to be looked at for an endless loop. */
__attribute__((noinline)) static bool in_spin_check(void)
{
    const unsigned asked = atomic_load(&me.controls->spin_checks);

    if (asked != spin_check.number) {
        spin_check.number = asked;
        spin_check.left = SPIN_CHECK_LENGTH;
        spin_check.detector.steps = 0;
    } else if (spin_check.left > 0) {
        spin_check.left--;
    }
    return spin_check.left > SPIN_READS;
}

__attribute__((noinline)) static void report_endless_spin(void)
{
    PUBLISH(repeated, spin_check.number);
    spin_check.left = SPIN_READS;
}

/* This frame is part of the fingerprint, so all that counts or varies is kept out of it. */
static int operate(const struct op *op)
{
    __builtin_unwind_init(); /* push the registers, in which the solution may be counting */
    if (in_spin_check() && spin_repeats(&spin_check.detector))
        report_endless_spin();
    return publish_and_perform(op);
}

void watch_begin(const struct watch *watch)
{
    static struct driver driver;
    uint64_t seeds = watch->seed + ((uint64_t)watch->worker << 32);
    struct error error = {0};

    me = *watch;
    rwlock_holds = allocate(me.objects->rwlock_count, sizeof *rwlock_holds, &error);
    if (!rwlock_holds)
        me.fail(&error);
    spin_check.detector =
        (struct spin_detector){.stack_top = __builtin_frame_address(0), .own_size = me.own_size};
    delay_random = random_next(&seeds);
    jitter_random = random_next(&seeds);
    driver =
        (struct driver){.objects = me.objects, .operate = operate, .emit = record, .fail = me.fail};
    driver_install(&driver);
    if (me.tso && !me.jitter)
        unwatched_install();
}

struct op watch_read(const struct watch_slot *slot)
{
    /* A running worker's fields may be from two operations. That is harmless: each is valid. */
    struct op op = {.site = atomic_load(&slot->site),
                    .kind = (enum lab_op)atomic_load(&slot->kind),
                    .object = atomic_load(&slot->object),
                    .mutex = atomic_load(&slot->mutex),
                    .a = atomic_load(&slot->a),
                    .b = atomic_load(&slot->b)};

    if (op_info(op.kind)->object == OBJECT_NONE)
        op.object = op.mutex = NO_OBJECT;
    return op;
}
