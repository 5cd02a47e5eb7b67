/* The mutual-exclusion problem: its options, its one role, and its report. */
#include "problems/mutex/mutex.h"

#include "shm/driver.h"

#include <string.h>

static const struct size_option options[] = {
    [MUTEX_PROCS] = {"procs", "processes that share the lock", 1, LAB_MAX_PROCS, .for_run = 4,
                     .for_check = 2},
    [MUTEX_ROUNDS] = {"rounds", "entries by each", 1, 1000000000, .for_run = 5, .for_check = UNSET},
    [MUTEX_PRIORITY] = {"priority", "how many have priority, in the priority bakeries", 0,
                        LAB_MAX_PROCS, .for_run = UNSET, .for_check = UNSET},
};

static const int rungs[][MAX_SIZES] = {{2}, {3}};

/* One who asks later has more ahead of it, and one who leaves later can meet more inside. */
static const struct event_type events[] = {
    [MUTEX_REQUEST] = {"request", "asks to enter", .effect = EFFECT_ASKS,
                       .may_come = MAY_COME_LATE},
    [MUTEX_DOORWAY] = {"doorway", "is through the doorway", .effect = EFFECT_QUEUES,
                       .unlisted = true},
    [MUTEX_ENTER] = {"enter", "enters", .effect = EFFECT_ENTERS},
    [MUTEX_LEAVE] = {"leave", "leaves", .effect = EFFECT_LEAVES, .may_come = MAY_COME_LATE},
    [MUTEX_TICKET] = {"ticket", "holds a ticket", .unlisted = true},
};

static const struct property properties[] = {
    [MUTEX_EXCLUSION] = {"mutual-exclusion", "never two inside", PROPERTY_SAFETY, .required = true},
    [MUTEX_NO_DEADLOCK] = NO_DEADLOCK_PROPERTY,
    [MUTEX_PROGRESS] = PROGRESS_PROPERTY("someone always gets in, and gets out again"),
    [MUTEX_NO_STARVATION] = {"no-starvation", "whoever asks gets in", PROPERTY_NO_STARVATION,
                             .required = false},
    [MUTEX_FIFO] = {"fifo", "first through the doorway, first in", PROPERTY_SAFETY,
                    .needs = "doorway"},
    [MUTEX_UNLOCK_BY_OWNER] = UNLOCK_BY_OWNER_PROPERTY,
    [MUTEX_PRIORITY_RESPECTED] = {"priority-respected",
                                  "priority processes that queue keep ordinary ones out",
                                  PROPERTY_SAFETY, .needs = "ticket"},
};

static struct protected_data *protected; /* in a real worker; `check` leaves the data out */

static long long protected_sum(const struct protected_data *data)
{
    long long sum = 0;

    for (size_t i = 0; i < LAB_MAX_PROCS; i++)
        sum += atomic_load(&data->added[i]);
    return sum;
}

void lab_repair(void)
{
    if (!protected)
        return;
    for (size_t i = 0; i < LAB_MAX_PROCS; i++) {
        const long long begun = atomic_load(&protected->begun[i]);

        if (atomic_exchange(&protected->added[i], begun) != begun)
            atomic_fetch_add(&protected->repaired, 1);
    }
    atomic_store(&protected->counter, protected_sum(protected));
}

void lab_doorway_done_at(const char *site)
{
    emit_with(MUTEX_DOORWAY, NO_VALUE, NO_VALUE, site);
}

void lab_ticket_taken_at(const char *site)
{
    if (lab_sizes[MUTEX_PRIORITY] != UNSET)
        emit_with(MUTEX_TICKET, NO_VALUE, NO_VALUE, site);
}

static void critical_section(int me)
{
    const long long seen =
        protected ? atomic_load_explicit(&protected->counter, memory_order_relaxed) : 0;

    step_work(40, 120, NULL);
    if (protected) {
        atomic_store_explicit(&protected->counter, seen + 1, memory_order_relaxed);
        atomic_fetch_add(&protected->added[me], 1);
    }
}

static void worker_round(const struct worker *worker)
{
    const struct lab_mutex_solution *lock = worker->solution;

    protected = worker->plain;
    step_idle(20, 300);
    emit(MUTEX_REQUEST);
    lock->enter(worker->shared, worker->index);
    if (protected)
        atomic_fetch_add(&protected->begun[worker->index], 1);
    emit(MUTEX_ENTER);
    critical_section(worker->index);
    emit(MUTEX_LEAVE);
    lock->leave(worker->shared, worker->index);
}

