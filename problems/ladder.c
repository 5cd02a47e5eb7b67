#include "problems/ladder.h"

#include "base/clock.h"
#include "base/interrupt.h"

#include <string.h>

enum {
    RUNG_STATES = 250000, /* for every rung but that of the default sizes */
    FEWEST_STATES = 250,  /* of a search for what comes before a refusal */
    MAX_RUNGS = 16,
};

struct rung {
    struct request request;
    struct report report;
    const char *missed; /* why it is not covered, or NULL */
    bool too_large;
    bool one_round; /* it stands in for a rung with too many states */
};

struct ladder {
    struct rung rungs[MAX_RUNGS]; /* smallest first */
    size_t count;
    struct rung *usual; /* the default sizes, which must be searched to the end */
};

static bool climbs(const struct request *request)
{
    for (size_t i = 0; i < request->problem->option_count; i++)
        if (request->sizes[i] != UNSET)
            return false;
    return request->problem->rung_count > 0;
}

/* Sizes that a solution's own range has made equal are one rung. */
static struct rung *add_rung(struct ladder *ladder, const struct request *request,
                             const int sizes[MAX_SIZES])
{
    struct rung *rung = ladder->rungs;
    const size_t size = request->problem->rung_width * sizeof *sizes;

    while (rung < ladder->rungs + ladder->count &&
           (memcmp(rung->request.sizes, sizes, size) != 0 ||
            rung->request.rules.spurious != request->rules.spurious))
        rung++;
    if (rung == ladder->rungs + ladder->count) {
        ladder->count++;
        *rung = (struct rung){.request = *request};
        memcpy(rung->request.sizes, sizes, size);
    }
    return rung;
}

static void build(struct ladder *ladder, const struct request *request)
{
    const struct problem *problem = request->problem;

    ladder->count = 0;
    for (size_t i = 0; i < problem->rung_count; i++) {
        int sizes[MAX_SIZES];

        memcpy(sizes, problem->rungs[i], sizeof sizes);
        problem_clamp(problem, request->workload.solution, sizes);
        (void)add_rung(ladder, request, sizes);
    }
    ladder->usual = add_rung(ladder, request, request->workload.sizes);
}

/* For a search that covers less than its rung: it can show a fault, and nothing else. What cannot
 * happen in one round may still happen in more. */
static void keep_only_faults(struct rung *rung)
{
    struct report *report = &rung->report;

    for (size_t i = 0; i < report->property_count; i++)
        if (report->properties[i].answer != ANSWER_VIOLATED ||
            (rung->one_round && rung->request.problem->properties[i].kind == PROPERTY_POSSIBLE))
            report->properties[i].answer = ANSWER_NONE;
    if (report->verdict == STATUS_VIOLATED)
        report->verdict = report_verdict(report);
}

/* A refusal ends a search with no report. Shorter searches find the faults that came before it. */
static void look_before_refusal(struct rung *rung, struct check_settings settings,
                                struct error *refusal)
{
    const long long most = settings.max_states;

    for (settings.max_states = FEWEST_STATES;
         settings.max_states < most && refusal->kind == ERROR_NONE; settings.max_states *= 4) {
        struct report found = {0};

        if (check_size(&rung->request, &settings, &found, refusal) &&
            found.verdict == STATUS_VIOLATED) {
            report_free(&rung->report);
            rung->report = found;
            rung->report.search.limit = "a longer search refuses the file: give these sizes and "
                                        "options to see why";
            keep_only_faults(rung);
            return;
        }
        report_free(&found);
    }
}

/* What went wrong on the way up spoils no verdict, but a fault that was found there counts. */
static bool climb(struct rung *rung, struct check_settings settings, struct error *error)
{
    struct error trouble = {0};

    if (settings.max_states == 0 || settings.max_states > RUNG_STATES)
        settings.max_states = RUNG_STATES;
    if (check_size(&rung->request, &settings, &rung->report, &trouble)) {
        rung->too_large = rung->report.search.limit && !interrupt_signal();
        if (rung->too_large) {
            rung->missed = "too many states";
            keep_only_faults(rung);
        }
    } else if (trouble.kind == ERROR_INVALID) {
        rung->missed = "the file is refused";
        rung->report.verdict = STATUS_INVALID;
        trouble = (struct error){0};
        look_before_refusal(rung, settings, &trouble);
    }
    if (trouble.kind == ERROR_FAILED)
        *error = trouble;
    return trouble.kind != ERROR_FAILED;
}

