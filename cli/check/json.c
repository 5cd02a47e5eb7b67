/* A check as JSON. */
#include "cli/check/check.h"
#include "views/steps.h"
#include "views/stuck.h"

static json_t *witness_json(const struct check *check, const struct witness *witness, int property)
{
    static struct retelling retelling;
    struct walk *const walk = &retelling.walk;
    json_t *replay = check_replay(check, witness, property);
    char sentence[SENTENCE_SIZE];

    check_retell(check, witness, &retelling);
    check_explain(check, walk, property, sentence);

    json_t *json = json_pack("{s:o, s:o, s:o}", "steps", steps_json(walk), "explanation",
                             json_text(sentence), "replay", json_texts(replay));
    if (witness->schedule.loops)
        json_put(json, "loop-start", json_integer((json_int_t)witness->schedule.loop_start));
    if (witness->insight.deadlocked || witness->insight.at_rest) {
        const struct moment moment = walk_moment(walk);

        json_put(json, "stuck", stuck_json(&moment));
    }
    walk_close(walk);
    json_decref(replay);
    return json;
}

static void add_limits(const struct check *check, json_t *json)
{
    char text[2 * SENTENCE_SIZE];

    check_describe_limit(check, text);
    if (text[0])
        json_put(json, "limit", json_text(text));
    check_describe_bounds(check, text);
    if (!text[0])
        return;

    json_t *bounds = json_pack("{s:o}", "why", json_text(text));
    if (check->found.growing[0])
        json_put(bounds, "rounds", json_integer(FALLBACK_ROUNDS));
    if (check->found.buffers_filled)
        json_put(bounds, "store-buffer", json_integer(check->found.rules.buffer));
    json_put(json, "bounds", bounds);
}

json_t *check_json(const struct check *check)
{
    const struct exploration *found = &check->found;
    json_t *json = request_json(&check->request);
    json_t *properties = json_object(), *counterexamples = json_object();

    for (int i = 0; i < (int)found->workload.property_count; i++) {
        const char *name = found->workload.properties[i].name;

        if (!(found->in_play & PROPERTY_BIT(i)))
            continue;
        json_put(properties, name, json_string(verdict_name(found->verdicts[i])));
        if (found->counterexamples[i].found)
            json_put(counterexamples, name, witness_json(check, &found->counterexamples[i], i));
    }
    json_put(json, "verdict", json_string(status_name(check->status)));
    json_put(json, "states", json_integer((json_int_t)found->states));
    json_put(json, "properties", properties);
    json_put(json, "measures", check_measures(check));
    add_limits(check, json);
    if (found->workload.judge.outcome) {
        json_t *outcomes = json_array();

        for (size_t i = 0; i < found->outcome_count; i++)
            json_add(outcomes, json_text(found->outcomes[i]));
        json_put(json, "outcomes", outcomes);
    }
    json_put(json, "counterexamples", counterexamples);
    if (check->worst_bypass && found->worst_bypass.found)
        json_put(json, "worst-bypass", witness_json(check, &found->worst_bypass, -1));
    return json;
}
