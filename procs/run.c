#include "procs/run.h"

#include "base/child.h"
#include "base/clock.h"
#include "shm/futex.h"

#include <signal.h>

#define TICK (50 * MILLISECOND)

/* While events are pouring in, the supervisor takes them in batches, and nobody has to wake it. */
#define BATCH_TIME MILLISECOND

/* After a death that they cannot make up for, the others hurry on until they have finished or are
 * stuck behind it, but for no longer than this. */
#define GRACE_PERIOD SECOND

/* Time in which the run stands still is no part of it, so its start is moved on by that much. */
static _Atomic int64_t last_awake, stopped_for;

/* For SIGCONT, which ends a stop such as that by Ctrl-Z. */
static void note_stop(int signal)
{
    const int64_t now = clock_now();

    (void)signal;
    stopped_for += now - atomic_exchange(&last_awake, now);
}

/* After the forks, so that only the supervisor does. */
static bool watch_for_stops(struct error *error)
{
    const struct sigaction action = {.sa_handler = note_stop, .sa_flags = SA_RESTART};

    last_awake = clock_now();
    return sigaction(SIGCONT, &action, NULL) == 0 || error_call(error, "sigaction", errno);
}

static void leave_out_standstill(struct run *run)
{
    const int64_t now = clock_now(), before = atomic_exchange(&last_awake, now);

    run->started += atomic_exchange(&stopped_for, 0);
    if (atomic_load(&run->controls->paused) && now > before)
        run->started += now - before;
}

static void work(void *context, int worker)
{
    const struct run *run = context;
    const struct run_settings *settings = &run->settings;
    bool fatal[MAX_EVENT_TYPES] = {false};

    for (size_t i = 0; i < settings->kill_count; i++)
        for (size_t type = 0; type < MAX_EVENT_TYPES; type++)
            fatal[type] |= settings->kills[i].worker == worker && settings->kills[i].at[type];
    watch_begin(&(struct watch){.objects = &run->instance.objects,
                                .log = run->tree.log,
                                .holders = run->holders,
                                .slot = &run->slots[worker],
                                .controls = run->controls,
                                .fail = process_tree_fail,
                                .worker = worker,
                                .own_size = run->instance.workload->solution->own_size,
                                .seed = settings->seed,
                                .jitter = settings->jitter,
                                .tso = settings->tso,
                                .never_yield = settings->never_yield,
                                .fatal_events = fatal});
    instance_run(&run->instance, worker);
}

static bool create_region(struct run *run, size_t workers)
{
    const size_t slots = workers * sizeof *run->slots;
    const size_t holders = run->instance.objects.count * sizeof *run->holders;

    if (!region_create(&run->region, slots + sizeof *run->controls + holders, &run->error))
        return false;
    run->slots = run->region.base;
    run->controls = (struct controls *)(run->slots + workers);
    run->holders = (struct holders *)(run->controls + 1);
    run_set_pace(run, run->settings.pace);
    return true;
}

bool run_start(struct run *run, const struct workload *workload,
               const struct run_settings *settings, struct listener listener)
{
    *run = (struct run){.settings = *settings};
    run->started = run->last_tick = clock_now();
    return instance_build(&run->instance, workload, &run->error) &&
           create_region(run, (size_t)workload_workers(workload)) &&
           observer_open(&run->observer, workload, &run->instance.objects, listener, &run->error) &&
           watchdog_open(&run->watchdog, workload_workers(workload), &run->error) &&
           process_tree_start(&run->tree, workload, work, run, &run->error) &&
           watch_for_stops(&run->error);
}

static void announce_controls(struct run *run)
{
    atomic_fetch_add(&run->controls->version, 1);
    if (!futex_wake(&run->controls->version, INT_MAX))
        error_call(&run->error, "futex", errno);
}

void run_set_pace(struct run *run, double pace)
{
    run->settings.pace = pace;
    atomic_store(&run->controls->pace_in_millionths, (long long)(pace * 1e6));
    announce_controls(run);
}

