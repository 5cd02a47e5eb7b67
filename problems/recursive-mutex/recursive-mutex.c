/* The recursive mutex: its options, its one role, its judge, its picture and its report. */
#include "problems/problem.h"
#include "problems/roster.h"
#include "problems/scene.h"
#include "shm/driver.h"

#include <ipclab/recursive-mutex.h>

enum recursive_size {
    PROCS,
    DEPTH,
    ROUNDS,
    STRANGERS,
};

enum recursive_event {
    REQUEST,
    ENTER,
    NEST,
    UNNEST,
    LEAVE,
    REFUSED,
    STRANGER_UNLOCKS,
    STRANGER_REFUSED,
    STRANGER_NOT_REFUSED, /* what unlock returned */
};

enum recursive_property {
    EXCLUSION,
    NO_DEADLOCK,
    UNLOCK_BY_OWNER,
    PROGRESS,
    REFUSES_STRANGERS,
};

static const struct size_option options[] = {
    [PROCS] = {"procs", "processes that share the lock", 1, LAB_MAX_PROCS, .for_run = 3,
               .for_check = 2},
    [DEPTH] = {"depth", "locks in each round, before as many unlocks", 1, 100, .for_run = 2,
               .for_check = 2, .too_few = "a round must lock the mutex at least once"},
    [ROUNDS] = {"rounds", "entries by each", 1, 1000000000, .for_run = 5, .for_check = UNSET},
    [STRANGERS] =
        {"strangers",
         "with 1, an idle process also tries to unlock, as check has it do for refuses-strangers",
         0, 1, .for_run = UNSET, .for_check = UNSET},
};

static const int rungs[][MAX_SIZES] = {{2, 1}, {2, 2}, {2, 3}, {3, 2}};

/* A request means nothing to the others, and one who leaves later can meet more inside. */
static const struct event_type events[] = {
    [REQUEST] = {"request", "asks to enter", .effect = EFFECT_ASKS, .may_come = MAY_COME_LATE},
    [ENTER] = {"enter", "enters", .effect = EFFECT_ENTERS},
    [NEST] = {"nest", "locks again, depth {0}", .keys = {"depth"}},
    [UNNEST] = {"unnest", "unlocks, to depth {0}", .keys = {"depth"}},
    [LEAVE] = {"leave", "leaves", .effect = EFFECT_LEAVES, .may_come = MAY_COME_LATE},
    [REFUSED] = {"refused", "has its unlock refused", .effect = EFFECT_NONE},
    [STRANGER_UNLOCKS] = {"stranger-unlocks", "unlocks what it does not hold",
                          .effect = EFFECT_NONE},
    [STRANGER_REFUSED] = {"stranger-refused", "gets EPERM", .effect = EFFECT_NONE},
    [STRANGER_NOT_REFUSED] = {"stranger-not-refused", "gets {0}, not EPERM", .keys = {"result"}},
};

static const struct property properties[] = {
    [EXCLUSION] = {"mutual-exclusion", "never two inside", PROPERTY_SAFETY, .required = true},
    [NO_DEADLOCK] = NO_DEADLOCK_PROPERTY,
    [UNLOCK_BY_OWNER] = UNLOCK_BY_OWNER_PROPERTY,
    [PROGRESS] = PROGRESS_PROPERTY("someone always gets in, and gets out again"),
    [REFUSES_STRANGERS] =
        {"refuses-strangers",
         "an unlock by one who does not hold it returns EPERM, and changes nothing",
         PROPERTY_SAFETY, .needs = "stranger-unlocks",
         .broken_with = PROPERTY_BIT(EXCLUSION) | PROPERTY_BIT(NO_DEADLOCK)},
};

static void unlock_once(const struct worker *worker)
{
    const struct lab_recursive_mutex_solution *mutex = worker->solution;

    if (mutex->unlock(worker->shared, worker->index) != 0)
        emit(REFUSED);
}

