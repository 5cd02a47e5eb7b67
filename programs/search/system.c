#include "programs/search/system.h"

#include "base/heap.h"
#include "programs/kernel/learned.h"
#include "programs/search/footprint.h"
#include "programs/search/transaction.h"

#include <stdlib.h>
#include <string.h>

enum {
    WORK_BETWEEN_LOOKS = 1000000 /* at the clock */
};

static struct move moves[MAX_PROGRAM_MOVES];

static memory_version version_in(const void *state)
{
    memory_version version;

    memcpy(&version, state, sizeof version);
    return version;
}

static bool start(void *context, void *state, uint32_t *broken, struct error *error)
{
    const struct program_search *const it = context;

    (void)error;
    *broken = 0;
    memcpy(state, &it->first, sizeof it->first);
    return true;
}

static size_t count_moves(void *context, const void *state)
{
    const struct program_search *const it = context;

    state_load(version_in(state));
    return transaction_moves(it->findings, moves);
}

static size_t memory_taken(void *context)
{
    const struct program_search *const it = context;

    return memory_used() + footprints_memory() + 3 * it->edge_capacity * sizeof *it->footprints;
}

/* One step can take long, or take much memory, so the search's own looks are too far apart. */
static bool must_stop(struct program_search *it)
{
    static uint64_t next_look;

    if (machine_work() < next_look)
        return learned_count != it->learned_count || it->findings->error->kind != ERROR_NONE;
    next_look = machine_work() + WORK_BETWEEN_LOOKS;
    if (memory_taken(it) > it->search.limits.max_memory)
        it->search.limit = LIMIT_MEMORY;
    return learned_count != it->learned_count || it->search.limit != LIMIT_NONE ||
           machine_work() > it->last_work || findings_are_due(it->findings);
}

static void note_breaches(struct program_search *it, uint32_t broken, const void *state, size_t nth)
{
    for (uint32_t fresh = broken & ~it->broken; fresh; fresh &= fresh - 1)
        it->breaches[__builtin_ctz(fresh)] =
            (struct breach){intern_find(&it->search.states, state, sizeof it->first), nth};
    it->broken |= broken;
}

static bool apply(void *context, void *state, size_t nth, struct move_result *result,
                  struct error *error)
{
    struct program_search *const it = context;
    const struct move move = moves[nth];
    const int task = 2 * move.worker + (move.choice == CHOICE_ALARM);
    struct transaction transaction = {0};

    state_load(version_in(state));
    transaction_make(it->findings, move, &transaction);
    note_breaches(it, transaction.broken, state, nth);

    const memory_version after = state_save();
    memcpy(state, &after, sizeof after);
    if (task >= it->system.tasks)
        it->system.tasks = task + 1;
    result->label = edge_label(
        task, (move.kind == MOVE_SPURIOUS ? EDGE_SPURIOUS : 0) |
                  (transaction.flags & (STEP_TIMES_OUT | STEP_DRAWS) ? EDGE_IS_LUCKY : 0) |
                  (transaction.flags & STEP_PRINTS ? EDGE_PRINTS : 0));
    if (!reserve(&it->footprints, &it->edge_capacity, it->edge_count + 1, sizeof *it->footprints,
                 error))
        return false;
    it->footprints[it->edge_count++] = transaction.footprint;
    return !must_stop(it);
}

static void give_no_status(void *context, const void *state, uint8_t tasks[])
{
    (void)context, (void)state, (void)tasks;
}

static bool may_go_on(void *context, uint32_t states, uint32_t broken)
{
    struct program_search *const it = context;

    (void)states, (void)broken;
    return it->may_go_on(it);
}

void program_search_run(struct program_search *it, size_t max_memory)
{
    const struct program *const program = it->findings->program;

    it->learned_count = learned_count;
    it->system = (struct system){.context = it,
                                 .state_size = sizeof it->first,
                                 .tasks = 1,
                                 .start = start,
                                 .apply = apply,
                                 .moves = count_moves,
                                 .status = give_no_status,
                                 .memory = memory_taken,
                                 .may_go_on = may_go_on};
    (void)search_run(&it->search, &it->system, /* it may stop with no error */
                     (struct search_limits){.max_states = (uint64_t)program->max_states,
                                            .max_memory = max_memory,
                                            .progress = program->progress},
                     it->findings->error);
}

void program_search_close(struct program_search *it)
{
    search_close(&it->search);
    free(it->footprints);
}

void program_search_load(const struct program_search *it, uint32_t state)
{
    state_load(version_in(search_state(&it->search, state)));
}

void program_search_add_move(struct program_search *it, uint32_t state, size_t nth,
                             struct schedule *schedule)
{
    count_moves(it, search_state(&it->search, state));
    transaction_make(it->findings, moves[nth], &(struct transaction){.schedule = schedule});
}

void program_search_add_path(struct program_search *it, const struct path *path,
                             struct schedule *schedule)
{
    schedule->loops = path->loops;
    for (size_t i = 0; i < path->count; i++) {
        if (i == path->loop_start)
            schedule->loop_start = schedule->count;
        program_search_add_move(it, path->hops[i].state, search_nth(&it->search, path->hops[i]),
                                schedule);
    }
}

struct schedule program_search_way_to(struct program_search *it, uint32_t state)
{
    struct schedule schedule = {0};
    struct path path = {0};

    if (graph_path_to(&it->search.graph, state, &path, it->findings->error))
        program_search_add_path(it, &path, &schedule);
    path_free(&path);
    return schedule;
}