void run_set_paused(struct run *run, bool paused)
{
    leave_out_standstill(run);
    atomic_store(&run->controls->paused, paused);
    announce_controls(run);
}

double run_timeout(const struct run *run)
{
    const struct run_settings *settings = &run->settings;

    return settings->timeout *
           (settings->timeout_follows_pace && settings->pace > 1 ? settings->pace : 1);
}

/* Judge what is in the log: one lap at most, so that the supervisor gets to its other duties. */
static bool drain(struct run *run)
{
    struct log *log = run->tree.log;
    struct event event;
    int taken = 0;

    leave_out_standstill(run);
    for (; taken < LOG_SLOTS && run->error.kind == ERROR_NONE; taken++) {
        if (log_take(log, &event)) {
            if (stopped_for)
                leave_out_standstill(run);
            /* Two workers may read the clock in one order and reach the log in the other. */
            if (event.ns - run->started > run->latest_event)
                run->latest_event = event.ns - run->started;
            event.ns = run->latest_event;
            (void)observer_see(&run->observer, &event, &run->error);
            continue;
        }

        /* Look twice: it may have published just before it ended. */
        const int writer = log_claimant(log);
        if (writer < 0 || atomic_load(&run->tree.workers[writer].state) != PROCESS_REAPED)
            break;
        if (log_claimant(log) == writer)
            log_skip(log);
    }
    return taken > 0;
}

struct moment run_moment(struct run *run)
{
    if (run->ending == ENDING_NOT_YET)
        watchdog_look(&run->watchdog, &run->tree, run->slots);
    return (struct moment){&run->observer, run->holders, run->watchdog.doings};
}

/* Only a robust mutex tells the survivors of a death. Nothing makes up for a leader. */
static bool can_survive(const struct run *run)
{
    const struct objects *objects = &run->instance.objects;
    bool robust = false;

    for (size_t i = 0; i < objects->count; i++)
        robust |=
            objects->items[i].kind == OBJECT_MUTEX && objects->items[i].flavour == LAB_MUTEX_ROBUST;
    for (size_t i = 0; i < run->tree.workload->role_count; i++)
        robust &= !process_died(&run->tree.leaders[i]);
    return robust;
}

/* Where the watchdog has proved nothing, one look cannot tell who is stuck from who is waiting its
 * turn. Their events can: with no delays, only the stuck have had none for so long. */
static void mark_stuck_workers(struct run *run)
{
    const int64_t lately = run->duration - GRACE_PERIOD / 2;

    for (int worker = 0; worker < run->tree.worker_count; worker++) {
        struct doing *doing = &run->watchdog.doings[worker];

        if (doing->activity == ACTIVITY_GONE)
            continue;
        if (run->observer.last[worker].event.ns > lately)
            doing->activity = ACTIVITY_RUNNING;
        else if (doing->activity == ACTIVITY_RUNNING &&
                 run->observer.phases[worker] == PHASE_TRYING)
            doing->activity = ACTIVITY_SPINNING; /* in a loop that writes */
        else if (doing->activity == ACTIVITY_RUNNING &&
                 process_state(run->tree.workers[worker].pid) == 'S')
            *doing = (struct doing){ACTIVITY_BLOCKED,
                                    {.site = NO_SITE, .object = NO_OBJECT, .mutex = NO_OBJECT}};
    }
}

static void end(struct run *run, enum ending ending)
{
    const struct moment moment = run_moment(run);

    run->ending = ending;
    leave_out_standstill(run);
    run->duration = clock_now() - run->started;
    if (ending == ENDING_DEATH && run->since_death > GRACE_PERIOD)
        mark_stuck_workers(run);
    process_tree_stop(&run->tree);
    while (drain(run))
        continue;
    if (!process_tree_poll(&run->tree, &run->error) || run->error.kind != ERROR_NONE) {
        run->ending = ENDING_ERROR;
        return;
    }
    if (ending == ENDING_FINISHED && process_tree_has_deaths(&run->tree) &&
        !(can_survive(run) && process_tree_has_survivors(&run->tree)))
        run->ending = ENDING_DEATH;
    if (ending == ENDING_DEADLOCK)
        (void)break_by_deadlock(&run->observer, &moment);
    /* What a dead worker left undone is no fault of the solution's. */
    if ((ending == ENDING_FINISHED || ending == ENDING_DEADLOCK) &&
        !process_tree_has_deaths(&run->tree) &&
        !observer_at_end(&run->observer, ending == ENDING_FINISHED, &run->error))
        run->ending = ENDING_ERROR;
}

