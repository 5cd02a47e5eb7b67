/* The dining philosophers: their options, their one role, and their report. */
#include "problems/philosophers/philosophers.h"

#include "shm/driver.h"

static const struct size_option options[] = {
    [PHILOSOPHERS_COUNT] = {"philosophers", "philosophers, and as many forks", 2,
                            LAB_MAX_PHILOSOPHERS, .for_run = 5, .for_check = 4,
                            .too_few =
                                "a meal takes two forks, and there is one for each philosopher"},
    [PHILOSOPHERS_ROUNDS] = {"rounds", "meals for each", 1, 1000000000, .for_run = 4,
                             .for_check = UNSET},
};

static const int rungs[][MAX_SIZES] = {{2}, {3}, {4}, {5}};

/* A request means nothing to the others, and one who leaves later can meet more inside. */
static const struct event_type events[] = {
    [PHILOSOPHER_REQUEST] = {"request", "is hungry", .effect = EFFECT_ASKS,
                             .may_come = MAY_COME_LATE},
    [PHILOSOPHER_TAKE_FORK] = {"take-fork", "takes fork {0}", .keys = {"fork"}},
    [PHILOSOPHER_ENTER] = {"enter", "starts to eat", .effect = EFFECT_ENTERS},
    [PHILOSOPHER_LEAVE] = {"leave", "has eaten", .effect = EFFECT_LEAVES,
                           .may_come = MAY_COME_LATE},
};

static const struct property properties[] = {
    [PHILOSOPHERS_EXCLUSION] = {"neighbour-exclusion", "neighbours never eat at once",
                                PROPERTY_SAFETY, .required = true},
    [PHILOSOPHERS_NO_DEADLOCK] = NO_DEADLOCK_PROPERTY,
    [PHILOSOPHERS_NO_STARVATION] = {"no-starvation", "whoever is hungry gets to eat",
                                    PROPERTY_NO_STARVATION, .required = false},
    [PHILOSOPHERS_PROGRESS] = PROGRESS_PROPERTY("whenever someone is hungry, someone eats"),
    [PHILOSOPHERS_UNLOCK_BY_OWNER] = UNLOCK_BY_OWNER_PROPERTY,
    [PHILOSOPHERS_MEALS_CAN_OVERLAP] = {"meals-can-overlap", "some schedule has two eating at once",
                                        PROPERTY_POSSIBLE, .required = false},
};

/* Only in a free run: this process has yet to take its first fork. */
static bool empty_handed;

/* Without the pause, two forks are taken within a microsecond, and no run would ever deadlock. */
void lab_took_fork_at(int fork, const char *site)
{
    emit_with(PHILOSOPHER_TAKE_FORK, fork, NO_VALUE, site);
    if (empty_handed) {
        empty_handed = false;
        step_idle(80, 120);
    }
}

static void philosopher_round(const struct worker *worker)
{
    const struct lab_philosophers_solution *table = worker->solution;

    if (!driver_is_scheduled())
        empty_handed = true;
    step_idle(20, 140);
    emit(PHILOSOPHER_REQUEST);
    table->pick_up(worker->shared, worker->index);
    emit(PHILOSOPHER_ENTER);
    step_work(80, 200, NULL);
    emit(PHILOSOPHER_LEAVE);
    table->put_down(worker->shared, worker->index);
}

static bool plan(struct workload *workload, bool scheduled, struct error *error)
{
    const struct lab_philosophers_solution *table = (const void *)workload->solution;

    (void)scheduled;
    workload->roles[workload->role_count++] =
        (struct role){.name = "philosopher",
                      .work = "eats",
                      .holds = "its forks",
                      .count = workload->sizes[PHILOSOPHERS_COUNT],
                      .rounds = workload->sizes[PHILOSOPHERS_ROUNDS],
                      .round = philosopher_round};
    workload->events = events;
    workload->event_count = COUNT_OF(events);
    workload->judge =
        (struct judge){.size = sizeof(struct philosophers_judge), .see = philosophers_judge};
    if (workload->sizes[PHILOSOPHERS_COUNT] < 4) /* everyone is everyone's neighbour */
        workload->inapplicable = PROPERTY_BIT(PHILOSOPHERS_MEALS_CAN_OVERLAP);
    workload->most_inside = "max-eating";
    workload->most_waiting = "most-waiting-for-one";
    return needs_function(table, pick_up, error) && needs_function(table, put_down, error);
}

static void report(const struct tally *tally, struct sheet *sheet)
{
    const int count = tally->workload->sizes[PHILOSOPHERS_COUNT];

    sheet_count(sheet, "meals", tally->entries);
    sheet_count(sheet, "max-eating", (uint64_t)tally->most_inside);
    sheet_waits(sheet, tally, "", 0, count);
    sheet_shares(sheet, tally, "meals of each philosopher", 0, count);
}

const struct problem philosophers_problem = {
    .name = "philosophers",
    .summary = "the dining philosophers: neighbours share a fork",
    .default_solution = "asymmetric",
    .options = options,
    .option_count = COUNT_OF(options),
    .properties = properties,
    .property_count = COUNT_OF(properties),
    .rungs = rungs,
    .rung_count = COUNT_OF(rungs),
    .rung_width = 1,
    .plan = plan,
    .tally_size = philosophers_tally_size,
    .observe = philosophers_observe,
    .draw_line = philosophers_draw_line,
    .draw_scene = philosophers_draw_scene,
    .fill_scene = philosophers_fill_scene,
    .report = report,
};
