#include "programs/run.h"

#include "base/interrupt.h"
#include "base/random.h"
#include "programs/follow.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/learned.h"
#include "programs/machine/machine.h"
#include "programs/real/relay.h"
#include "programs/search/explore.h"
#include "programs/search/sample.h"
#include "programs/story/explain.h"
#include "programs/story/snapshot.h"

#include <stdlib.h>
#include <string.h>

enum {
    LAPS = 3,
    STEPS_PER_TICK = 500,   /* then time passes, even though someone could move */
    FIRST_LOOK = 4096,      /* for a hang among threads that can move */
    LONGEST_REPLAY = 20000, /* that is offered as a command */
};

static void give_answers(struct findings *findings, enum outcome outcome, struct report *report)
{
    const bool is_over = outcome != OUTCOME_GOES_ON && outcome != OUTCOME_HALTED;

    for (size_t i = 0; i < report->property_count; i++) {
        struct property_report *const property = &report->properties[i];
        const bool needs_the_end =
            i == NO_DEADLOCK || i == NO_LIVELOCK || i == CLEAN_EXIT || i == OUTPUT_ACCEPTED;

        property->answer = findings->of[i].is_found ? ANSWER_VIOLATED
                           : needs_the_end && (!is_over || outcome == OUTCOME_DEADLOCK)
                               ? ANSWER_UNKNOWN
                           : is_over ? ANSWER_HOLDS
                                     : ANSWER_WITHIN_BOUND;
        if (!findings->of[i].is_found)
            continue;
        property->story =
            explain(findings->program, report, (enum program_property)i, &findings->of[i], NULL);
        property->story->times = 1;
        json_decref(property->story->replay);
        property->story->replay = NULL;
    }
    report->verdict = report_verdict(report) == STATUS_VIOLATED ? STATUS_VIOLATED : STATUS_OK;
    report->run.cut_short = !is_over;
}

static void tell_run(struct findings *findings, const struct schedule *schedule,
                     enum outcome outcome, struct report *report)
{
    struct teller *const teller =
        tell_schedule(findings->program, schedule, findings->program->is_stepped);

    snapshots_finish(teller, outcome == OUTCOME_DEADLOCK ? findings->of[NO_DEADLOCK].stuck : NULL);
    report->run.story = teller_close(teller);
    report->run.story->ends_stuck = report->run.story->deadlocked = outcome == OUTCOME_DEADLOCK;
    report->run.story->options = json_incref(report->heading.options);
    report->run.story->replay =
        schedule->count <= LONGEST_REPLAY ? replay_arguments(findings->program, schedule) : NULL;
    report->run.stepped = true;
    report->run.settings = report->run.settings ? report->run.settings : "";
    sheet_count(&report->sheet, "steps", schedule->count);
    if (findings->limit)
        report->run.ending = findings->limit;
    else if (outcome == OUTCOME_HALTED)
        report->run.ending = "what happens after that misuse is undefined, so the run ends there";
    else if (outcome == OUTCOME_AT_REST)
        report->run.ending = "only idle servers are left, so the lab has stopped them";
}

static struct findings begin_findings(const struct program *program, struct error *error)
{
    return (struct findings){.program = program,
                             .deadline = INT64_MAX,
                             .search_work = 2 * WORK_OF_A_SECOND,
                             .error = error};
}

static enum outcome judge(struct findings *findings, const struct schedule *schedule,
                          struct report *report)
{
    const enum outcome outcome = follow_judge(findings, schedule);

    if (findings->error->kind == ERROR_NONE) {
        give_answers(findings, outcome, report);
        tell_run(findings, schedule, outcome, report);
    }
    return outcome;
}

bool program_report_steps(const struct program *program, const struct schedule *schedule,
                          uint64_t work, struct report *report, struct error *error)
{
    struct findings findings = begin_findings(program, error);

    for (size_t i = 0; i < report->property_count; i++) {
        story_free(report->properties[i].story);
        report->properties[i].story = NULL;
    }
    story_free(report->run.story);
    report->run = (struct run_report){0};
    report->sheet.measure_count = 0;
    findings.search_work = work;
    judge(&findings, schedule, report);
    findings_free(&findings);
    return error->kind == ERROR_NONE;
}

static void follow_for_real(const struct findings *findings, const struct schedule *schedule,
                            enum outcome outcome, struct report *report)
{
    const size_t lap = schedule->loops ? schedule->count - schedule->loop_start : 0;
    const int laps = findings->of[NO_LIVELOCK].is_found ? LAPS : 1;
    bool ok = true;

    machine_start_schedule(schedule);
    if (!relay_start(findings->error))
        return;
    for (size_t i = 0; ok && i < schedule->count + (size_t)(laps - 1) * lap; i++)
        ok = relay_step(schedule->moves[i < schedule->count
                                            ? i
                                            : schedule->loop_start + (i - schedule->count) % lap]);
    if (ok && outcome == OUTCOME_DEADLOCK)
        relay_confirm(findings->of[NO_DEADLOCK].stuck);
    relay_stop(report);
    report->run.laps = lap > 0 ? laps : 0;
    if (laps > 1)
        report->run.laps_showed = "The real processes went round the loop three times. It leads "
                                  "back to the state that it starts from.";
}

/* A few random schedules in the model show which accesses must be steps, and which semaphores are
 * no locks. */