static bool clients_are_gone(const struct run *run)
{
    for (int worker = 0; worker < run->tree.worker_count; worker++)
        if (atomic_load(&run->tree.workers[worker].state) != PROCESS_REAPED &&
            !workload_role(run->tree.workload, worker, NULL)->server)
            return false;
    return true;
}

static enum ending tick(struct run *run, int64_t elapsed)
{
    const bool deaths = process_tree_has_deaths(&run->tree);
    const uint64_t progress = run->observer.headway + (uint64_t)process_tree_born(&run->tree) +
                              (uint64_t)process_tree_reaped(&run->tree);
    const bool paused = atomic_load(&run->controls->paused);
    const bool moved = progress != run->progress || paused;

    run->progress = progress;
    run->quiet_for = moved ? 0 : run->quiet_for + elapsed;
    if (deaths && !paused && !can_survive(run)) {
        run_set_pace(run, 0);
        run->since_death += elapsed;
        if (run->since_death > GRACE_PERIOD)
            return ENDING_DEATH;
    }

    const bool rest_matters = !moved && !deaths && observer_minds_rest(&run->observer);
    const enum watchdog_verdict verdict =
        watchdog_tick(&run->watchdog, &run->tree, run->slots, run->controls, rest_matters);
    if (rest_matters && verdict != WATCHDOG_MOVING)
        observer_at_rest(&run->observer);

    const bool stuck = verdict == WATCHDOG_STUCK && !moved;
    if (!stuck && (double)run->quiet_for <= run_timeout(run) * (double)SECOND)
        return ENDING_NOT_YET;
    if (stuck && clients_are_gone(run)) /* idle servers, which the solution has not sent home */
        return ENDING_FINISHED;
    if (deaths)
        return ENDING_DEATH;
    return stuck ? ENDING_DEADLOCK : ENDING_TIMEOUT;
}

static enum ending poll_ending(struct run *run)
{
    if (run->error.kind != ERROR_NONE || !process_tree_poll(&run->tree, &run->error))
        return ENDING_ERROR;
    if (process_tree_reaped(&run->tree) == run->tree.worker_count)
        return ENDING_FINISHED;

    const int64_t now = clock_now();
    const int64_t elapsed = now - run->last_tick;
    if (elapsed < TICK)
        return ENDING_NOT_YET;
    run->last_tick = now;
    /* A long gap means that the supervisor was stopped, as by Ctrl-Z. That time does not count. */
    return tick(run, elapsed < 2 * TICK ? elapsed : 2 * TICK);
}

bool run_poll(struct run *run, int64_t patience)
{
    if (run->ending != ENDING_NOT_YET)
        return false;

    const int64_t longest = run->busy ? BATCH_TIME : TICK;
    if (!log_sleep(run->tree.log, run->wakeups, !run->busy,
                   patience < longest ? patience : longest))
        error_call(&run->error, "futex", errno);
    run->wakeups = atomic_load(&run->tree.log->wakeups);
    run->busy = drain(run);

    const enum ending ending = poll_ending(run);
    if (ending != ENDING_NOT_YET)
        end(run, ending);
    return ending == ENDING_NOT_YET;
}

void run_stop(struct run *run)
{
    if (run->ending == ENDING_NOT_YET)
        end(run, ENDING_STOPPED);
}

void run_close(struct run *run)
{
    process_tree_stop(&run->tree);
    process_tree_close(&run->tree);
    watchdog_close(&run->watchdog);
    observer_close(&run->observer);
    region_destroy(&run->region);
    instance_close(&run->instance);
}
