#include "problems/check.h"

#include "base/child.h"
#include "base/interrupt.h"
#include "base/text.h"
#include "problems/search.h"
#include "problems/story.h"

#include <string.h>

static const enum answer answers[] = {[VERDICT_UNKNOWN] = ANSWER_UNKNOWN,
                                      [VERDICT_HOLDS] = ANSWER_HOLDS,
                                      [VERDICT_WITHIN_BOUND] = ANSWER_WITHIN_BOUND,
                                      [VERDICT_VIOLATED] = ANSWER_VIOLATED};

/* For following a witness while the problem draws each moment. */
struct recorder {
    const struct problem *problem;
    struct tally tally;
    struct story *story;
    bool for_page;
};

static void hear(void *context, const struct numbered_event *event, property_set broken)
{
    struct recorder *recorder = context;

    (void)broken;
    problem_observe(recorder->problem, &recorder->tally, event);
}

static void record(void *context, struct walk *walk)
{
    struct recorder *recorder = context;

    describe_steps(recorder->story, walk, SIZE_MAX);
    if (recorder->for_page)
        describe_for_page(recorder->story, walk, recorder->problem, &recorder->tally);
}

/* `property` is the one that the witness breaks, or NULL. */
static json_t *replay_of(const struct request *request, const struct witness *witness,
                         const struct property *property)
{
    struct workload workload = request->workload;
    const int rounds = problem_option(request->problem, "rounds");

    if (witness->rounds && rounds >= 0)
        workload.sizes[rounds] = witness->rounds;
    return request_replay(request, &workload,
                          property && !property->required ? property->name : NULL,
                          &witness->schedule);
}

struct story *check_tell(const struct request *request, const struct exploration *found,
                         const struct witness *witness, int property, bool for_page)
{
    static struct retelling retelling;
    struct walk *const walk = &retelling.walk;
    struct recorder recorder = {.problem = request->problem, .for_page = for_page};
    struct error error = {0};

    if (!problem_open_tally(request->problem, &recorder.tally, &found->workload, &walk->observer,
                            &error) ||
        !exploration_retell(found, &retelling, (struct listener){hear, &recorder}, &error))
        die_of(&error);

    struct story *story = recorder.story = describe_tasks(request, &walk->observer);
    walk->after_step = record;
    walk->after_step_context = &recorder;
    record(&recorder, walk);
    if (!walk_follow(walk, &witness->schedule, 1, &error) ||
        !walk_conclude(walk, witness->insight, &error))
        die_of(&error);
    describe_steps(story, walk, SIZE_MAX);
    story->end = describe_walk(&story->arena, walk);
    story->deadlocked = witness->insight.deadlocked;
    story->ends_stuck = witness->insight.deadlocked || witness->insight.at_rest;
    if (property >= 0)
        describe_starving(story, walk);
    story->replay =
        replay_of(request, witness, property < 0 ? NULL : &request->problem->properties[property]);
    if (property >= 0)
        story->sentence = arena_text(&story->arena, walk->observer.violations[property].sentence);
    walk_close(walk);
    tally_close(&recorder.tally);
    return story;
}

static void add_answers(struct report *report, const struct request *request,
                        const struct exploration *found, bool for_page)
{
    for (int i = 0; i < (int)report->property_count; i++) {
        struct property_report *property = &report->properties[i];

        if (!(found->in_play & PROPERTY_BIT(i)))
            continue;
        property->answer = answers[found->verdicts[i]];
        if (found->counterexamples[i].found)
            property->story = check_tell(request, found, &found->counterexamples[i], i, for_page);
    }
}

static void add_measure(struct sheet *sheet, const char *name, int value, bool complete)
{
    if (name && complete && value != UNBOUNDED)
        sheet_count(sheet, name, (uint64_t)value);
    else if (name)
        sheet_word(sheet, name, value == UNBOUNDED ? "unbounded" : "unknown");
}

static void add_worst_bypass(struct report *report, const struct request *request,
                             const struct exploration *found, bool for_page)
{
    report->search.worst_key = "worst-bypass";
    report->search.worst_measure = found->workload.most_bypass ? found->workload.most_bypass : "";
    if (!found->worst_bypass.found)
        return;

    struct story *story = check_tell(request, found, &found->worst_bypass, -1, for_page);
    const char *victim = story->tasks[found->bypassed].name;

    if (found->most_bypass == UNBOUNDED)
        story->sentence = arena_format(
            &story->arena,
            "%s has made itself known, and others can still enter before it any number of times",
            victim);
    else
        story->sentence = arena_format(
            &story->arena, "after its first shared write, %s sees %d %s by others before its own",
            victim, found->most_bypass, found->most_bypass == 1 ? "entry" : "entries");
    report->search.worst_case = story;
}

static const char *describe_limit(struct arena *arena, const struct exploration *found,
                                  long long max_states)
{
    switch (found->limit) {
    case LIMIT_STATES:
        return arena_format(
            arena, "the search stopped at --max-states=%lld: raise that, or make the sizes smaller",
            max_states);
    case LIMIT_MEMORY:
        return "the search stopped before memory ran out: make the sizes smaller, or bound "
               "--rounds";
    case LIMIT_SYSTEM:
        return arena_format(arena, "the search cannot end, because %s", found->runaway);
    case LIMIT_STOPPED:
        return arena_format(arena, "the search was stopped by %s", signal_name(interrupt_signal()));
    case LIMIT_FAILED:
        return "the search is long, and a required property is already broken: mend that first, or "
               "give --max-states to search further";
    default:
        return NULL;
    }
}