/* A rung with too many states may still be searched for one round each, which shows most slips,
 * such as a wake-up that only one of two sleepers gets. */
static bool climb_one_round(struct ladder *ladder, struct rung *large,
                            struct check_settings settings, struct error *error)
{
    const int rounds = problem_option(large->request.problem, "rounds");

    if (rounds < 0 || !large->too_large)
        return true;

    struct rung *const rung = &ladder->rungs[ladder->count++];

    *rung = (struct rung){.request = large->request, .one_round = true};
    rung->request.sizes[rounds] = 1;
    if (!climb(rung, settings, error))
        return false;
    if (!rung->missed && !rung->report.search.limit) {
        large->missed = "too many states beyond one round";
        keep_only_faults(rung);
    }
    return true;
}

/* "3", or "(2,1,4)"; and then any option that the ladder has added. */
static void name_rung(const struct ladder *ladder, const struct rung *rung, char text[],
                      size_t size)
{
    const size_t width = rung->request.problem->rung_width;

    for (size_t i = 0; i < width; i++)
        append(text, size, "%s%d", i ? "," : width > 1 ? "(" : "", rung->request.sizes[i]);
    append(text, size, "%s%s", width > 1 ? ")" : "",
           rung->request.rules.spurious == ladder->usual->request.rules.spurious
               ? ""
               : " with --spurious");
    if (rung->one_round)
        append(text, size, " for one round");
}

/* Whether the first rung that fails is the first with three processes, and two were tried. */
static bool is_for_two(const struct ladder *ladder, const struct rung *failing)
{
    return strcmp(failing->request.problem->options[0].name, "procs") == 0 &&
           !failing->request.require && failing->report.verdict == STATUS_VIOLATED &&
           failing->request.sizes[0] == 3 && ladder->usual->request.sizes[0] == 2 &&
           ladder->usual->report.verdict == STATUS_OK;
}

static const char *describe_coverage(const struct ladder *ladder, struct rung *shown)
{
    const struct problem *problem = shown->request.problem;
    const struct rung *const end = ladder->rungs + ladder->count;
    const char *joint = " = ";
    char text[4 * SENTENCE_SIZE] = "";

    for (size_t i = 0; i < problem->rung_width; i++)
        append(text, sizeof text, "%s%s", i ? ", " : "", problem->options[i].name);
    for (const struct rung *rung = ladder->rungs; rung < end; rung++) {
        if (rung->missed || rung->report.search.limit)
            continue;
        append(text, sizeof text, "%s", joint);
        name_rung(ladder, rung, text, sizeof text);
        joint = ", ";
    }
    if (joint[0] != ',')
        append(text, sizeof text, " = none");
    for (const struct rung *rung = ladder->rungs; rung < end; rung++) {
        if (!rung->missed)
            continue;
        append(text, sizeof text, "; not ");
        name_rung(ladder, rung, text, sizeof text);
        append(text, sizeof text, " (%s)", rung->missed);
    }
    if (is_for_two(ladder, shown))
        append(text, sizeof text,
               ". It fails only with 3 processes: if it is meant for two, add .sizes = "
               "\"procs=2\" to its descriptor");
    return arena_text(&shown->report.arena, text);
}

static json_t *rungs_json(const struct ladder *ladder)
{
    json_t *all = json_array();

    for (const struct rung *rung = ladder->rungs; rung < ladder->rungs + ladder->count; rung++) {
        struct workload asked = {0};

        memcpy(asked.sizes, rung->request.sizes, sizeof asked.sizes);
        json_add(all,
                 json_pack("{s:o, s:s, s:b}", "options",
                           rung->report.heading.options ? json_incref(rung->report.heading.options)
                                                        : request_options(&rung->request, &asked),
                           "verdict", status_name(rung->report.verdict), "covered",
                           !rung->missed && !rung->report.search.limit));
    }
    return all;
}

/* A bound or a limit of another rung explains the answers too. */
static void take_notes(const struct ladder *ladder, struct report *report, const struct rung *rung)
{
    const struct search_report *from = &rung->report.search;
    struct search_report *into = &report->search;
    char name[64] = "";

    name_rung(ladder, rung, name, sizeof name);
    into->reductions |= from->reductions;
    if (!into->bounds && from->bounds && !rung->missed) {
        into->bounds = arena_format(&report->arena, "at size %s, %s", name, from->bounds);
        into->round_bound = from->round_bound;
        into->store_bound = from->store_bound;
    }
    if (!into->limit && from->limit && !rung->missed) {
        into->limit = arena_format(&report->arena, "at size %s, %s", name, from->limit);
        into->out_of_memory = from->out_of_memory;
    }
}

