#include "programs/story/deadlock.h"

#include "programs/code/lines.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/resource.h"
#include "programs/story/snapshot.h"
#include "programs/story/spin.h"

#include <string.h>

enum {
    MOST_OTHERS = 6 /* stuck tasks that are listed beside a circle of waiting */
};

/* The first thread on a circle of waiting, or else the first that is really stuck. */
static const struct thread *chief_of(const uint8_t stuck[MAX_THREADS], bool *is_on_circle)
{
    const struct thread *chief = NULL;

    *is_on_circle = true;
    FOR_THREADS(thread) {
        const uint8_t how = stuck[thread_number(thread)];
        const struct thread *next = thread;

        for (int i = 0; i < MAX_THREADS && next && stuck[thread_number(next)] != STUCK_NOT &&
                        next->call != &call_loop && stuck[thread_number(next)] != STUCK_SPINNING &&
                        how == STUCK_WAITING;
             i++)
            if ((next = awaited_thread(next)) == thread)
                return thread;
        if (how != STUCK_NOT && how != STUCK_IDLE &&
            (!chief || (stuck[thread_number(chief)] == STUCK_OUTLASTING &&
                        (how != STUCK_OUTLASTING || chief->call->arguments[0]))))
            chief = thread;
    }
    *is_on_circle = false;
    return chief;
}

/* Whether its process has one thread, and has been on either side of a fork. */
static bool has_forked_alone(const struct thread *thread)
{
    const struct process *const process = process_of(thread);

    return !process->has_threads && (process->forks > 0 || !process->was_started);
}

/* It has come through this very wait before, someone has ended, and the rest only wait for it. */
static bool looks_like_server(const struct teller *teller, const struct thread *thread,
                              const uint8_t stuck[MAX_THREADS])
{
    const int task = teller->task_of[thread_number(thread)],
              line = site_location(thread->site).line;
    size_t visits = 0, running = 0;

    FOR_THREADS(other) {
        running += other->life == LIFE_RUNNING;
        if (other->life == LIFE_RUNNING && stuck[thread_number(other)] != STUCK_OUTLASTING &&
            other->site != thread->site)
            return false;
    }
    for (size_t i = 0; i < teller->story->step_count; i++)
        visits +=
            teller->story->steps[i].task == task && teller->story->steps[i].location.line == line;
    return running < teller->story->task_count &&
           visits > (thread->phase == PHASE_NEW ? 0 : 1); /* to fall asleep is a step too */
}

static bool needs_another_program(const struct thread *thread, const uint8_t stuck[MAX_THREADS])
{
    if (stuck[thread_number(thread)] == STUCK_SPINNING)
        return !spin_of(thread).is_private;
    return stuck[thread_number(thread)] == STUCK_WAITING &&
           (thread->call->arguments[0] != 'o' || space_is_shared(as_pointer(thread->arguments[0])));
}