/* Priority is promised at a leave, so a search that moved one later could miss a broken promise. */
static const struct event_type *events_with_priorities(void)
{
    static struct event_type fixed[COUNT_OF(events)];

    memcpy(fixed, events, sizeof events);
    fixed[MUTEX_LEAVE].may_come = 0;
    return fixed;
}

static bool plan(struct workload *workload, bool scheduled, struct error *error)
{
    const struct lab_mutex_solution *lock = (const void *)workload->solution;
    const int procs = workload->sizes[MUTEX_PROCS];
    int *const priority = &workload->sizes[MUTEX_PRIORITY];

    (void)scheduled;
    if (*priority > procs)
        return error_invalid(error, "--priority=%d is more than --procs=%d: give at most that many",
                             *priority, procs);
    if (*priority == UNSET && lock->has_priorities)
        *priority = procs - 1;
    /* It takes two with priority, and one without. */
    if (*priority != UNSET && (*priority < 2 || *priority == procs))
        workload->inapplicable = PROPERTY_BIT(MUTEX_PRIORITY_RESPECTED);

    workload->roles[workload->role_count++] = (struct role){.name = "worker",
                                                            .work = "is in the critical section",
                                                            .holds = "the lock",
                                                            .count = procs,
                                                            .rounds = workload->sizes[MUTEX_ROUNDS],
                                                            .judged_alike = *priority == UNSET,
                                                            .round = worker_round};
    workload->events = *priority == UNSET ? events : events_with_priorities();
    workload->event_count = COUNT_OF(events);
    workload->judge =
        (struct judge){.size = sizeof(struct mutex_judge) + (size_t)procs * sizeof(uint64_t),
                       .see = mutex_judge,
                       .rename = mutex_rename,
                       .sort_key = mutex_sort_key,
                       .overtaking = PROPERTY_BIT(MUTEX_FIFO),
                       .forget = mutex_forget};
    workload->first_come_first_served = PROPERTY_BIT(MUTEX_FIFO);
    workload->most_bypass = "max-bypass";
    workload->most_spinners = "spinners-per-word";
    workload->solo_steps = "solo-steps";
    workload->plain_size = sizeof(struct protected_data);
    return needs_function(lock, enter, error) && needs_function(lock, leave, error);
}

static void report(const struct tally *tally, struct sheet *sheet)
{
    const struct protected_data *data = tally->plain;
    const int procs = tally->workload->sizes[MUTEX_PROCS];
    const int priority = tally->workload->sizes[MUTEX_PRIORITY];
    const long long lost = data ? protected_sum(data) - atomic_load(&data->counter) : 0;
    uint64_t overtaken = 0;

    for (int worker = 0; worker < procs; worker++)
        if (tally_record(tally, worker).most_overtaken > overtaken)
            overtaken = tally_record(tally, worker).most_overtaken;
    sheet_count(sheet, "entries", tally->entries);
    sheet_count(sheet, "lost-updates",
                lost > 0 ? (uint64_t)lost : 0); /* less if one was stopped halfway */
    if (data && tally->observer->recoveries > 0)
        sheet_count(sheet, "repaired-updates", atomic_load(&data->repaired));
    sheet_count(sheet, "most-overtaken", overtaken);
    if (priority == UNSET) {
        sheet_waits(sheet, tally, "", 0, procs);
    } else {
        sheet_waits(sheet, tally, "priority-", 0, priority);
        sheet_waits(sheet, tally, "ordinary-", priority, procs - priority);
    }
    sheet_shares(sheet, tally, "entries by each worker", 0, procs);
}

const struct problem mutex_problem = {
    .name = "mutex",
    .summary = "mutual exclusion: one process at a time in the critical section",
    .default_solution = "ticket",
    .options = options,
    .option_count = COUNT_OF(options),
    .properties = properties,
    .property_count = COUNT_OF(properties),
    .rungs = rungs,
    .rung_count = COUNT_OF(rungs),
    .rung_width = 1,
    .plan = plan,
    .observe = mutex_observe,
    .draw_line = mutex_draw_line,
    .draw_scene = mutex_draw_scene,
    .fill_scene = mutex_fill_scene,
    .report = report,
};
