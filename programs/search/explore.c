#include "programs/search/explore.h"

#include "base/memory-limit.h"
#include "programs/kernel/learned.h"
#include "programs/machine/access.h"
#include "programs/machine/machine.h"
#include "programs/search/conflicts.h"
#include "programs/search/liveness.h"
#include "programs/search/sample.h"

#include <string.h>

enum {
    FIRST_SAMPLES = 100,
    FIRST_SAMPLE_WORK = WORK_OF_A_SECOND / 50,
    SAMPLE_SHARE = 4,  /* sampling gets one part of the work for so many of the search's */
    REVIEW_GROWTH = 4, /* the graph is judged each time that it has grown so many times */
    WORK_AFTER_FAULT = WORK_OF_A_SECOND * 3 / 4,
};

struct explorer {
    struct findings *findings;
    struct exploration *exploration;
    uint64_t first_work, last_work;
    uint64_t sampled_at; /* the machine_work when sampling last had its turn */
    uint32_t next_review;
    bool is_nearly_done; /* few of the states that it has found are still to be expanded */
};

/* Everything that the graph shows so far. False if something was learned, so that it is void. */
static bool review(struct program_search *it)
{
    struct findings *const findings = it->findings;

    if (learned_count != it->learned_count || findings->error->kind != ERROR_NONE)
        return false;
    for (size_t i = 0; i < PROGRAM_PROPERTIES; i++) {
        if ((it->broken >> i & 1) && finding_is_wanted(&findings->of[i], true)) {
            struct schedule schedule = program_search_way_to(it, it->breaches[i].state);

            program_search_add_move(it, it->breaches[i].state, it->breaches[i].nth, &schedule);
            finding_set(findings, &findings->of[i], &schedule, true);
            schedule_free(&schedule);
        }
    }
    if (conflicts_in_graph(&it->search.graph, it->footprints, findings->error) &&
        learned_count == it->learned_count)
        liveness_judge(it);
    return learned_count == it->learned_count && findings->error->kind == ERROR_NONE;
}

static bool never_goes_on(struct program_search *it)
{
    (void)it;
    return false;
}

/* A clock that ticks on, or a spin loop, keeps a random schedule from ever coming to an end. A
 * small search from where it got stuck tells whether that is a deadlock. */
static void confirm_hang(struct findings *findings, memory_version first)
{
    struct schedule *const schedule = &findings->suspected_hang.schedule;
    const struct program program = {.idle = findings->program->idle,
                                    .atomic = findings->program->atomic};
    struct findings aside = {
        .program = &program, .deadline = findings->deadline, .error = findings->error};
    struct program_search it = {.findings = &aside, .may_go_on = never_goes_on};
    const struct finding *const found = &aside.of[NO_DEADLOCK];
    const uint64_t known = learned_count;

    state_load(first);
    loops_watch(false); /* a loop that became a step now would put the moves out of step */
    for (size_t i = 0; i < schedule->count; i++) {
        if (!machine_allows(schedule->moves[i], true))
            return;
        machine_step(schedule->moves[i]);
    }
    it.first = state_save();
    it.last_work = machine_work() + FIRST_SAMPLE_WORK / 4;
    program_search_run(&it, SIZE_MAX);
    if (review(&it) && found->is_found && learned_count == known) {
        for (size_t i = 0; i < found->schedule.count; i++)
            (void)schedule_add(schedule, found->schedule.moves[i],
                               findings->error); /* the error stops it all */
        finding_set(findings, &findings->of[NO_DEADLOCK], schedule, false);
        memcpy(findings->of[NO_DEADLOCK].stuck, found->stuck, sizeof found->stuck);
    }
    program_search_close(&it);
    findings_free(&aside);
}

