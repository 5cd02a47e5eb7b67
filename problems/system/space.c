#include "problems/system/space.h"

#include "base/heap.h"
#include "base/random.h"
#include "problems/system/space-moves.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* For a search that is `start_only`. */
    START_ONLY_STATES = 20000, /* enough, once it is known that nobody is stuck */
    MOST_START_ONLY_STATES = 3000000,
    SAMPLE_STEPS = 200000,
    SAMPLE_TURN = 64, /* steps in a row by one worker, on average */

    STATES_ONCE_FAILED = 250000, /* for a search that `may_stop_early` */
};

static worker_set twins_in(const struct space *space, const struct state *state)
{
    return space->reduction.sorted ? sorter_twins(&space->sorter, state) : 0;
}

static size_t moves_of(struct space *space, const struct state *state, int worker,
                       struct move moves[MAX_MOVES])
{
    return model_moves(&space->model, intern_get(&space->memories, state->memory), worker,
                       &space_local(space, state, worker)->op, moves, &space->bounded);
}

static size_t list_moves(void *context, const void *state)
{
    struct space *space = context;
    const worker_set still = space->suspended | twins_in(space, state);
    size_t count = 0;

    for (int worker = 0; worker < space->model.workers; worker++)
        if (!(still & WORKER_BIT(worker)))
            count += moves_of(space, state, worker, &space->moves[count]);
    return count;
}

bool space_add_steps(struct space *space, const struct state *state, size_t nth,
                     const uint8_t who[], bool with_eager, struct schedule *schedule,
                     struct error *error)
{
    (void)list_moves(space, state);

    struct move move = space->moves[nth];
    int steps = space_count_steps(space, state, &move, with_eager, error);

    move.worker = who[move.worker];
    move.wakes = (worker_set)renamed_set(move.wakes, 0, who);
    for (; steps > 0 && schedule_add(schedule, move, error); steps--)
        move = (struct move){.worker = move.worker};
    return error->kind == ERROR_NONE;
}

static bool apply(void *context, void *state, size_t nth, struct move_result *result,
                  struct error *error)
{
    struct space *space = context;
    const bool ok = space_make_move(space, state, &space->moves[nth], result, error);

    space->unbroken &= ~result->broken;
    return ok;
}

/* Breadth first, it takes too long to see everyone finish where many workers each have far to go.
 * So try some long schedules. */
static bool sample_schedules(struct space *space, struct error *error)
{
    const int workers = space->model.workers;
    struct state state = space->first;
    uint64_t random = 1;

    for (int step = 0, worker = 0, blocked = 0; step < SAMPLE_STEPS && space->unfinished; step++) {
        const size_t count = moves_of(space, &state, worker, space->moves);

        if (count > 0 &&
            !space_make_move(space, &state, &space->moves[random_next(&random) % count],
                             &(struct move_result){0}, error))
            return false;
        blocked = count > 0 ? 0 : blocked + 1;
        if (blocked > 8 * workers)
            state = space->first;
        if (count == 0 || random_next(&random) % SAMPLE_TURN == 0)
            worker = random_between(&random, 0, workers - 1);
    }
    return true;
}

/* The first state keeps the workers' own numbers. */
static bool start_workers(struct space *space, struct state *state, struct move_result *result,
                          struct error *error)
{
    for (int worker = 0; worker < space->model.workers; worker++)
        if (!space_start_worker(space, state, worker, result, error))
            return false;
    return !space->reduction.sorted || sorter_catch_up(&space->sorter, error);
}

static bool start(void *context, void *first, uint32_t *broken, struct error *error)
{
    struct space *space = context;
    const struct schedule *prefix = space->settings->start;
    struct state *const state = &space->first;
    struct move_result result = {0};

    model_start(&space->model, space->cells);
    state->memory = intern_add(&space->memories, space->cells, space->memories.width, error);
    state->judge = space->reduction.alike && !space->unbroken
                       ? NO_ID
                       : intern_add(&space->judges, space->judge, space->judges.width, error);
    if (error->kind != ERROR_NONE || !start_workers(space, state, &result, error))
        return false;
    *broken = prefix ? 0 : result.broken;
    for (size_t i = 0; prefix && i < prefix->count; i++)
        if (!space_make_move(space, state, &prefix->moves[i], &result, error))
            return false;
    memcpy(first, state, space->system.state_size);
    if (!space->settings->start_only)
        return true;

    /* Spurious wake-ups never hide a deadlock, so no more of them are of any use. */
    space->model.rules.spurious = false;
    for (int worker = 0; worker < space->model.workers; worker++)
        if (space_local(space, state, worker)->status)
            space->unfinished |= WORKER_BIT(worker);
    return sample_schedules(space, error);
}

