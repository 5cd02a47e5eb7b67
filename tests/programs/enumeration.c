#include "tests/programs/enumeration.h"

#include "base/intern.h"
#include "tests/support/suite.h"

#include <stdio.h>

enum life {
    UNBORN,
    RUNNING,
    ENDED,
    REAPED,
};

/* The steps of AWAIT. */
enum phase {
    TESTING,
    FALLING_ASLEEP,
    ASLEEP,
    WOKEN,
};

enum {
    WRITER = -1, /* a lock is that, or the number of its readers */
    KILLED = 4,
    FAILED = 4,
};

/* Only shorts and chars, so there is no padding. */
struct state {
    struct {
        short life, next, phase, last, sum, holds;
    } tasks[MOST_TASKS];
    struct process {
        short life, status, own_word, has_end[2];
    } processes[MOST_TASKS];
    short tokens[SEMAPHORES], locks[LOCKS], words[OWN_WORD];
    char pipe[16], output[128];
};

static const struct random_program *program;
static struct outcomes outcomes;
static struct intern states;

static void reach(const struct state *state)
{
    struct error error = {0};

    if (intern_add(&states, state, sizeof *state, &error) == NO_ID)
        ck_abort_msg("%s", error.message);
}

static struct process *process_of(struct state *state, int task)
{
    return &state->processes[program->tasks[task].process];
}

/* NULL at the task's end. */
static const struct operation *next_of(const struct state *state, int me)
{
    const struct task *const task = &program->tasks[me];

    return state->tasks[me].next < task->length ? &task->operations[state->tasks[me].next] : NULL;
}

static short *word_of(struct state *state, int me, int word)
{
    return word == OWN_WORD ? &process_of(state, me)->own_word : &state->words[word];
}

static void see(struct state *state, int me, int number)
{
    state->tasks[me].last = (short)number;
    state->tasks[me].sum = (short)((state->tasks[me].sum * 5 + number) % 9973);
}

static bool end_is_open(const struct state *state, int end)
{
    for (int i = 0; i < MOST_TASKS; i++)
        if (state->processes[i].life == RUNNING && state->processes[i].has_end[end])
            return true;
    return false;
}

static void end_process(struct state *state, int me, int process, int status)
{
    for (int i = 0; i < program->task_count; i++) {
        const struct task *const task = &program->tasks[i];

        if (task->process == process && state->tasks[i].life == RUNNING) {
            outcomes.interrupts |= i != me;
            memset(&state->tasks[i], 0, sizeof state->tasks[i]);
        }
        if (i > 0 && task->process == i && program->tasks[task->parent].process == process)
            outcomes.ends_untidily |=
                state->processes[i].life == RUNNING || state->processes[i].life == ENDED;
    }
    outcomes.ends_untidily |= process == 0 && status == KILLED;
    state->processes[process] = (struct process){.life = ENDED, .status = (short)status};
}

static void exit_process(struct state *state, int me)
{
    end_process(state, me, program->tasks[me].process, 1 + state->tasks[me].sum % 3);
}

static bool take_lock(struct state *state, int me, int lock, bool reads)
{
    state->tasks[me].holds =
        (short)(reads ? state->locks[lock] != WRITER : state->locks[lock] == 0);
    if (state->tasks[me].holds)
        state->locks[lock] = (short)(reads ? state->locks[lock] + 1 : WRITER);
    return state->tasks[me].holds;
}

static bool await(struct state *state, int me)
{
    short *const phase = &state->tasks[me].phase;

    if (*phase == TESTING && state->words[0])
        return true;
    if (*phase == ASLEEP || (*phase == WOKEN && !take_lock(state, me, 0, false)))
        return false;
    if (*phase == FALLING_ASLEEP)
        state->locks[0] = 0;
    *phase = (short)(*phase == WOKEN ? TESTING : *phase + 1);
    state->tasks[me].next--;
    return true;
}

/* To wake one of several is a choice, so that makes its own states. */
static bool wake(struct state *state, bool all)
{
    bool has_chosen = false;

    for (int i = 0; i < MOST_TASKS; i++) {
        if (state->tasks[i].phase != ASLEEP)
            continue;
        state->tasks[i].phase = WOKEN;
        if (!all) {
            reach(state);
            state->tasks[i].phase = ASLEEP;
            has_chosen = true;
        }
    }
    return !has_chosen;
}

static bool use_pipe(struct state *state, int me, const struct operation *operation)
{
    const short *const has_end = process_of(state, me)->has_end;

    if (operation->code == PIPE_WRITE) {
        see(state, me, has_end[1] && end_is_open(state, 0));
        if (state->tasks[me].last)
            state->pipe[strlen(state->pipe)] = (char)(operation->value + 1);
        return true;
    }
    if (has_end[0] && !state->pipe[0] && end_is_open(state, 1))
        return false;
    see(state, me, has_end[0] ? state->pipe[0] : FAILED);
    if (has_end[0])
        memmove(state->pipe, state->pipe + 1, sizeof state->pipe - 1);
    return true;
}

