/* This is the other half of Lipton's reduction: conflicts.c moves what a thread gives to an earlier
 * place in a schedule, and this moves what it takes to a later one.
 *
 * Say that a thread takes an outer lock or token, and next waits for an inner one. Put the first
 * step off until it makes the second. The others then only have more tokens, so they can do all
 * that they did. Whatever could tell the difference, such as sem_trywait, is a conflict, and that
 * splits the two steps again.
 *
 * If the thread never gets the inner lock, make the first step when that lock is taken for good.
 * The transaction then stops at the wait, so the deadlock is in the graph. This would fail if the
 * inner lock were held by a step that is put off too, as when each philosopher has one fork. So a
 * lock that is ever an outer one is never merged as an inner one. */
#include "programs/search/inner-locks.h"

#include "programs/kernel/learned.h"
#include "programs/machine/action.h"
#include "programs/search/footprint.h"

/* A graph is void only if it has merged this lock. */
static void note_outer(use_key key)
{
    if (key_is(key, IS_INNER_LOCK))
        learn_key(key, IS_OUTER_LOCK);
    else
        note_key(key, IS_OUTER_LOCK);
}

bool inner_lock_merges(const struct thread *thread, const struct call *first, struct move *move)
{
    use_key outer;

    if (!(first->flags & CALL_TAKES) || thread->life != LIFE_RUNNING ||
        !(thread->call->flags & CALL_TAKES) || (site_flags[thread->site] & SITE_SPLITS) ||
        world.queues != QUEUES_WEAK || world.cancels || may_run_handlers(process_of(thread)) ||
        !footprint_only_takes(&outer))
        return false;

    const use_key inner = memory_key(thread, as_pointer(thread->arguments[0]));
    note_outer(outer);
    if (key_is(inner, IS_OUTER_LOCK) || next_action(thread) != ACTION_CALL)
        return false;
    note_key(inner, IS_INNER_LOCK);
    footprint_put_off(thread->site);
    *move = (struct move){.worker = thread_number(thread)};
    return true;
}