static void learn_by_sampling(const struct program *program)
{
    struct program quiet = *program;
    struct error ignored = {0}; /* the run may not come there */
    struct findings findings = begin_findings(&quiet, &ignored);

    quiet.expect = quiet.judge = NULL;
    learn_stop((struct schedule_stop){.kind = STOP_BUFFERED});
    machine_start();

    const memory_version first = state_save();
    for (uint64_t known = learned_count - 1, last_work = machine_work() + WORK_OF_A_SECOND / 4;
         known != learned_count && machine_work() < last_work;) {
        known = learned_count;
        sample(&findings, first, 20, WORK_OF_A_SECOND / 50);
    }
    step.refusal = (struct error){0};
    findings_free(&findings);
}

static void replay(const struct program *program, const char *text, struct report *report,
                   struct error *error)
{
    struct findings findings = begin_findings(program, error);
    struct schedule schedule;

    if (schedule_parse_program(&schedule, text, error)) {
        const enum outcome outcome = judge(&findings, &schedule, report);

        if (error->kind == ERROR_NONE)
            follow_for_real(&findings, &schedule, outcome, report);
    }
    schedule_free(&schedule);
    findings_free(&findings);
}

/* Returns false if the deadline, or a signal, came first. */
static bool sleep_for(int64_t delay, int64_t deadline)
{
    const int64_t end = delay < deadline - clock_now() ? clock_now() + delay : deadline;

    for (int64_t left; (left = end - clock_now()) > 0 && !interrupt_signal();)
        clock_sleep(left < 50 * MILLISECOND ? left : 50 * MILLISECOND);
    return clock_now() < deadline && !interrupt_signal();
}

static enum outcome run_freely(struct findings *findings, const struct program_run *run,
                               struct schedule *schedule, uint8_t stuck[MAX_THREADS])
{
    static struct move moves[MAX_PROGRAM_MOVES];
    const int64_t deadline = clock_now() + program_time(findings->program);
    struct scheduler scheduler;
    size_t next_look = FIRST_LOOK, count;

    scheduler_begin(&scheduler, run->seed);
    while (!moves_are_none(moves, count = machine_moves(moves, schedule->count % STEPS_PER_TICK ==
                                                                   STEPS_PER_TICK - 1))) {
        struct move move = move_delay(moves[count - 1]) > 0
                               ? moves[count - 1]
                               : scheduler_pick(&scheduler, moves, count);

        if (kernel->threads[move.worker].call == &call_rand && move.choice == CHOICE_VALUE)
            move.value = random_between(&scheduler.random, 0, RAND_MAX);
        if (!sleep_for(move_delay(move), deadline) ||
            !schedule_add(schedule, move, findings->error))
            return OUTCOME_GOES_ON;
        listener.printed = run->print;

        const bool ok = relay_step(move);
        listener.printed = NULL;
        if (!ok)
            return OUTCOME_GOES_ON;
        if (schedule->count == next_look && (next_look *= 4) &&
            follow_judge_state(findings, schedule, stuck) == OUTCOME_DEADLOCK)
            return OUTCOME_DEADLOCK;
    }
    return follow_judge_state(findings, schedule, stuck);
}

static void run_ordinarily(const struct program *program, const struct program_run *run,
                           struct report *report, struct error *error)
{
    struct findings findings = begin_findings(program, error);
    struct schedule schedule = {0};
    uint8_t stuck[MAX_THREADS];

    findings.search_work = WORK_OF_A_SECOND / 10;
    learned_save_stops(&schedule);
    machine_start_schedule(&schedule);
    if (relay_start(error)) {
        const enum outcome outcome = run_freely(&findings, run, &schedule, stuck);

        if (outcome == OUTCOME_DEADLOCK)
            relay_confirm(stuck);
        relay_stop(report);
        if (error->kind == ERROR_NONE && !interrupt_signal())
            judge(&findings, &schedule, report);
        if (outcome == OUTCOME_GOES_ON && !findings.of[NO_DEADLOCK].is_found)
            report->run.ending = "the program had not ended when the time was up, so the lab has "
                                 "stopped it; --timeout gives it longer";
        if (report->run.ending && report->verdict == STATUS_OK && outcome != OUTCOME_AT_REST)
            report->verdict = STATUS_INCONCLUSIVE;
    }
    schedule_free(&schedule);
    findings_free(&findings);
}

bool program_run(const struct program *program, const struct program_run *run,
                 struct report *report, struct error *error)
{
    struct program timed = *program;

    timed.trusts_sleep |= !run->schedule; /* so the sleeps of an ordinary run take their time */
    if (!program_load(&timed, report, error))
        return false;

    const int64_t start = clock_now();
    learn_by_sampling(&timed);
    if (!program->trusts_sleep)
        (void)json_object_del(report->heading.options, "trust-sleep"); /* if it is there */
    if (run->schedule) {
        replay(&timed, run->schedule, report, error);
    } else {
        report->run.seed = run->seed;
        report->run.settings =
            arena_format(&report->arena, " --seed=%llu", (unsigned long long)run->seed);
        report->run.check = program_arguments(program, NULL);
        run_ordinarily(&timed, run, report, error);
    }
    report->duration = clock_now() - start;
    return error->kind == ERROR_NONE && !interrupt_signal();
}
