/* A check as text: the verdicts, and a story for each broken property. */
#include "base/clock.h"
#include "base/shell.h"
#include "base/text.h"
#include "views/report.h"
#include "views/story.h"

#include <stdlib.h>

static void say_verdicts(const struct report *report)
{
    const struct search_report *search = &report->search;

    for (size_t i = 0; i < report->property_count; i++) {
        const struct property_report *property = &report->properties[i];

        if (property->answer == ANSWER_NONE)
            continue;
        say("  ");
        say_padded(STYLE_PLAIN, report_name_width(report), property->name);
        say_in(property->answer == ANSWER_VIOLATED  ? STYLE_BAD
               : property->answer == ANSWER_UNKNOWN ? STYLE_WARN
                                                    : STYLE_GOOD,
               "%s", answer_name(property->answer));
        if (!property->required)
            say_in(STYLE_DIM, " (not required)");
        say("\n");
    }
    for (size_t i = 0; i < report->sheet.measure_count; i++) {
        const struct measure *measure = &report->sheet.measures[i];

        say("  ");
        say_padded(STYLE_PLAIN, report_name_width(report), measure->name);
        if (measure->word)
            say("%s\n", measure->word);
        else
            say("%.0f%s\n", measure->value, search->bounds ? " within the bound" : "");
    }
    if (search->outcome_count > 0)
        say("\n%s:\n", search->limit ? "Outcomes found so far" : "Every possible outcome");
    for (size_t i = 0; i < search->outcome_count; i++)
        say("  %s\n", search->outcomes[i]);
}

/* It finishes the line that says what the story is of. */
static void say_steps(const struct report *report, const struct story *story)
{
    const size_t lead_in = story->loops ? story->loop_start : story->length;

    if (!json_equal(story->options, report->heading.options)) {
        say(" with");
        options_say(story->options);
    }
    say(", in %zu %s", lead_in, lead_in == 1 ? "step" : "steps");
    if (story->length > lead_in)
        say(" and a loop of %zu", story->length - lead_in);
    say(":\n\n");
    story_say_steps(story);
    say("\n");
    story_say_stuck(story);
}

static void say_conclusion(const struct story *story)
{
    say_sentence(story->sentence);
    say("To see it on real processes:\n");
    say_command(NULL, story->replay);
}

static void say_violation(const struct report *report, const struct property_report *property)
{
    const struct property_report *first = report->properties;

    say("\n");
    say_in(STYLE_BAD, "%s is violated", property->name);
    if (!property->story) {
        char *sentence = must_format("it asks that %s, and none does", property->summary);

        say(", by all the schedules together, so there are no steps to show.\n");
        say_sentence(sentence);
        free(sentence);
        return;
    }
    while (first < property && !(first->story && stories_agree(first->story, property->story)))
        first++;
    if (first < property)
        say(", by the same steps as %s.\n", first->name);
    else
        say_steps(report, property->story);
    say_conclusion(property->story);
}

static void say_note(enum style style, const char *lead, const char *note)
{
    if (!note)
        return;

    char *text = must_format("%s: %s.", lead, note);
    say("\n");
    say_wrapped(style, 0, text);
    free(text);
}

void check_say(const struct report *report, bool quiet)
{
    const struct search_report *search = &report->search;

    heading_say(&report->heading);
    say("\n%s: %s states in %.2f s.\n\n",
        search->limit ? "Tried some schedules" : "Tried every schedule", grouped(search->states),
        (double)report->duration / SECOND);
    say_verdicts(report);
    say_note(STYLE_PLAIN, "Covered", search->coverage);
    say_note(STYLE_WARN, "Bounded", search->bounds);
    say_note(STYLE_WARN, "Cut short", search->limit);

    for (size_t i = 0; i < report->property_count && !quiet; i++)
        if (report->properties[i].answer == ANSWER_VIOLATED)
            say_violation(report, &report->properties[i]);
    if (search->worst_case) {
        say("\n");
        say_in(STYLE_BOLD, "The worst case for %s", search->worst_measure);
        say_steps(report, search->worst_case);
        say_conclusion(search->worst_case);
    } else if (search->worst_measure) {
        say("\nThere is no bypass to show.\n");
    }
    status_say(report->verdict);
}
