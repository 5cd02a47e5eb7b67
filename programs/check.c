#include "programs/check.h"

#include "base/clock.h"
#include "base/text.h"
#include "programs/code/instructions.h"
#include "programs/code/lines.h"
#include "programs/kernel/random.h"
#include "programs/machine/machine.h"
#include "programs/search/explore.h"
#include "programs/search/races.h"
#include "programs/search/shorten.h"
#include "programs/story/explain.h"

#include <stdlib.h>
#include <string.h>

static const char *describe_limit(struct report *report, const struct findings *findings,
                                  enum ending ending)
{
    static const char smaller[] =
        "Make it smaller: two or three tasks and one or two rounds show most faults, and a "
        "counter that only grows gives an endless loop endless states";
    const char *const why = findings->limit           ? findings->limit
                            : ending == ENDING_STATES ? "the search came to --max-states"
                            : ending == ENDING_MEMORY ? "the search ran out of memory"
                            : ending == ENDING_TIME   ? "the time ran out (--timeout gives more)"
                                                      : NULL;

    if (!why)
        return "a required property is broken, so the search stopped early. Give --timeout to make "
               "it go on";
    return arena_format(
        &report->arena,
        "%s. The schedules with the fewest steps were tried, and %s random ones. %s", why,
        grouped(findings->samples), smaller);
}

static void search_with(enum number_rule rule, struct findings *findings,
                        struct exploration *exploration)
{
    number_rule = rule;
    explore_program(findings, exploration);
    number_rule = NUMBERS_FIXED;
}

/* The first search had the first rule. Once the answer stands, more numbers get a while too. */
static const char *try_more_numbers(struct findings *findings, struct report *report,
                                    struct exploration *exploration)
{
    static const int numbers[] = {TRIED_NUMBERS};
    const char *const four = arena_format(&report->arena, "%d, %d, %d and %d", numbers[0],
                                          numbers[1], numbers[2], numbers[3]);
    const char *tried = arena_format(
        &report->arena, "rand gave each task the same number every time, in one search each of %s",
        four);
    struct exploration wider = {.most_work = 2 * WORK_OF_A_SECOND, .report = report};

    for (int rule = NUMBERS_FIXED + 1; rule <= NUMBERS_LAST_FIXED && findings->is_complete; rule++)
        search_with((enum number_rule)rule, findings, exploration);

    /* A loop that draws until it gets a new number never ends with a fixed one. */
    const bool needs_sequence = findings->is_complete && findings->has_ended && !findings->can_end;
    if (needs_sequence) {
        search_with(NUMBERS_IN_SEQUENCE, findings, exploration);
        tried = "rand gave each task one fixed sequence of numbers";
    }

    const uint64_t states = findings->states;
    if (findings->is_complete) {
        search_with(NUMBERS_ALL, findings, &wider);
        findings->is_complete = !findings->limit;
        findings->states = wider.ending == ENDING_NONE ? findings->states : states;
        if (wider.ending == ENDING_NONE && !needs_sequence)
            tried = arena_format(&report->arena, "each call of rand gave each of %s", four);
    }
    return arena_format(&report->arena, "%s; the random schedules had any numbers", tried);
}

static void describe_bounds(struct findings *findings, struct report *report,
                            struct exploration *exploration)
{
    const char *const numbers =
        findings->flags & STEP_DRAWS ? try_more_numbers(findings, report, exploration) : NULL;
    const char *const clock =
        findings->flags & STEP_READS_CLOCK
            ? "the clock started at 2024-01-01, and moved only by sleeps and by a tick at each look"
            : NULL;

    report->search.bounds = numbers && clock
                                ? arena_format(&report->arena, "%s; %s", numbers, clock)
                            : numbers ? numbers
                                      : clock;
}