static void advise_on_wait(struct explanation *it, const struct thread *thread,
                           const struct task_state *state, const uint8_t stuck[MAX_THREADS])
{
    const struct teller *const teller = it->teller;
    const char *const subject =
        state->variable == NO_VARIABLE ? "" : teller->story->variables[state->variable];
    const struct open_file *const file = thread->call->arguments[0] == 'f'
                                             ? file_at(process_of(thread), thread->arguments[0])
                                             : NULL;
    const bool is_alone = has_forked_alone(thread);

    if (stuck[thread_number(thread)] == STUCK_SPINNING && is_alone &&
        !may_run_handlers(process_of(thread)) && spin_of(thread).is_private)
        ADVISE(it, "After fork each process has its own copy of every global variable, so it never "
                   "sees what "
                   "another process writes there. A variable that processes share must be in "
                   "memory from mmap with MAP_SHARED, or from shmat.");
    else if (thread->call->arguments[0] == 'o' && is_alone &&
             !space_is_shared(as_pointer(thread->arguments[0])))
        ADVISE(it,
               "%s is not in shared memory, so after fork each process has its own copy of it. Put "
               "it in "
               "memory from mmap with MAP_SHARED, or from shmat.",
               subject);
    else if (file && file_reads(file) && resource_of(file)->kind == RESOURCE_PIPE)
        ADVISE(it, "A reader gets end of file only when every write end is closed, in every "
                   "process. Close each end that a process does not use.");
    else if (strcmp(thread->call->name, "pause") == 0 &&
             teller->tasks[teller->task_of[thread_number(thread)]].has_handled_signal)
        ADVISE(it, "The signal came before pause. Block it with sigprocmask, test the flag, and "
                   "wait with sigsuspend.");
    else if (teller->story->task_count == 1 && needs_another_program(thread, stuck))
        ADVISE(it, "It runs alone. If another program is meant to run beside it, name that one "
                   "too, as in --with=other.c.");
    else if (looks_like_server(teller, thread, stuck))
        ADVISE(it,
               "It looks like a server that waits for clients who have all gone. That is a real "
               "hang: tell it to "
               "stop, or else say that this is meant with --idle=%s.",
               stuck[thread_number(thread)] == STUCK_SPINNING ? spin_of(thread).function
                                                              : site_function(thread->site));
    else if (state->variable != NO_VARIABLE && teller->variables[state->variable].lost_signal)
        ADVISE(it,
               "A signal on %s came while nobody was waiting, and was lost. Keep the condition in "
               "a variable, "
               "and wait in a while loop only for as long as it is false.",
               subject);
}

static void list_only_the_circle(struct explanation *it)
{
    const struct story *const story = it->teller->story;
    size_t others = 0;

    for (size_t i = 0; i < story->task_count; i++)
        others += story->end.tasks[i].stuck && !it->has_part[i];
    if (others <= MOST_OTHERS)
        return;
    for (size_t i = 0; i < story->task_count; i++)
        story->end.tasks[i].stuck &= it->has_part[i];
    append(it->sentence, TEXT_SIZE, "; and %zu more tasks are stuck too", others);
}

void explain_deadlock(struct explanation *it, const uint8_t stuck[MAX_THREADS])
{
    const struct teller *const teller = it->teller;
    bool is_on_circle, has_only_locks = true;
    const struct thread *const chief = chief_of(stuck, &is_on_circle);
    const struct task_state *const state =
        &teller->story->end.tasks[teller->task_of[thread_number(chief)]];

    teller->story->ends_stuck = teller->story->deadlocked = true;
    if (!is_on_circle || awaited_thread(chief) == chief) {
        FOR_THREADS(thread)
            it->has_part[teller->task_of[thread_number(thread)]] |=
                thread == chief || stuck[thread_number(thread)] == STUCK_WAITING;
        append(it->sentence, TEXT_SIZE, "%s %s (%s), and no schedule ever lets it go on",
               teller_name(teller, thread_number(chief)), state->doing,
               location_label(&state->location));
        advise_on_wait(it, chief, state, stuck);
        return;
    }
    append(it->sentence, TEXT_SIZE, "there is a circular wait: %s",
           teller_name(teller, thread_number(chief)));
    for (const struct thread *each = chief; !it->has_part[teller->task_of[thread_number(each)]];
         each = awaited_thread(each)) {
        it->has_part[teller->task_of[thread_number(each)]] = true;
        has_only_locks &= each->call->arguments[0] == 'o' || each->call->arguments[0] == 'k';
        append(it->sentence, TEXT_SIZE, "%s waits for %s", each == chief ? "" : ", which",
               teller_name(teller, thread_number(awaited_thread(each))));
    }
    list_only_the_circle(it);
    if (has_only_locks)
        ADVISE(it, "Take the locks in the same order everywhere, and do not wait for one thing "
                   "while you hold what its giver needs.");
    else
        advise_on_wait(it, chief, state, stuck);
}
