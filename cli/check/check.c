#include "cli/check/check.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

void check_offer_limits(struct check *check, struct options *options)
{
    options_add(options,
                (struct option_row){"max-states", "N",
                                    "where to give up (default: before memory runs out)",
                                    .big = &check->max_states, .least = 1, .most = LLONG_MAX});
}

/* A property that was asked for by name, and that nothing was judged against, must not pass. */
static bool refuse_unjudged(const struct check *check, struct error *error)
{
    const property_set missing = check->request.required & ~check->found.in_play;

    if (!check->request.require || !missing || check->found.limit != LIMIT_NONE)
        return true;

    const struct property *property = &check->request.problem->properties[__builtin_ctz(missing)];
    if (property->needs)
        return error_invalid(
            error,
            "%s is required, but the solution never marks its %s, so there is nothing to "
            "judge: mark it, or take %s out of --require",
            property->name, property->needs, property->name);
    return error_invalid(
        error, "%s cannot be judged at these sizes: make them larger, or take it out of --require",
        property->name);
}

static enum status status_of(const struct check *check)
{
    enum status status = STATUS_OK;

    for (size_t i = 0; i < check->request.problem->property_count; i++) {
        if (!(check->request.required & ~check->found.workload.inapplicable & PROPERTY_BIT(i)))
            continue;
        if (check->found.verdicts[i] == VERDICT_VIOLATED)
            return STATUS_VIOLATED;
        if (check->found.verdicts[i] == VERDICT_UNKNOWN)
            status = STATUS_INCONCLUSIVE;
    }
    return status;
}

bool check_perform(struct check *check, struct error *error)
{
    if (!request_plan(&check->request, true, error))
        return false;

    const int64_t started = clock_now();
    const struct explore_settings settings = {.max_states = (uint64_t)check->max_states,
                                              .max_memory = check->max_memory};
    if (!search_request(&check->found, &check->request, settings, error) ||
        !refuse_unjudged(check, error))
        return false;
    check->duration = clock_now() - started;
    check->status = status_of(check);
    return true;
}

void check_free(struct check *check)
{
    exploration_free(&check->found);
}

const char *verdict_name(enum verdict verdict)
{
    static const char *const names[] = {"unknown", "holds", "holds-within-bound", "violated"};

    return names[verdict];
}

void check_follow(const struct witness *witness, struct retelling *retelling)
{
    struct error error = {0};

    if (!walk_follow(&retelling->walk, &witness->schedule, 1, &error) ||
        !walk_conclude(&retelling->walk, witness->insight, &error))
        die_of(&error);
}

void check_retell(const struct check *check, const struct witness *witness,
                  struct retelling *retelling)
{
    struct error error = {0};

    if (!exploration_retell(&check->found, retelling, (struct listener){0}, &error))
        die_of(&error);
    check_follow(witness, retelling);
}

void check_explain(const struct check *check, const struct walk *walk, int property,
                   char text[SENTENCE_SIZE])
{
    const struct exploration *found = &check->found;

    text[0] = '\0';
    if (property >= 0)
        append(text, SENTENCE_SIZE, "%s", walk->observer.violations[property].sentence);
    else if (found->most_bypass == UNBOUNDED)
        append(text, SENTENCE_SIZE,
               "%s has made itself known, and others can still enter before it any number of times",
               worker_name(walk->workload, found->bypassed));
    else
        append(text, SENTENCE_SIZE,
               "after its first shared write, %s sees %d %s by others before its own",
               worker_name(walk->workload, found->bypassed), found->most_bypass,
               found->most_bypass == 1 ? "entry" : "entries");
}

json_t *check_replay(const struct check *check, const struct witness *witness, int property)
{
    const struct problem *problem = check->request.problem;
    struct workload workload = check->request.workload;
    struct error error = {0};
    char *schedule = schedule_format(&witness->schedule, &error);

    if (!schedule)
        die_of(&error);
    for (size_t i = 0; i < problem->option_count && check->found.growing[0]; i++)
        if (strcmp(problem->options[i].name, "rounds") == 0)
            workload.sizes[i] = FALLBACK_ROUNDS;

    json_t *arguments = request_arguments(&check->request, &workload);
    if (property >= 0 && !problem->properties[property].required)
        json_add(arguments, json_sprintf("--require=%s", problem->properties[property].name));
    json_add(arguments, json_sprintf("--schedule=%s", schedule));
    free(schedule);
    return arguments;
}

void check_describe_limit(const struct check *check, char text[2 * SENTENCE_SIZE])
{
    const size_t size = 2 * (size_t)SENTENCE_SIZE;

    text[0] = '\0';
    switch (check->found.limit) {
    case LIMIT_STATES:
        append(text, size,
               "the search stopped at --max-states=%lld: raise that, or make the sizes smaller",
               check->max_states);
        break;
    case LIMIT_MEMORY:
        append(
            text, size,
            "the search stopped before memory ran out: make the sizes smaller, or bound --rounds");
        break;
    case LIMIT_RUNAWAY:
        append(text, size, "the search cannot end, because %s", check->found.runaway);
        break;
    case LIMIT_STOPPED:
        append(text, size, "the search was stopped by %s", signal_name(interrupt_signal()));
        break;
    default:
        break;
    }
}

void check_describe_bounds(const struct check *check, char text[2 * SENTENCE_SIZE])
{
    const size_t size = 2 * (size_t)SENTENCE_SIZE;

    text[0] = '\0';
    if (check->found.growing[0])
        append(
            text, size,
            "%s keeps growing, so each process does only %d rounds (--rounds sets another bound)",
            check->found.growing, FALLBACK_ROUNDS);
    if (check->found.buffers_filled)
        append(text, size,
               "%sno process holds back more than %d stores (--store-buffer sets another bound)",
               text[0] ? "; and " : "", check->found.rules.buffer);
}

json_t *check_measures(const struct check *check)
{
    const struct exploration *found = &check->found;
    const bool complete = found->limit == LIMIT_NONE;
    json_t *measures = json_object();

    if (found->workload.most_inside)
        json_put(measures, found->workload.most_inside,
                 complete ? json_integer(found->most_inside) : json_string("unknown"));
    if (found->workload.most_bypass)
        json_put(measures, found->workload.most_bypass,
                 found->most_bypass == UNBOUNDED ? json_string("unbounded")
                 : complete                      ? json_integer(found->most_bypass)
                                                 : json_string("unknown"));
    return measures;
}