/* A shared write makes a worker known, and so does arriving at a semaphore or a mutex. */
static bool is_known(const struct space *space, const struct state *state, int worker)
{
    const struct local *local = space_local(space, state, worker);
    const struct op_info *info = op_info(local->op.kind);

    return local->announced ||
           (info->may_block && info->writes &&
            (space->model.rules.queues == QUEUES_WEAK ||
             model_has_begun(&space->model, intern_get(&space->memories, state->memory), worker)));
}

static void status(void *context, const void *state, uint8_t tasks[])
{
    const struct space *space = context;
    const worker_set twins = twins_in(space, state);

    for (int worker = 0; worker < space->model.workers; worker++) {
        tasks[worker] = space_local(space, state, worker)->status;
        if (tasks[worker] == TASK_TRYING && is_known(space, state, worker))
            tasks[worker] |= TASK_KNOWN;
        if (twins & WORKER_BIT(worker))
            tasks[worker] |= TASK_TWIN;
    }
}

static const uint8_t *renaming(void *context, uint32_t id)
{
    const struct space *space = context;

    return intern_get(&space->sorter.renamings, id);
}

static size_t memory(void *context)
{
    const struct space *space = context;

    return locals_memory(space->locals) + intern_memory(&space->memories) +
           intern_memory(&space->judges) + intern_memory(&space->cases) +
           space->judgement_capacity * sizeof *space->judgements + sorter_memory(&space->sorter);
}

static bool may_go_on(void *context, uint32_t states, uint32_t broken)
{
    struct space *space = context;
    const struct explore_settings *settings = space->settings;

    broken &= ~workload_properties(space->workload, PROPERTY_POSSIBLE);
    if (settings->start_only)
        return states <= (space->unfinished ? MOST_START_ONLY_STATES : START_ONLY_STATES);
    broken |= space->reduction.broken;
    space->has_failed =
        settings->may_stop_early && (broken & settings->required) && states > STATES_ONCE_FAILED;
    return !(broken & settings->decisive) && !space->has_failed &&
           !(settings->sought && !(settings->sought & ~broken)) &&
           !growth_ends_search(space->growth, space->locals, states, broken & settings->required,
                               settings->max_states != 0);
}

static bool reduce(struct space *space, const struct reduction *reduction, struct error *error)
{
    space->reduction = *reduction;
    space->unbroken &= reduction->judged;
    if (!reduction->sorted)
        return true;
    space->system.renaming = renaming;
    space->sorter = (struct sorter){.workload = space->workload,
                                    .model = &space->model,
                                    .alike = reduction->alike,
                                    .memories = &space->memories,
                                    .judges = &space->judges,
                                    .sorted = reduction->sorted};
    return sorter_open(&space->sorter, error);
}

bool space_open(struct space *space, struct locals *locals, const struct explore_settings *settings,
                struct growth *growth, const struct reduction *reduction, struct error *error)
{
    const struct workload *workload = locals->workload;
    const int workers = workload_workers(workload);

    *space = (struct space){
        .system = {.context = space,
                   .state_size =
                       offsetof(struct state, locals) + (size_t)workers * sizeof(uint32_t),
                   .tasks = settings->rules.tso ? 2 * workers : workers,
                   .start = start,
                   .apply = apply,
                   .moves = list_moves,
                   .status = status,
                   .memory = memory,
                   .may_go_on = may_go_on},
        .settings = settings,
        .growth = growth,
        .workload = workload,
        .locals = locals,
        .model = {&locals->instance.objects, workers, settings->rules},
        .judges.width = (workload->judge.size + 8) / 8 * 8, /* aligned, and not 0 */
        .unbroken = workload->judge.outcome ? ~(property_set)0
                                            : workload_properties(workload, PROPERTY_SAFETY) |
                                                  workload_properties(workload, PROPERTY_AT_REST) |
                                                  workload_properties(workload, PROPERTY_POSSIBLE)};
    space->memories.width = model_cells(&space->model) * sizeof *space->cells;
    space->cells = allocate(1, space->memories.width, error);
    space->judge = allocate(1, space->judges.width, error);
    space->moves = allocate((size_t)workers * MAX_MOVES, sizeof *space->moves, error);
    return space->cells && space->judge && space->moves &&
           (!reduction || reduce(space, reduction, error));
}

void space_close(struct space *space)
{
    sorter_close(&space->sorter);
    intern_free(&space->memories);
    intern_free(&space->judges);
    intern_free(&space->cases);
    free(space->judgements);
    free(space->cells);
    free(space->judge);
    free(space->moves);
    *space = (struct space){0};
}
