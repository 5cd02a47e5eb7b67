/* Leave out all of one thread's moves, or one turn of it, and see whether the fault is still there.
 * A deadlock needs everyone else to finish, so what is left out of that is made at the end. */
#include "programs/search/shorten.h"

#include "programs/machine/machine.h"
#include "programs/search/explore.h"
#include "programs/search/races.h"
#include "programs/search/sample.h"

#include <string.h>

struct attempt {
    struct findings *findings;
    enum program_property property;
    struct schedule made;
    uint8_t stuck[MAX_THREADS];
};

static size_t cost_of(const struct schedule *schedule)
{
    size_t cost = schedule->count;

    for (size_t i = 1; i < schedule->count; i++)
        cost += schedule->moves[i].worker != schedule->moves[i - 1].worker;
    return cost;
}

/* Returns whether it breaks the property. */
static bool make(struct attempt *attempt, struct move move)
{
    (void)schedule_add(&attempt->made, move, attempt->findings->error); /* the error stops it all */
    machine_step(move);
    return (step.broken >> attempt->property & 1) ||
           (attempt->property == NO_DATA_RACE && race_partner(&kernel->threads[move.worker]));
}

static bool runs_into_deadlock(struct attempt *attempt, size_t most)
{
    static struct move moves[MAX_PROGRAM_MOVES];
    static const struct activities none;

    for (size_t count; attempt->made.count <= most;) {
        size_t chosen = 0;

        if (moves_are_none(moves, count = machine_moves(moves, false)))
            return stuck_judge(attempt->findings, &none, attempt->stuck) == OUTCOME_DEADLOCK;
        for (size_t i = count; i-- > 0;)
            if (moves[i].kind == MOVE_STEP &&
                (moves[chosen].kind != MOVE_STEP ||
                 moves[i].worker == attempt->made.moves[attempt->made.count - 1].worker))
                chosen = i;
        make(attempt, moves[chosen]);
    }
    return false;
}

/* Leave out a thread's moves from `start` up to `end`. */
static bool try_without(struct attempt *attempt, struct finding *finding, int thread, size_t start,
                        size_t end)
{
    const struct schedule *const schedule = &finding->schedule;
    bool is_broken = false;

    attempt->made.count = 0;
    for (size_t i = 0; i < schedule->count && !is_broken; i++)
        if ((i < start || i >= end || schedule->moves[i].worker != thread) &&
            machine_allows(schedule->moves[i], false))
            is_broken = make(attempt, schedule->moves[i]);
    if (attempt->property == NO_DEADLOCK && attempt->made.count > 0)
        is_broken = runs_into_deadlock(attempt, cost_of(schedule));
    if (!is_broken || cost_of(&attempt->made) >= cost_of(schedule))
        return false;
    finding_set(attempt->findings, finding, &attempt->made, false);
    memcpy(finding->stuck, attempt->stuck, sizeof attempt->stuck);
    return true;
}

void shorten(struct findings *findings, enum program_property property)
{
    struct finding *const finding = &findings->of[property];
    const struct schedule *const schedule = &finding->schedule;
    const uint64_t last_work = machine_work() + WORK_OF_A_SECOND / 20;
    struct attempt attempt = {.findings = findings, .property = property};

    machine_start_schedule(schedule);

    const memory_version first = state_save();
    int last_thread = 0;
    for (size_t i = 0; i < schedule->count; i++)
        last_thread =
            schedule->moves[i].worker > last_thread ? schedule->moves[i].worker : last_thread;
    for (int thread = last_thread; thread > 0 && machine_work() < last_work; thread--) {
        state_load(first);
        try_without(&attempt, finding, thread, 0, schedule->count);
    }
    for (size_t end = schedule->count, start; end > 0 && machine_work() < last_work;
         end = start < schedule->count ? start : schedule->count) {
        const int thread = schedule->moves[end - 1].worker;

        for (start = end; start > 0 && schedule->moves[start - 1].worker == thread;)
            start--;
        state_load(first);
        try_without(&attempt, finding, thread, start, end);
    }
    schedule_free(&attempt.made);
}
