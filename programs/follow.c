#include "programs/follow.h"

#include "programs/kernel/learned.h"
#include "programs/machine/access.h"
#include "programs/machine/action.h"
#include "programs/machine/machine.h"
#include "programs/search/explore.h"
#include "programs/search/races.h"
#include "programs/search/sample.h"

#include <string.h>

enum {
    MOST_LAPS = 8 /* until the state comes back */
};

static struct move moves[MAX_PROGRAM_MOVES];

/* What a search says, apart from its faults. */
static struct findings explore_aside(const struct findings *findings, memory_version first,
                                     uint64_t work)
{
    struct program program = *findings->program;
    struct error ignored = {0}; /* what is refused further on is no concern of this schedule */
    struct findings aside = {.program = &program,
                             .deadline = INT64_MAX,
                             .error = &ignored,
                             .can_end = findings->can_end};

    program.expect = program.judge = NULL;
    program.lists_outputs = false;
    program.progress = NULL;
    memcpy(aside.ends, findings->ends, sizeof aside.ends);
    explore_program(&aside, &(struct exploration){.first = first, .most_work = work});
    step.refusal = (struct error){0};
    findings_free(&aside);
    aside.program = NULL;
    aside.error = NULL;
    return aside;
}

enum outcome follow_judge_state(struct findings *findings, const struct schedule *schedule,
                                uint8_t stuck[MAX_THREADS])
{
    static const struct activities none;
    bool is_stuck_now = false;

    if (moves_are_none(moves, machine_moves(moves, true)))
        return stuck_judge(findings, &none, stuck);

    const memory_version state = state_save();
    const struct findings after = explore_aside(findings, state, findings->search_work);

    state_load(state);
    learned_fix_stops(schedule);
    loops_watch(false);
    findings->can_print = after.can_print;
    findings->must_deadlock = after.must_deadlock;
    findings->can_end |= after.can_end;
    memcpy(stuck, after.of[NO_DEADLOCK].stuck, MAX_THREADS);
    for (size_t i = 0; i < MAX_THREADS; i++) {
        if (kernel->threads[i].life != LIFE_RUNNING ||
            (stuck[i] == STUCK_WAITING && next_action(&kernel->threads[i]) != ACTION_NONE))
            stuck[i] = STUCK_NOT;
        is_stuck_now |= stuck[i] != STUCK_NOT;
    }
    return after.must_deadlock && is_stuck_now ? OUTCOME_DEADLOCK : OUTCOME_GOES_ON;
}

/* What one time round a loop shows. */
struct lap {
    bool is_able[2 * MAX_THREADS], moves[2 * MAX_THREADS]; /* threads, and their alarms */
    bool is_lucky, prints;
};

static size_t actor_of(struct move move)
{
    return 2 * (size_t)move.worker + (move.choice == CHOICE_ALARM);
}

static bool make_move(struct findings *findings, const struct schedule *schedule, size_t i,
                      struct lap *lap)
{
    const struct move move = schedule->moves[i];
    const struct schedule so_far = {.moves = schedule->moves, .count = i + 1};

    if (!machine_allows(move, true))
        return error_invalid(
            findings->error,
            "--schedule: move %zu, '%s', is not possible. A schedule fits only the file, the "
            "options and the compiler that it was made with",
            i + 1, move_text(&move));
    for (size_t k = lap ? machine_moves(moves, false) : 0; k-- > 0;)
        lap->is_able[actor_of(moves[k])] |= moves[k].kind == MOVE_STEP;
    machine_step(move);
    if (step.refusal.kind != ERROR_NONE)
        return *findings->error = step.refusal, false;
    findings->limit = step.limit ? step.limit : findings->limit;
    if (lap) {
        lap->moves[actor_of(move)] = true;
        lap->is_lucky |= move.kind != MOVE_STEP || (step.flags & (STEP_TIMES_OUT | STEP_DRAWS));
        lap->prints |= (step.flags & STEP_PRINTS) != 0;
    }

    const uint32_t broken =
        step.broken | (race_partner(&kernel->threads[move.worker]) ? 1U << NO_DATA_RACE : 0);
    for (size_t property = 0; property < PROGRAM_PROPERTIES; property++)
        if ((broken >> property & 1) && !findings->of[property].is_found)
            finding_set(findings, &findings->of[property], &so_far, true);
    return true;
}

/* Returns whether the schedule ends in a loop that is fair, and comes back to the same state. */
static bool make_moves(struct findings *findings, const struct schedule *schedule, struct lap *lap)
{
    const size_t lead_in = schedule->loops ? schedule->loop_start : schedule->count;
    bool comes_back = false;

    machine_start_schedule(schedule);
    for (size_t i = 0; i < lead_in; i++)
        if (!make_move(findings, schedule, i, NULL))
            return false;
    for (int laps = 0; lead_in < schedule->count && laps < MOST_LAPS && !comes_back; laps++) {
        const memory_version before = state_save();

        *lap = (struct lap){0};
        for (size_t i = lead_in; i < schedule->count; i++)
            if (!make_move(findings, schedule, i, lap))
                return false;
        comes_back = state_save() == before;
    }
    for (size_t i = 0; i < COUNT_OF(lap->moves); i++)
        comes_back &= lap->moves[i] || !lap->is_able[i];
    return comes_back && !lap->is_lucky;
}

enum outcome follow_judge(struct findings *findings, const struct schedule *schedule)
{
    struct finding *const deadlock = &findings->of[NO_DEADLOCK];
    struct lap lap = {0};
    const bool loops = make_moves(findings, schedule, &lap);

    if (findings->error->kind != ERROR_NONE)
        return OUTCOME_HALTED;

    /* A schedule that stops at a fault was probably made to show that, so a short search will do.
     */
    if (!loops && (step.broken || findings->of[NO_DATA_RACE].schedule.count == schedule->count))
        findings->search_work /= 10;

    enum outcome outcome = follow_judge_state(findings, schedule, deadlock->stuck);
    if (outcome == OUTCOME_GOES_ON && !findings->can_end) {
        /* Whether a loop is a fault depends on what else the program could have done. */
        const struct findings all = explore_aside(findings, 0, findings->search_work);

        findings->can_end = all.can_end;
        memcpy(findings->ends, all.ends, sizeof all.ends);
        make_moves(findings, schedule, &lap);
        outcome = follow_judge_state(findings, schedule, deadlock->stuck);
    }
    if (outcome == OUTCOME_DEADLOCK)
        finding_set(findings, deadlock, schedule, true);
    else if (loops && !findings->must_deadlock &&
             (findings->can_end || (!lap.prints && findings->can_print)))
        finding_set(findings, &findings->of[NO_LIVELOCK], schedule, true);
    if ((outcome == OUTCOME_ENDED || outcome == OUTCOME_AT_REST) && output_is_new(findings, true))
        output_add(findings, schedule, true, true);
    return outcome;
}
