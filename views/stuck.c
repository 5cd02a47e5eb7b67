#include "views/stuck.h"

#include "base/text.h"

#include <string.h>

enum {
    MOST_LINES = 24
};

static bool is_stuck(const struct moment *moment, int worker)
{
    return moment->doings[worker].activity == ACTIVITY_BLOCKED ||
           moment->doings[worker].activity == ACTIVITY_SPINNING;
}

void stuck_say(const struct moment *moment)
{
    const struct workload *workload = moment->observer->workload;
    int count = 0;

    for (int worker = 0; worker < workload_workers(workload); worker++) {
        char doing[SENTENCE_SIZE], held[SENTENCE_SIZE];
        const site_id site = moment->doings[worker].op.site;

        if (!is_stuck(moment, worker) || ++count > MOST_LINES)
            continue;
        describe_doing(moment, worker, doing);
        describe_held(moment, worker, held);
        say("  %s %s%s%s", worker_name(workload, worker), doing, held[0] ? "; it holds " : "",
            held);
        say_in(STYLE_DIM, site == NO_SITE ? "%s" : "  (%s)", site_brief(site));
        say("\n");
    }
    if (count > MOST_LINES)
        say("  and %d more\n", count - MOST_LINES);
}

json_t *stuck_json(const struct moment *moment)
{
    const struct workload *workload = moment->observer->workload;
    json_t *all = json_array();

    for (int worker = 0; worker < workload_workers(workload); worker++) {
        const struct op *op = &moment->doings[worker].op;
        char doing[SENTENCE_SIZE];
        int index;
        const struct role *role = workload_role(workload, worker, &index);

        if (!is_stuck(moment, worker))
            continue;
        describe_doing(moment, worker, doing);
        json_add(all, json_pack("{s:s, s:i, s:s, s:o?, s:o, s:o}", "role", role->name, "index",
                                index, "op", op_info(op->kind)->name, "object",
                                op->object == NO_OBJECT
                                    ? NULL
                                    : json_text(moment->observer->objects->items[op->object].name),
                                "site", json_text(site_brief(op->site)), "text", json_text(doing)));
    }
    return all;
}