static void sample_and_confirm(struct findings *findings, memory_version first, uint64_t count,
                               uint64_t work)
{
    const uint64_t known = learned_count;

    findings->suspected_hang.is_found = false;
    sample(findings, first, count, work);
    if (findings->suspected_hang.is_found && !findings->of[NO_DEADLOCK].is_found &&
        learned_count == known)
        confirm_hang(findings, first);
}

/* Once the verdict is known, or cannot be `ok`, the rest is not worth a long wait. */
static uint64_t last_work(const struct explorer *explorer)
{
    const struct findings *const findings = explorer->findings;
    const struct report *const report = explorer->exploration->report;
    const uint64_t early = explorer->first_work + (findings->limit            ? 2
                                                   : explorer->is_nearly_done ? 5
                                                                              : 1) *
                                                      (uint64_t)WORK_AFTER_FAULT;
    const bool is_settled = findings->limit || (report && !findings->program->lists_outputs &&
                                                findings->program->timeout == 0 &&
                                                findings_break_required(findings, report));

    return is_settled && early < explorer->last_work ? early : explorer->last_work;
}

static bool may_go_on(struct program_search *it)
{
    struct explorer *const explorer = it->context;
    const uint64_t share = (machine_work() - explorer->sampled_at) / SAMPLE_SHARE;

    if (it->search.graph.expanded >= explorer->next_review ||
        (it->broken && !explorer->findings->of[__builtin_ctz(it->broken)].is_found)) {
        explorer->next_review = it->search.graph.expanded * REVIEW_GROWTH;
        if (!review(it))
            return false;
    }
    if (share >= FIRST_SAMPLE_WORK) {
        sample_and_confirm(explorer->findings, it->first, UINT32_MAX, share);
        explorer->sampled_at = machine_work();
    }
    explorer->is_nearly_done =
        it->search.graph.count - it->search.graph.expanded < it->search.graph.count / 4;
    it->last_work = last_work(explorer);
    return learned_count == it->learned_count;
}

static enum ending ending_of(const struct program_search *it)
{
    return program_search_is_whole(it)        ? ENDING_NONE
           : it->search.limit == LIMIT_STATES ? ENDING_STATES
           : it->search.limit == LIMIT_MEMORY ? ENDING_MEMORY
           : findings_are_due(it->findings)   ? ENDING_TIME
                                              : ENDING_WORK;
}

/* Returns false if it has to start again. */
static bool search_once(struct explorer *explorer, size_t max_memory)
{
    struct findings *const findings = explorer->findings;
    struct program_search it = {.findings = findings,
                                .first = explorer->exploration->first,
                                .may_go_on = may_go_on,
                                .context = explorer};

    footprints_reset();
    if (!it.first) {
        machine_start();
        it.first = state_save();
    }
    for (uint64_t known = learned_count - 1;
         known != learned_count && machine_work() < last_work(explorer);) {
        known = learned_count;
        sample_and_confirm(findings, it.first, FIRST_SAMPLES, FIRST_SAMPLE_WORK);
    }
    explorer->sampled_at = machine_work();
    explorer->next_review = 0;
    it.last_work = last_work(explorer);
    program_search_run(&it, max_memory);

    const bool stands = review(&it);
    findings->states = it.search.graph.count;
    explorer->exploration->ending = stands                       ? ending_of(&it)
                                    : findings_are_due(findings) ? ENDING_TIME
                                                                 : ENDING_WORK;
    program_search_close(&it);
    return stands;
}

void explore_program(struct findings *findings, struct exploration *exploration)
{
    const size_t max_memory =
        findings->program->max_memory ? findings->program->max_memory : memory_limit();
    struct explorer explorer = {
        findings, exploration, .first_work = machine_work(),
        .last_work = exploration->most_work ? machine_work() + exploration->most_work : UINT64_MAX};

    learned_resume();
    while (!search_once(&explorer, max_memory) && !findings_are_due(findings) &&
           machine_work() < last_work(&explorer))
        continue;
    findings->is_complete = exploration->ending == ENDING_NONE && !findings->limit;
}