/* The properties that break only because a sleep, a time-out or an alarm may end at any moment. */
static uint32_t needs_hasty_time(const struct findings *found, const struct report *report)
{
    struct error ignored = {0};
    struct program program = *found->program;
    struct findings trusting = {
        .program = &program, .deadline = found->deadline + SECOND, .error = &ignored};
    uint32_t broken = 0;

    if (world.trusts_sleep || !(found->flags & (STEP_SLEEPS | STEP_TIMES_OUT)) ||
        !findings_break_required(found, report))
        return 0;
    program.progress = NULL;
    world.trusts_sleep = true;
    explore_program(&trusting, &(struct exploration){.most_work = WORK_OF_A_SECOND / 5});
    world.trusts_sleep = false;
    for (size_t i = 0; i < PROGRAM_PROPERTIES; i++)
        broken |= (uint32_t)(trusting.is_complete && !trusting.of[i].is_found) << i;
    findings_free(&trusting);
    return broken;
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void list_outputs(struct findings *findings, struct search_report *search)
{
    json_t *by_text = json_object(), *replay;
    const char *text,
        **texts = arena_allocate(&findings->arena, findings->outputs.count, sizeof *texts);
    size_t count = 0;

    for (uint32_t i = 0; i < findings->outputs.count; i++) {
        char *const bytes = must_format("%.*s", (int)intern_size(&findings->outputs, i) - 1,
                                        (const char *)intern_get(&findings->outputs, i));
        json_t *const valid = json_text(bytes), *const arguments = replay_arguments(
                                                    findings->program,
                                                    &findings->output_schedules[i]);

        json_put(by_text, json_string_value(valid), json_texts(arguments));
        json_decref(arguments);
        json_decref(valid);
        free(bytes);
    }
    json_object_foreach(by_text, text, replay)
        texts[count++] = text;
    qsort(texts, count, sizeof *texts, compare_texts);
    search->outputs = json_array();
    search->output_replays = json_array();
    for (size_t i = 0; i < count; i++) {
        json_add(search->outputs, json_string(texts[i]));
        json_add(search->output_replays, json_incref(json_object_get(by_text, texts[i])));
    }
    json_decref(by_text);
}

static void add_note(struct report *report, const char *note)
{
    if (!report->search.notes)
        report->search.notes = json_array();
    json_add(report->search.notes, json_text(note));
}

static void note_unknown_names(struct report *report, const char *option, const char *list)
{
    for (size_t length; list && *list; list += length + (list[length] == ',')) {
        const char *const name =
            arena_format(&report->arena, "%.*s", (int)(length = strcspn(list, ",")), list);
        bool is_known = false;

        for (size_t i = 0; i < world.image_count; i++)
            for (size_t k = 0; k < world.images[i]->file_count; k++)
                is_known |= strstr(world.images[i]->files[k].text, name) != NULL;
        if (!is_known && !strpbrk(name, "[.>"))
            add_note(report, arena_format(&report->arena,
                                          "%s names %s, which is nowhere in the program's C files",
                                          option, name));
    }
}

static void note_hidden_deadlock(struct report *report, const struct findings *findings)
{
    const struct location where = site_location(findings->stuck_at_exit);

    if (where.line && !findings->of[NO_DEADLOCK].is_found)
        add_note(report, arena_format(&report->arena,
                                      "the threads can be stuck by the time that the program "
                                      "exits: one waits at %s for a lock whose "
                                      "holder waits too. The exit ends them, so that counts as no "
                                      "deadlock. Join them to get its story",
                                      where.label));
}

static void give_answers(struct findings *findings, struct report *report)
{
    static const char hasty[] =
        "This needs a sleep, a time-out or an alarm to end early, or another task to be very slow. "
        "A sleep is no synchronisation, but --trust-sleep assumes that it is long enough.";
    static const char racy[] =
        "The program also has a data race, which may be the cause: mend that first.";
    const uint32_t is_hasty = needs_hasty_time(findings, report);

    for (size_t i = 0; i < report->property_count; i++) {
        struct property_report *const property = &report->properties[i];

        property->answer = findings->of[i].is_found ? ANSWER_VIOLATED
                           : !findings->is_complete ? ANSWER_UNKNOWN
                           : report->search.bounds  ? ANSWER_WITHIN_BOUND
                                                    : ANSWER_HOLDS;
        if (findings->of[i].is_found && !findings->of[i].is_shortest && i != OUTPUT_ACCEPTED)
            shorten(findings, (enum program_property)i);
        if (findings->of[i].is_found)
            property->story =
                explain(findings->program, report, (enum program_property)i, &findings->of[i],
                        is_hasty >> i & 1                                         ? hasty
                        : i < NO_DATA_RACE && findings->of[NO_DATA_RACE].is_found ? racy
                                                                                  : NULL);
    }
    report->verdict = report_verdict(report);
}

bool program_check(const struct program *program, struct report *report, struct error *error)
{
    struct findings findings = {.program = program, .error = error};
    struct exploration exploration = {.report = report};

    if (!program_load(program, report, error))
        return false;

    const int64_t start = clock_now();
    const uint64_t steps = machine_steps;
    findings.deadline = start + program_time(program);

    explore_program(&findings, &exploration);
    if (error->kind == ERROR_NONE)
        describe_bounds(&findings, report, &exploration);
    if (error->kind == ERROR_NONE) {
        report->duration = clock_now() - start;
        sheet_count(&report->sheet, "steps-tried", machine_steps - steps);
        report->search.states = findings.states;
        report->search.reductions =
            program->is_unreduced
                ? 0
                : REDUCTION_PARTIAL_ORDER | (can_decode ? REDUCTION_DEAD_VARIABLES : 0U);
        report->search.limit =
            findings.is_complete ? NULL : describe_limit(report, &findings, exploration.ending);
        report->search.out_of_memory = exploration.ending == ENDING_MEMORY;
        report->search.races = races_seen();
        if (program->lists_outputs)
            list_outputs(&findings, &report->search);
        note_hidden_deadlock(report, &findings);
        note_unknown_names(report, "--atomic", program->atomic);
        note_unknown_names(report, "--idle", program->idle);
        if (program->atomic)
            add_note(report, "a real processor may reorder plain accesses, so the variables in "
                             "--atomic need _Atomic or fences");
        if (findings.is_complete && findings.goes_on && !findings.can_end)
            add_note(report, "the program never ends");
        give_answers(&findings, report);
    }
    findings_free(&findings);
    return error->kind == ERROR_NONE;
}
