/* A check as text: the verdicts, and a story for each broken property. */
#include "base/text.h"
#include "base/clock.h"
#include "base/shell.h"
#include "cli/check/check.h"
#include "views/steps.h"
#include "views/stuck.h"

enum {
    NAME_WIDTH = 24,
};

static void say_verdicts(const struct check *check)
{
    static const enum style styles[] = {STYLE_WARN, STYLE_GOOD, STYLE_GOOD, STYLE_BAD};
    const struct exploration *found = &check->found;
    json_t *measures = check_measures(check), *value;
    const bool bounded = found->growing[0] || found->buffers_filled;
    const char *name;

    for (size_t i = 0; i < found->workload.property_count; i++) {
        if (!(found->in_play & PROPERTY_BIT(i)))
            continue;
        say("  ");
        say_padded(STYLE_PLAIN, NAME_WIDTH, found->workload.properties[i].name);
        say_in(styles[found->verdicts[i]], "%s", verdict_name(found->verdicts[i]));
        if (!(check->request.required & PROPERTY_BIT(i)))
            say_in(STYLE_DIM, " (not required)");
        say("\n");
    }
    json_object_foreach(measures, name, value) {
        say("  ");
        say_padded(STYLE_PLAIN, NAME_WIDTH, name);
        if (json_is_string(value))
            say("%s\n", json_string_value(value));
        else
            say("%lld%s\n", json_integer_value(value), bounded ? " within the bound" : "");
    }
    json_decref(measures);

    if (found->outcome_count > 0)
        say("\n%s:\n",
            found->limit == LIMIT_NONE ? "Every possible outcome" : "Outcomes found so far");
    for (size_t i = 0; i < found->outcome_count; i++)
        say("  %s\n", found->outcomes[i]);
}

static void say_heading(const struct check *check, const struct schedule *schedule, int property)
{
    const size_t lead_in = schedule->loops ? schedule->loop_start : schedule->count;

    say("\n");
    if (property >= 0)
        say_in(STYLE_BAD, "%s is violated", check->found.workload.properties[property].name);
    else
        say_in(STYLE_BOLD, "The worst case for %s", check->found.workload.most_bypass);
    say(", in %zu %s", lead_in, lead_in == 1 ? "step" : "steps");
    if (schedule->count > lead_in)
        say(" and a loop of %zu", schedule->count - lead_in);
    say(":\n\n");
}

/* Whether two witnesses lead to the same state by the same steps, and say no more than that. */
static bool tell_the_same(const struct witness *a, const struct witness *b)
{
    const struct schedule *one = &a->schedule, *other = &b->schedule;
    const bool both_stuck = a->insight.deadlocked && b->insight.deadlocked;
    const size_t length = both_stuck && one->loops ? one->loop_start : one->count;

    if (length != (both_stuck && other->loops ? other->loop_start : other->count) ||
        (!both_stuck && one->loops != other->loops))
        return false;
    for (size_t i = 0; i < length; i++)
        if (!moves_equal(&one->moves[i], &other->moves[i]))
            return false;
    return true;
}

static const char *told_before(const struct exploration *found, int property)
{
    for (int i = 0; i < property; i++)
        if (found->counterexamples[i].found &&
            tell_the_same(&found->counterexamples[i], &found->counterexamples[property]))
            return found->workload.properties[i].name;
    return NULL;
}

static void say_witness(const struct check *check, const struct witness *witness, int property)
{
    static struct retelling retelling;
    struct walk *const walk = &retelling.walk;
    const char *const earlier = told_before(&check->found, property);
    json_t *replay = check_replay(check, witness, property);
    char sentence[SENTENCE_SIZE];

    check_retell(check, witness, &retelling);
    check_explain(check, walk, property, sentence);
    if (earlier) {
        say_in(STYLE_BAD, "\n%s is violated", check->found.workload.properties[property].name);
        say(", by the same steps as %s.\n", earlier);
    } else {
        const struct moment moment = walk_moment(walk);

        say_heading(check, &witness->schedule, property);
        steps_say(walk);
        say("\n");
        if (witness->insight.deadlocked || witness->insight.at_rest)
            stuck_say(&moment);
    }
    say_sentence(sentence);
    say("To see it on real processes:\n");
    say_command(NULL, replay);
    walk_close(walk);
    json_decref(replay);
}

static void say_note(const char *lead, const char *note)
{
    char text[3 * SENTENCE_SIZE] = "";

    if (!note[0])
        return;
    append(text, sizeof text, "%s: %s.", lead, note);
    say("\n");
    say_wrapped(STYLE_WARN, 0, text);
}

/* A property that asks for something to be possible is broken by no one schedule. */
static void say_impossible(const struct property *property)
{
    char sentence[SENTENCE_SIZE] = "";

    say_in(STYLE_BAD, "\n%s is violated", property->name);
    say(", by all the schedules together, so there are no steps to show.\n");
    append(sentence, sizeof sentence, "it asks that %s, and none does", property->summary);
    say_sentence(sentence);
}

void check_say(const struct check *check)
{
    const struct exploration *found = &check->found;
    char note[2 * SENTENCE_SIZE];

    request_say(&check->request);
    say("\n%s: %s states in %.2f s.\n\n",
        found->limit == LIMIT_NONE ? "Tried every schedule" : "Tried some schedules",
        grouped(found->states), (double)check->duration / SECOND);
    say_verdicts(check);
    check_describe_bounds(check, note);
    say_note("Bounded", note);
    check_describe_limit(check, note);
    say_note("Cut short", note);

    for (int i = 0; i < (int)found->workload.property_count && !check->request.quiet; i++) {
        if (!(found->in_play & PROPERTY_BIT(i)))
            continue;
        if (found->counterexamples[i].found)
            say_witness(check, &found->counterexamples[i], i);
        else if (found->verdicts[i] == VERDICT_VIOLATED)
            say_impossible(&found->workload.properties[i]);
    }
    if (check->worst_bypass && found->worst_bypass.found)
        say_witness(check, &found->worst_bypass, -1);
    else if (check->worst_bypass)
        say("\nThere is no bypass to show.\n");
    status_say(check->status);
}
