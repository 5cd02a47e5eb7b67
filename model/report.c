#include "model/report.h"

#include <string.h>

const char *const reduction_names[] = {"symmetry", "one-judge-at-a-time", "partial-order",
                                       "dead-variables", NULL};

void report_free(struct report *report)
{
    for (size_t i = 0; i < report->property_count; i++)
        story_free(report->properties[i].story);
    story_free(report->search.worst_case);
    story_free(report->search.graph.story);
    story_free(report->run.story);
    recording_close(report->run.recording);
    json_decref(report->run.deaths);
    json_decref(report->run.spared);
    json_decref(report->run.hints);
    json_decref(report->run.check);
    json_decref(report->heading.options);
    json_decref(report->search.rungs);
    json_decref(report->search.races);
    json_decref(report->search.outputs);
    json_decref(report->search.output_replays);
    json_decref(report->search.notes);
    sheet_free(&report->sheet);
    arena_free(&report->arena);
    *report = (struct report){0};
}

enum status report_verdict(const struct report *report)
{
    enum answer worst = ANSWER_NONE;

    for (size_t i = 0; i < report->property_count; i++)
        if (report->properties[i].required && report->properties[i].answer > worst)
            worst = report->properties[i].answer;
    return worst == ANSWER_VIOLATED  ? STATUS_VIOLATED
           : worst == ANSWER_UNKNOWN ? STATUS_INCONCLUSIVE
                                     : STATUS_OK;
}

int report_name_width(const struct report *report)
{
    size_t width = 24;

    for (size_t i = 0; i < report->property_count; i++)
        if (strlen(report->properties[i].name) + 2 > width)
            width = strlen(report->properties[i].name) + 2;
    return (int)width;
}

uint32_t report_broken(const struct report *report)
{
    uint32_t broken = 0;

    for (size_t i = 0; i < report->property_count; i++)
        broken |= (uint32_t)(report->properties[i].answer == ANSWER_VIOLATED) << i;
    return broken;
}

void report_merge(struct report *into, struct report *from)
{
    for (size_t i = 0; i < into->property_count; i++) {
        struct property_report *ours = &into->properties[i], *theirs = &from->properties[i];

        if (theirs->answer > ours->answer) {
            ours->answer = theirs->answer;
            ours->story = theirs->story;
            theirs->story = NULL;
        }
    }
    into->verdict = report_verdict(into);
}
