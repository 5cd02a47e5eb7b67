#include "programs/search/sample.h"

#include "base/random.h"
#include "programs/kernel/learned.h"
#include "programs/search/conflicts.h"
#include "programs/search/transaction.h"

#include <string.h>

enum {
    SHORT_RUN = 2000, /* steps; every eighth run may be a long one */
    LEAST_RUN = 8,    /* transactions, however much work they are */
    LONG_RUN = 60000,
    REMEMBERED = 1 << 16,
};

static struct move moves[MAX_PROGRAM_MOVES];

void scheduler_begin(struct scheduler *scheduler, uint64_t seed)
{
    static const int stickiness[] = {90, 0, 50, 98};

    *scheduler =
        (struct scheduler){.random = seed, .stickiness = stickiness[seed % COUNT_OF(stickiness)]};
    for (size_t i = 0; i < MAX_THREADS; i++)
        scheduler->weights[i] =
            seed % 3 == 2 ? 1U << 3 * random_between(&scheduler->random, 0, 3) : 1;
}

struct move scheduler_pick(struct scheduler *scheduler, const struct move choices[], size_t count)
{
    const bool keeps_turn = random_between(&scheduler->random, 0, 99) < scheduler->stickiness;
    uint64_t total = 0;
    size_t chosen = 0;

    for (size_t i = 0; i < count; i++) {
        const bool is_usual = choices[i].kind == MOVE_STEP && choices[i].choice < CHOICE_TIMEOUT;
        const uint64_t weight = (uint64_t)scheduler->weights[choices[i].worker]
                                << (!is_usual                                              ? 0
                                    : keeps_turn && choices[i].worker == scheduler->latest ? 30
                                                                                           : 3);

        total += weight;
        chosen = random_next(&scheduler->random) % total < weight ? i : chosen;
    }
    scheduler->latest = choices[chosen].worker;
    return choices[chosen];
}

bool moves_are_none(const struct move choices[], size_t count)
{
    while (count > 0 && choices[count - 1].kind == MOVE_SPURIOUS)
        count--;
    return count == 0;
}

/* `latest` has each thread's latest footprint, plus 1. */
static void look_for_conflicts(uint32_t latest[MAX_THREADS], int thread, uint32_t footprint,
                               uint64_t compared[REMEMBERED])
{
    for (int other = 0; other < kernel->thread_count; other++) {
        const uint64_t pair = (uint64_t)latest[other] << 32 | footprint;
        uint64_t *const place = &compared[pair * UINT64_C(0x9e3779b97f4a7c15) >> 48];

        if (other == thread || !latest[other] || *place == pair)
            continue;
        if (conflicts_between(footprint_get(latest[other] - 1), footprint_get(footprint)))
            *place = pair;
        else
            latest[other] = 0;
    }
    latest[thread] = footprint + 1;
}

static void judge_end(struct findings *findings, const struct schedule *schedule)
{
    static const struct activities none;
    struct finding *const deadlock = &findings->of[NO_DEADLOCK];
    uint8_t stuck[MAX_THREADS];
    const enum outcome outcome = stuck_judge(findings, &none, stuck);

    findings->has_ended |= outcome == OUTCOME_ENDED;
    if (outcome == OUTCOME_DEADLOCK && finding_is_wanted(deadlock, false)) {
        finding_set(findings, deadlock, schedule, false);
        memcpy(deadlock->stuck, stuck, sizeof stuck);
    }
    if (outcome != OUTCOME_HALTED && output_is_new(findings, outcome != OUTCOME_DEADLOCK))
        output_add(findings, schedule, outcome != OUTCOME_DEADLOCK, false);
}

/* For the second half of the run, some thread has not moved, or nothing has changed. */
static void suspect_hang(struct findings *findings, const struct schedule *schedule,
                         const size_t moved_at[MAX_THREADS], size_t changed_at)
{
    struct schedule start = {.moves = schedule->moves,
                             .count = changed_at < schedule->count / 2 ? changed_at : 0};

    FOR_THREADS(thread) {
        const size_t at = moved_at[thread_number(thread)];

        if (thread->life == LIFE_RUNNING && !(thread->call->flags & CALL_OUTLASTS) &&
            at < schedule->count / 2 && at > start.count)
            start.count = at;
    }
    if (start.count > 0)
        finding_set(findings, &findings->suspected_hang, &start, false);
}

/* Once it has learned something, its schedule means something else, and is no evidence. */
static void run_one(struct findings *findings, struct schedule *schedule, uint64_t last_work,
                    uint64_t compared[REMEMBERED])
{
    const uint64_t known = learned_count;
    const size_t length = findings->samples % 8 == 7 ? LONG_RUN : SHORT_RUN;
    uint32_t latest[MAX_THREADS] = {0};
    size_t moved_at[MAX_THREADS] = {0}, changed_at = 0;
    struct scheduler scheduler;
    struct transaction transaction = {.random = &scheduler.random, .schedule = schedule};

    scheduler_begin(&scheduler, findings->samples++);
    schedule->count = 0;
    for (size_t made = 0;
         schedule->count < length && (made < LEAST_RUN || machine_work() < last_work) &&
         !findings_are_due(findings);
         made++) {
        const size_t count = transaction_moves(findings, moves);

        if (moves_are_none(moves, count)) {
            if (learned_count == known)
                judge_end(findings, schedule);
            return;
        }

        const struct move move = scheduler_pick(&scheduler, moves, count);
        transaction_make(findings, move, &transaction);
        for (size_t i = 0; transaction.broken && learned_count == known && i < PROGRAM_PROPERTIES;
             i++)
            if ((transaction.broken >> i & 1) && finding_is_wanted(&findings->of[i], false))
                finding_set(findings, &findings->of[i], schedule, false);
        look_for_conflicts(latest, move.worker, transaction.footprint, compared);
        moved_at[move.worker] = schedule->count;
        changed_at = transaction.flags & STEP_CHANGES ? schedule->count : changed_at;
    }
    if (learned_count == known && schedule->count >= length)
        suspect_hang(findings, schedule, moved_at, changed_at);
}

void sample(struct findings *findings, memory_version first, uint64_t count, uint64_t work)
{
    static uint64_t compared[REMEMBERED];
    const uint64_t last_work = machine_work() + work, last_sample = findings->samples + count;
    struct schedule schedule = {0};

    memset(compared, 0, sizeof compared);
    while (findings->samples < last_sample && machine_work() < last_work &&
           !findings_are_due(findings)) {
        state_load(first);
        run_one(findings, &schedule, last_work + work, compared);
    }
    conflicts_with_handlers();
    schedule_free(&schedule);
}

void sample_activities(struct findings *findings, struct activities *activities)
{
    struct scheduler scheduler;
    struct transaction transaction = {.random = &scheduler.random};

    scheduler_begin(&scheduler, 1);
    for (size_t i = 0, count;
         i < LONG_RUN && !moves_are_none(moves, count = transaction_moves(findings, moves)); i++) {
        const struct move move = scheduler_pick(&scheduler, moves, count);

        transaction_make(findings, move, &transaction);
        activities->of[move.worker].moves = true;
        activities->of[move.worker].flags |= transaction.flags;
    }
    for (size_t i = 0; i < MAX_THREADS; i++)
        if (kernel->threads[i].life != LIFE_RUNNING)
            activities->of[i] = (struct activity_of_thread){.moves = true};
}
