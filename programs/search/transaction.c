#include "programs/search/transaction.h"

#include "base/random.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/queue.h"
#include "programs/machine/access.h"
#include "programs/machine/action.h"
#include "programs/machine/stacks.h"
#include "programs/search/footprint.h"
#include "programs/search/inner-locks.h"
#include "programs/search/races.h"

#include <stdlib.h>

enum {
    MOST_MERGED = 512 /* so that a thread which never waits lets the others move too */
};

/* A thread's start commutes with everything, so no other move need be tried before it. That cannot
 * go on for ever, as it stops where the places in the table start again from 0. */
size_t transaction_moves(const struct findings *findings, struct move moves[MAX_PROGRAM_MOVES])
{
    FOR_THREADS(thread)
        if (thread->call == &call_start && thread->creator < thread_number(thread) &&
            !findings->program->is_unreduced && machine_can_merge(thread, &moves[0]))
            return 1;
    return machine_moves(moves, false);
}

/* If all the other threads wait, and one of them for a lock that another holds: where that is. */
static code_site stuck_behind(const struct thread *leaver)
{
    code_site site = NO_CODE;

    FOR_THREADS(thread) {
        if (thread == leaver || thread->life != LIFE_RUNNING)
            continue;
        if (next_action(thread) != ACTION_NONE)
            return NO_CODE;
        FOR_THREADS(holder)
            if (holder != leaver && holder != thread && thread->call->arguments[0] == 'o' &&
                lock_is_noted(holder, memory_key(thread, as_pointer(thread->arguments[0]))))
                site = thread->site;
    }
    return site;
}

void transaction_make(struct findings *findings, struct move move, struct transaction *transaction)
{
    const struct thread *const thread = &kernel->threads[move.worker];
    const bool is_step = move.kind == MOVE_STEP && move.choice != CHOICE_ALARM;
    const struct call *const first = thread->call;
    int merged = 0;

    if (first == &call_exit && !findings->stuck_at_exit && process_of(thread)->has_threads)
        findings->stuck_at_exit = stuck_behind(thread);
    transaction->flags = 0;
    footprint_begin(thread);
    loops_watch(true);
    do {
        if (transaction->random && is_step && thread->call == &call_rand &&
            move.choice == CHOICE_VALUE)
            move.value = random_between(transaction->random, 0, RAND_MAX);
        if (transaction->schedule)
            (void)schedule_add(transaction->schedule, move,
                               findings->error); /* the error stops it all */
        footprint_add_step(thread, merged > 0);
        machine_step(move);
        transaction->flags |= step.flags;
    } while (is_step && !step.broken && !step.limit && !findings->program->is_unreduced &&
             ++merged < MOST_MERGED &&
             (machine_can_merge(thread, &move) || inner_lock_merges(thread, first, &move)));
    if (!findings->program->is_unreduced) /* --idle may name the variable that holds an id */
        stack_clear_dead(thread, findings->program->idle != NULL);
    transaction->footprint = footprint_end(transaction->flags);
    transaction->broken = step.broken | (race_partner(thread) ? 1U << NO_DATA_RACE : 0);

    findings->flags |= transaction->flags;
    findings->ends[move.worker] |= (transaction->flags & STEP_ENDS_THREAD) != 0;
    if (step.limit)
        findings->limit = step.limit;
    if (step.refusal.kind != ERROR_NONE && findings->error->kind == ERROR_NONE)
        *findings->error = step.refusal;
}