static void unlock_as_stranger(const struct worker *worker)
{
    const struct lab_recursive_mutex_solution *mutex = worker->solution;

    emit(STRANGER_UNLOCKS);

    const int result = mutex->unlock(worker->shared, worker->index);
    if (result == EPERM)
        emit(STRANGER_REFUSED);
    else
        emit_with(STRANGER_NOT_REFUSED, result, NO_VALUE, NULL);
}

/* The pauses are long enough that a worker often finds the lock just as it left it. */
static void worker_round(const struct worker *worker)
{
    const struct lab_recursive_mutex_solution *mutex = worker->solution;

    if (lab_sizes[STRANGERS] != 1) {
        step_idle(10, 400);
    } else if (driver_is_scheduled()) {
        while (step_idle_and_choose())
            unlock_as_stranger(worker);
    } else {
        step_idle(10, 400);
        unlock_as_stranger(worker);
    }
    emit(REQUEST);
    mutex->lock(worker->shared, worker->index);
    emit(ENTER);
    for (int depth = 2; depth <= lab_sizes[DEPTH]; depth++) {
        mutex->lock(worker->shared, worker->index);
        emit_with(NEST, depth, NO_VALUE, NULL);
    }
    step_work(30, 90, NULL);
    for (int depth = lab_sizes[DEPTH] - 1; depth >= 1; depth--) {
        emit_with(UNNEST, depth, NO_VALUE, NULL);
        unlock_once(worker);
    }
    /* Still inside: a mutex that lets go at an inner unlock must have time to let another in. */
    if (lab_sizes[DEPTH] > 1)
        step_work(10, 30, NULL);
    emit(LEAVE);
    unlock_once(worker);
}

/* Its state is the set of workers inside, a bit each. */
static void judge(const struct workload *workload, void *state, struct event *event,
                  struct ruling *ruling)
{
    uint64_t *inside = state;

    if (event->type == ENTER && *inside) {
        const int other = __builtin_ctzll(*inside);

        ruling_break(ruling, EXCLUSION, "worker %d enters while worker %d is inside", event->worker,
                     other);
        ruling_cite(ruling, EXCLUSION, other);
    }
    if (event->type == STRANGER_NOT_REFUSED)
        ruling_break(ruling, REFUSES_STRANGERS,
                     "worker %d does not hold the lock, but its unlock returns %d and not EPERM",
                     event->worker, event->values[0]);
    if (event->type == REFUSED && workload->sizes[STRANGERS] == 1)
        ruling_break(ruling, REFUSES_STRANGERS,
                     "worker %d holds the lock, but its unlock is refused like a stranger's",
                     event->worker);
    if (event->type == ENTER)
        *inside |= UINT64_C(1) << event->worker;
    else if (event->type == LEAVE)
        *inside &= ~(UINT64_C(1) << event->worker);
    else if (event->type == EVENT_RECOVER) /* whoever was inside is dead */
        *inside = 0;
}

static void rename_inside(const struct workload *workload, const void *state, const uint8_t to[],
                          void *renamed)
{
    (void)workload;
    *(uint64_t *)renamed = renamed_set(*(const uint64_t *)state, 0, to);
}

static uint64_t is_inside(const struct workload *workload, const void *state, int worker)
{
    (void)workload;
    return *(const uint64_t *)state >> worker & 1;
}

static bool plan(struct workload *workload, bool scheduled, struct error *error)
{
    const struct lab_recursive_mutex_solution *mutex = (const void *)workload->solution;

    (void)scheduled;
    workload->roles[workload->role_count++] = (struct role){.name = "worker",
                                                            .work = "is in the critical section",
                                                            .holds = "the lock",
                                                            .count = workload->sizes[PROCS],
                                                            .rounds = workload->sizes[ROUNDS],
                                                            .judged_alike = true,
                                                            .round = worker_round};
    workload->events = events;
    workload->event_count = COUNT_OF(events);
    workload->judge = (struct judge){
        .size = sizeof(uint64_t), .see = judge, .rename = rename_inside, .sort_key = is_inside};
    return needs_function(mutex, lock, error) && needs_function(mutex, unlock, error);
}