static bool manage_child(struct state *state, int me, enum code code, int number)
{
    struct process *const child = &state->processes[number];

    if (code == START) {
        state->tasks[number].life = RUNNING;
        if (program->tasks[number].process == number)
            *child = *process_of(state, me);
    } else if (code == JOIN) {
        return state->tasks[number].life == ENDED;
    } else if (code == KILL && child->life == RUNNING) {
        end_process(state, me, number, KILLED);
    } else if (code == NOTIFY && child->life == RUNNING) {
        outcomes.interrupts = true;
        child->own_word = HANDLED;
    } else if ((code == REAP || code == TRY_REAP) && child->life != REAPED) {
        see(state, me, child->status);
        if (child->life == RUNNING)
            return code == TRY_REAP;
        child->life = REAPED;
    }
    return true;
}

/* Returns whether `state` is now one that the step leads to. */
static bool perform(struct state *state, int me, const struct operation *operation)
{
    const int it = operation->object;

    switch (operation->code) {
    case SEM_WAIT:
        return state->tokens[it]-- > 0;
    case SEM_TRY:
        see(state, me, state->tokens[it] > 0);
        state->tokens[it] = (short)(state->tokens[it] - state->tasks[me].last);
        return true;
    case SEM_VALUE:
        return see(state, me, state->tokens[it] % 5), true;
    case SEM_POST:
        return state->tokens[it]++, true;
    case LOCK:
    case READ_LOCK:
        return take_lock(state, me, it, operation->code == READ_LOCK);
    case TRY_LOCK:
        return see(state, me, take_lock(state, me, it, false)), true;
    case UNLOCK:
        if (state->tasks[me].holds)
            state->locks[it] = (short)(state->locks[it] == WRITER ? 0 : state->locks[it] - 1);
        return true;
    case AWAIT:
        return await(state, me);
    case WAKE_ONE:
    case WAKE_ALL:
        return wake(state, operation->code == WAKE_ALL);
    case LOAD:
    case ATOMIC_LOAD:
        return see(state, me, *word_of(state, me, it)), true;
    case SPIN:
        return *word_of(state, me, it) != 0;
    case ATOMIC_SWAP:
        see(state, me, *word_of(state, me, it));
        /* fall through */
    case STORE:
        return *word_of(state, me, it) = (short)operation->value, true;
    case STORE_NEXT:
        return *word_of(state, me, it) = (short)((state->tasks[me].last + 1) % 5), true;
    case PIPE_READ:
    case PIPE_WRITE:
        return use_pipe(state, me, operation);
    case PIPE_CLOSE:
        return process_of(state, me)->has_end[it] = false, true;
    case NAP:
        return true;
    case PRINT:
        append(state->output, sizeof state->output, "%c%d ", 'a' + me, state->tasks[me].sum);
        return true;
    case ASSERT:
        if (state->tasks[me].last == operation->value) {
            outcomes.crashes = true;
            end_process(state, me, program->tasks[me].process, KILLED);
        }
        return true;
    case EXIT:
        return exit_process(state, me), true;
    default:
        return manage_child(state, me, operation->code, it);
    }
}

/* Returns whether the task can move. */
static bool move(struct state state, int me)
{
    const struct operation *const operation = next_of(&state, me);

    state.tasks[me].next++;
    if (!operation && program->tasks[me].process == me)
        exit_process(&state, me);
    else if (!operation)
        state.tasks[me].life = ENDED;
    else if ((!operation->is_conditional || state.tasks[me].last) &&
             !perform(&state, me, operation))
        return operation->code == WAKE_ONE;
    reach(&state);
    return true;
}

struct access {
    const short *word; /* NULL if the task is not about to touch one */
    bool writes, is_atomic;
};

static struct access access_of(struct state *state, int me)
{
    const struct operation *const next =
        state->tasks[me].life == RUNNING ? next_of(state, me) : NULL;

    if (!next || !((next->code >= LOAD && next->code <= ATOMIC_SWAP) ||
                   (next->code == AWAIT && state->tasks[me].phase == TESTING)))
        return (struct access){0};
    return (struct access){word_of(state, me, next->object),
                           next->code == STORE || next->code == STORE_NEXT ||
                               next->code == ATOMIC_SWAP,
                           next->code == ATOMIC_LOAD || next->code == ATOMIC_SWAP};
}

static void expand(struct state state)
{
    bool anyone_runs = false, anyone_moves = false;

    for (int me = 0; me < program->task_count; me++) {
        const struct access mine = access_of(&state, me);

        for (int other = 0; other < me && mine.word; other++) {
            const struct access theirs = access_of(&state, other);

            outcomes.races |= mine.word == theirs.word && (mine.writes || theirs.writes) &&
                              !(mine.is_atomic && theirs.is_atomic);
        }
        if (state.tasks[me].life == RUNNING) {
            anyone_runs = true;
            anyone_moves |= move(state, me);
        }
    }
    if (!anyone_moves) {
        outcomes.deadlocks |= anyone_runs;
        json_object_set_new(outcomes.outputs, state.output, json_true());
    }
}

struct outcomes enumerate(const struct random_program *given)
{
    struct state state = {.tasks[0].life = RUNNING,
                          .processes[0] = {.life = RUNNING, .has_end = {true, true}},
                          .tokens = {(short)given->tokens[0], (short)given->tokens[1]}};

    program = given;
    outcomes = (struct outcomes){.outputs = json_object()};
    reach(&state);
    for (uint32_t i = 0; i < states.count; i++) {
        memcpy(&state, intern_get(&states, i), sizeof state);
        expand(state);
    }
    intern_free(&states);
    return outcomes;
}
