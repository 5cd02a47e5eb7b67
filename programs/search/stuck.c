#include "programs/search/stuck.h"

#include "programs/code/lines.h"
#include "programs/machine/naming.h"

#include <string.h>

/* `while (!ready) puts("waiting");` prints, and yet only waits. With a signal handler it is more
 * likely `while (running)`, which Ctrl-C is meant to end. */
static bool polls_aloud(const struct thread *thread, const struct activity_of_thread *activity)
{
    const struct location where = site_location(activity->read_at);
    const char *const code = location_code(&where), *const loop = seek_identifier(code, "while");

    return !(activity->flags & (STEP_CHANGES | STEP_SYNCHRONISES | STEP_DRAWS)) &&
           !process_of(thread)->caught && *loop &&
           !strchr("1tT", loop[strlen("while") + strspn(loop + strlen("while"), " (")]);
}

/* A thread that goes round by itself is doing its work if it prints, or changes something, or only
 * passes through locks. But if other schedules let it end, then a silent loop is a wait whatever it
 * changes, as when a lock's entry protocol lowers and raises a flag. */
static enum stuck how_stuck(const struct findings *findings, const struct thread *thread,
                            const struct activity_of_thread *activity)
{
    const unsigned flags = activity->flags;

    if (!activity->moves)
        return thread->call->flags & CALL_OUTLASTS ? STUCK_OUTLASTING : STUCK_WAITING;
    if (activity->never_waits && polls_aloud(thread, activity))
        return STUCK_SPINNING;
    if (!activity->never_waits || (flags & (STEP_PRINTS | STEP_DRAWS | STEP_ENDS_THREAD)))
        return STUCK_NOT;
    if (!(flags & (STEP_TESTS | STEP_CHANGES | STEP_SYNCHRONISES)))
        return STUCK_OUTLASTING;
    return (flags & STEP_TESTS) &&
                   (!(flags & STEP_CHANGES) || findings->ends[thread_number(thread)])
               ? STUCK_SPINNING
               : STUCK_NOT;
}

enum outcome stuck_judge(const struct findings *findings, const struct activities *activities,
                         uint8_t stuck[MAX_THREADS])
{
    bool any[STUCK_IDLE + 1] = {[STUCK_NOT] = activities->has_alarms};

    for (size_t i = 0; i < MAX_THREADS; i++)
        stuck[i] = STUCK_NOT;
    if (kernel->is_halted)
        return OUTCOME_HALTED;
    FOR_THREADS(thread) {
        uint8_t *const how = &stuck[thread_number(thread)];

        if (thread->life != LIFE_RUNNING)
            continue;
        *how = (uint8_t)how_stuck(findings, thread, &activities->of[thread_number(thread)]);
        if (*how != STUCK_NOT && thread_is_listed(thread, findings->program->idle))
            *how = STUCK_IDLE;
        any[*how] = true;
    }
    if (any[STUCK_WAITING] || any[STUCK_SPINNING] ||
        (any[STUCK_OUTLASTING] && !any[STUCK_NOT] && !any[STUCK_IDLE]))
        return OUTCOME_DEADLOCK;
    return any[STUCK_NOT] ? OUTCOME_GOES_ON : any[STUCK_IDLE] ? OUTCOME_AT_REST : OUTCOME_ENDED;
}