struct nesting {
    int depth[LAB_MAX_PROCS]; /* how many locks each worker holds */
    int deepest;
};

static size_t tally_size(const struct workload *workload)
{
    (void)workload;
    return sizeof(struct nesting);
}

static void observe(struct tally *tally, const struct event *event)
{
    struct nesting *nesting = tally->own;
    const int change = (event->type == ENTER || event->type == NEST) -
                       (event->type == LEAVE || event->type == UNNEST);

    if (change == 0)
        return;
    nesting->depth[event->worker] += change;
    if (nesting->depth[event->worker] > nesting->deepest)
        nesting->deepest = nesting->depth[event->worker];
}

static enum tone tone_inside(const struct tally *tally)
{
    const uint64_t *inside = tally->observer->judge;

    return *inside & (*inside - 1) ? TONE_WRONG : TONE_BUSY;
}

/* A gauge of the deepest holder's depth, at most `room` wide. Returns the column after it. */
static int draw_depth(const struct tally *tally, struct canvas *canvas, int x, int y, int room)
{
    const struct nesting *nesting = tally->own;
    const int most = tally->workload->sizes[DEPTH];
    int depth = 0;

    for (int worker = 0; worker < tally->workload->sizes[PROCS]; worker++)
        if (nesting->depth[worker] > depth)
            depth = nesting->depth[worker];
    return canvas_gauge(canvas, x, y, tone_inside(tally), most < room ? most : room, depth, most);
}

static void draw_line(const struct tally *tally, struct canvas *canvas)
{
    roster_line(tally, canvas, draw_depth(tally, canvas, 0, 0, 8) + 1, tone_inside(tally));
}

static void draw_scene(const struct tally *tally, struct canvas *canvas)
{
    const bool crowded = tone_inside(tally) == TONE_WRONG;

    roster_scene(tally, canvas, crowded ? "CLASH" : "section", tone_inside(tally));

    const int x = canvas_put(canvas, 1, SCENE_HEIGHT - 1, TONE_PLAIN, "entries %llu   depth ",
                             (unsigned long long)tally->entries);
    (void)draw_depth(tally, canvas, x, SCENE_HEIGHT - 1, 16);
}

static void fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene)
{
    const struct nesting *nesting = tally->own;

    (void)values;
    (void)scene_add_lock(scene, tally, "critical section", tone_inside(tally), 0);
    for (struct thing *each = scene->things; each < scene->things + scene->thing_count; each++)
        if (nesting->depth[each->id] > 0)
            thing_note(each, "at depth %d", nesting->depth[each->id]);
    append(scene->totals, sizeof scene->totals, "entries %llu", (unsigned long long)tally->entries);
}

static void report(const struct tally *tally, struct sheet *sheet)
{
    const struct nesting *nesting = tally->own;
    const int procs = tally->workload->sizes[PROCS];

    sheet_count(sheet, "entries", tally->entries);
    sheet_count(sheet, "max-depth", (uint64_t)nesting->deepest);
    sheet_count(sheet, "refused-unlocks", tally->events[REFUSED]);
    sheet_waits(sheet, tally, "", 0, procs);
    sheet_shares(sheet, tally, "entries by each worker", 0, procs);
}

const struct problem recursive_mutex_problem = {
    .name = "recursive-mutex",
    .summary = "a mutex that its holder may lock again",
    .default_solution = "reduced",
    .options = options,
    .option_count = COUNT_OF(options),
    .properties = properties,
    .property_count = COUNT_OF(properties),
    .rungs = rungs,
    .rung_count = COUNT_OF(rungs),
    .rung_width = 2,
    .separate = {REFUSES_STRANGERS, STRANGERS},
    .plan = plan,
    .tally_size = tally_size,
    .observe = observe,
    .draw_line = draw_line,
    .draw_scene = draw_scene,
    .fill_scene = fill_scene,
    .report = report,
};
