#include "programs/search/findings.h"

#include "base/clock.h"
#include "base/heap.h"
#include "base/interrupt.h"
#include "programs/kernel/learned.h"
#include "programs/kernel/resource.h"
#include "programs/outputs.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_OUTPUTS = 10000
};

bool findings_are_due(const struct findings *findings)
{
    return findings->error->kind != ERROR_NONE || interrupt_signal() ||
           clock_now() > findings->deadline;
}

bool findings_break_required(const struct findings *findings, const struct report *report)
{
    for (size_t i = 0; i < report->property_count; i++)
        if (report->properties[i].required && findings->of[i].is_found)
            return true;
    return false;
}

bool finding_is_wanted(const struct finding *finding, bool is_shortest)
{
    return !finding->is_found || (is_shortest && !finding->is_shortest);
}

static void copy_schedule(struct schedule *to, const struct schedule *from, struct error *error)
{
    to->count = 0;
    for (size_t i = 0; i < from->count && schedule_add(to, from->moves[i], error); i++)
        continue;
    to->loops = from->loops;
    to->loop_start = from->loop_start;
    learned_save_stops(to);
}

void finding_set(struct findings *findings, struct finding *finding,
                 const struct schedule *schedule, bool is_shortest)
{
    finding->is_found = true;
    finding->is_shortest = is_shortest;
    copy_schedule(&finding->schedule, schedule, findings->error);
}

/* An output is known by its text, and by the zero after that, or a 1 where the program has ended.
 */
static size_t output_key(const struct findings *findings, bool is_judged, const char **key)
{
    static char *text;
    const size_t size = kernel->resources[STANDARD_OUTPUT].size;

    if (!text && !(text = space_table(RESOURCE_SIZE + 1, findings->error)))
        return *key = "", 1;
    *key = memcpy(text, resource_bytes(STANDARD_OUTPUT), size);
    text[size] = (char)is_judged;
    return size + 1;
}

bool output_is_new(const struct findings *findings, bool is_judged)
{
    const char *key;
    const size_t size = world.judges_output ? output_key(findings, is_judged, &key) : 0;

    return size > 0 && intern_find(&findings->outputs, key, size) == NO_ID;
}

void output_add(struct findings *findings, const struct schedule *schedule, bool is_judged,
                bool is_shortest)
{
    struct finding *const refused = &findings->of[OUTPUT_ACCEPTED];
    const size_t count = findings->outputs.count;
    const char *key;
    const size_t size = output_key(findings, is_judged, &key);

    if (count == MOST_OUTPUTS) {
        findings->limit = "the program can print more than 10,000 different texts";
        return;
    }
    if (!reserve(&findings->output_schedules, &findings->output_capacity, count + 1,
                 sizeof *schedule, findings->error) ||
        intern_add(&findings->outputs, key, size, findings->error) == NO_ID)
        return;
    findings->output_schedules[count] = (struct schedule){0};
    if (findings->program->lists_outputs)
        copy_schedule(&findings->output_schedules[count], schedule, findings->error);
    if (is_judged && !refused->is_found &&
        output_judge(findings->program, key, size - 1, &findings->arena, &refused->objection,
                     findings->error) &&
        refused->objection)
        finding_set(findings, refused, schedule, is_shortest);
}

void findings_free(struct findings *findings)
{
    for (size_t i = 0; i < PROGRAM_PROPERTIES; i++)
        schedule_free(&findings->of[i].schedule);
    for (size_t i = 0; i < findings->outputs.count; i++)
        schedule_free(&findings->output_schedules[i]);
    schedule_free(&findings->suspected_hang.schedule);
    free(findings->output_schedules);
    intern_free(&findings->outputs);
    arena_free(&findings->arena);
}