/* The report is that of the first rung that fails, or else of the default sizes, with each
 * property's worst answer and the story of the smallest rung that has it. */
static void combine(struct ladder *ladder, struct report *report)
{
    struct rung *const end = ladder->rungs + ladder->count, *shown = ladder->rungs;
    struct property_report answers[MAX_PROPERTIES] = {0};
    struct report worst = {.properties = answers,
                           .property_count = ladder->usual->report.property_count};

    while (shown < end && shown->report.verdict != STATUS_VIOLATED)
        shown++;
    shown = shown < end ? shown : ladder->usual;
    shown->report.search.coverage = describe_coverage(ladder, shown);
    shown->report.search.rungs = rungs_json(ladder);
    for (struct rung *rung = ladder->rungs; rung < end; rung++) {
        if (rung->report.properties)
            report_merge(&worst, &rung->report);
        take_notes(ladder, &shown->report, rung);
    }
    *report = shown->report;
    shown->report = (struct report){0};
    for (size_t i = 0; i < report->property_count; i++) {
        story_free(report->properties[i].story);
        report->properties[i].answer = answers[i].answer;
        report->properties[i].story = answers[i].story;
    }
    report->verdict = report_verdict(report);
}

static bool has_failed(const struct ladder *ladder)
{
    for (size_t i = 0; i < ladder->count; i++)
        if (ladder->rungs[i].report.verdict == STATUS_VIOLATED)
            return true;
    return false;
}

static bool check_rungs(struct ladder *ladder, struct check_settings settings, struct error *error)
{
    struct rung *const usual = ladder->usual;

    if (!check_size(&usual->request, &settings, &usual->report, error))
        return false;
    settings.expects_growth = usual->report.search.round_bound != 0;
    if (usual->report.search.uses_conditions) {
        struct request spurious = usual->request;

        spurious.rules.spurious = true;
        (void)add_rung(ladder, &spurious, spurious.sizes);
    }
    for (struct rung *rung = ladder->rungs; rung < ladder->rungs + ladder->count; rung++)
        if (rung != usual && !climb(rung, settings, error))
            return false;
    for (size_t i = 0, count = ladder->count; i < count && !has_failed(ladder); i++)
        if (!climb_one_round(ladder, &ladder->rungs[i], settings, error))
            return false;
    return true;
}

/* A property that was asked for by name, and that nothing was judged against, must not pass. */
static bool refuse_unjudged(const struct request *request, struct report *report,
                            struct error *error)
{
    for (size_t i = 0; request->require && i < report->property_count; i++) {
        const struct property *property = &request->problem->properties[i];

        if (!report->properties[i].required || report->properties[i].answer != ANSWER_NONE)
            continue;
        if (report->search.limit) /* it may not have got as far as the event that is needed */
            report->verdict = report->verdict == STATUS_OK ? STATUS_INCONCLUSIVE : report->verdict;
        else if (property->needs &&
                 (climbs(request) || !(request->workload.inapplicable & PROPERTY_BIT(i))))
            return error_invalid(error,
                                 "%s is required, but the solution never marks its %s, so there is "
                                 "nothing to judge: mark it, or take %s out of --require",
                                 property->name, property->needs, property->name);
        else
            return error_invalid(error,
                                 "%s cannot be judged at these sizes: make them larger, or take it "
                                 "out of --require",
                                 property->name);
    }
    return true;
}

json_t *ladder_coverage(const struct request *request)
{
    static struct ladder ladder;

    if (!climbs(request))
        return NULL;
    build(&ladder, request);

    json_t *text = json_text(describe_coverage(&ladder, ladder.usual));
    report_free(&ladder.usual->report);
    return text;
}

bool ladder_check(struct request *request, const struct check_settings *settings,
                  struct report *report, struct error *error)
{
    static struct ladder ladder;
    bool ok = request_plan(request, true, error);
    const int64_t started = clock_now();

    if (ok && !climbs(request)) {
        ok = check_size(request, settings, report, error);
    } else if (ok) {
        build(&ladder, request);
        ok = check_rungs(&ladder, *settings, error);
        if (ok)
            combine(&ladder, report);
        for (size_t i = 0; i < ladder.count; i++)
            report_free(&ladder.rungs[i].report);
    }
    report->duration = clock_now() - started;
    return ok && refuse_unjudged(request, report, error);
}