static void add_bounds(struct report *report, const struct exploration *found)
{
    char text[2 * SENTENCE_SIZE] = "";

    if (found->growing[0]) {
        report->search.round_bound = found->rounds;
        append(
            text, sizeof text,
            "%s keeps growing, so each process does only %d rounds (--rounds sets another bound)",
            found->growing, found->rounds);
        if (found->hides_starvation)
            append(text, sizeof text, ", which can hide starvation");
    }
    if (found->buffers_filled) {
        report->search.store_bound = found->rules.buffer;
        append(text, sizeof text,
               "%sno process holds back more than %d stores (--store-buffer sets another bound)",
               text[0] ? "; and " : "", found->rules.buffer);
    }
    report->search.bounds = text[0] ? arena_text(&report->arena, text) : NULL;
}

static void add_outcomes(struct report *report, const struct exploration *found)
{
    struct search_report *search = &report->search;

    search->outcome_count = found->outcome_count;
    search->outcomes = arena_allocate(&report->arena, found->outcome_count, sizeof(const char *));
    for (size_t i = 0; i < found->outcome_count; i++)
        search->outcomes[i] = arena_text(&report->arena, found->outcomes[i]);
}

static void fill_report(struct report *report, const struct request *request,
                        const struct check_settings *settings, const struct exploration *found)
{
    const bool complete = found->limit == LIMIT_NONE;

    describe_request(report, request);
    add_answers(report, request, found, settings->for_page);
    add_measure(&report->sheet, found->workload.most_inside, found->most_inside, complete);
    add_measure(&report->sheet, found->workload.most_bypass, found->most_bypass, complete);
    report->search.states = found->states;
    report->search.reductions = found->reductions;
    report->search.limit = describe_limit(&report->arena, found, settings->max_states);
    report->search.out_of_memory = found->limit == LIMIT_MEMORY;
    report->search.uses_conditions = found->uses_conditions;
    report->search.uses_queues = found->uses_queues;
    add_bounds(report, found);
    if (found->workload.judge.outcome)
        add_outcomes(report, found);
    if (settings->worst_bypass)
        add_worst_bypass(report, request, found, settings->for_page);
}

/* The search that decides one property alone. That is broken directly, or when another property
 * that holds without the extra moves fails with them. */
static bool search_apart(const struct request *usual, const struct check_settings *settings,
                         struct report *report, struct error *error)
{
    const int index = usual->problem->separate.property;
    struct property_report *const property = &report->properties[index];
    struct request request = *usual;
    struct exploration found = {0};
    struct error refusal = {0};
    property_set decisive = PROPERTY_BIT(index), others = 0;

    for (size_t i = 0; i < report->property_count; i++)
        if (report->properties[i].answer != ANSWER_VIOLATED)
            others |= PROPERTY_BIT(i) & usual->problem->properties[index].broken_with;
    request.sizes[usual->problem->separate.option] = 1;
    property->answer = ANSWER_UNKNOWN;
    if (!report->search.limit && request_plan(&request, true, &refusal) &&
        search_request(
            &found, &request,
            (struct explore_settings){.max_states = (uint64_t)settings->max_states,
                                      .max_memory = settings->max_memory,
                                      .unreduced = settings->unreduced ? REDUCTIONS_ALL : 0,
                                      .decisive = decisive | others,
                                      .expects_growth = true},
            &refusal)) {
        for (; others && !found.counterexamples[__builtin_ctz(decisive)].found;
             others &= others - 1)
            decisive = others & -others;

        const struct witness *witness = &found.counterexamples[__builtin_ctz(decisive)];
        property->answer = witness->found ? ANSWER_VIOLATED : answers[found.verdicts[index]];
        if (witness->found)
            property->story = check_tell(&request, &found, witness, index, settings->for_page);
    }
    exploration_free(&found);
    if (refusal.kind == ERROR_FAILED)
        *error = refusal;
    return refusal.kind != ERROR_FAILED;
}

/* Marks depend on every verdict at the ladder's sizes, so those are searched to the end. */
static bool is_beyond_ladder(const struct request *request)
{
    const struct problem *problem = request->problem;

    for (size_t option = 0; option < problem->rung_width; option++) {
        bool beyond = true;

        for (size_t rung = 0; rung < problem->rung_count; rung++)
            beyond &= request->workload.sizes[option] > problem->rungs[rung][option];
        if (beyond)
            return true;
    }
    return false;
}

bool check_size(struct request *request, const struct check_settings *settings,
                struct report *report, struct error *error)
{
    struct explore_settings limits = {.max_states = (uint64_t)settings->max_states,
                                      .max_memory = settings->max_memory,
                                      .unreduced = settings->unreduced ? REDUCTIONS_ALL : 0,
                                      .expects_growth = settings->expects_growth};
    const bool has_separate = request->problem->separate.option != 0;
    struct exploration found = {0};

    if (has_separate)
        request->sizes[request->problem->separate.option] = UNSET;

    bool ok = request_plan(request, true, error);

    limits.may_stop_early =
        ok && !settings->unreduced && !settings->max_states && is_beyond_ladder(request);
    ok = ok && search_request(&found, request, limits, error);
    if (ok)
        fill_report(report, request, settings, &found);
    exploration_free(&found);
    ok = ok && (!has_separate || search_apart(request, settings, report, error));
    report->verdict = report_verdict(report);
    return ok;
}
