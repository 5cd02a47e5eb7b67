/* A check as text: the verdict, one story, and then every property's answer. */
#include "base/clock.h"
#include "base/shell.h"
#include "base/text.h"
#include "views/report.h"
#include "views/story.h"

#include <string.h>

enum {
    LABEL_WIDTH = 12,
    PARAGRAPH_SIZE = 4096,
};

/* The first required property that has this answer, or NULL. */
static const struct property_report *first_required(const struct report *report, enum answer answer)
{
    for (size_t i = 0; i < report->property_count; i++)
        if (report->properties[i].required && report->properties[i].answer == answer)
            return &report->properties[i];
    return NULL;
}

static void describe_verdict(const struct report *report, char text[PARAGRAPH_SIZE])
{
    const struct property_report *broken = first_required(report, ANSWER_VIOLATED);
    const struct property_report *unknown = first_required(report, ANSWER_UNKNOWN);

    if (report->error)
        append(text, PARAGRAPH_SIZE, "The check could not finish its work: %s.", report->error);
    else if (broken && broken->story)
        append(text, PARAGRAPH_SIZE, "A schedule breaks %s: %s.", broken->name,
               broken->story->sentence);
    else if (broken)
        append(text, PARAGRAPH_SIZE, "It breaks %s, which asks that %s.", broken->name,
               broken->summary);
    else if (report->verdict != STATUS_OK)
        append(text, PARAGRAPH_SIZE, "The search could not decide %s.",
               unknown ? unknown->name : "every required property");
    else
        append(text, PARAGRAPH_SIZE, "No schedule breaks a required property%s.",
               first_required(report, ANSWER_WITHIN_BOUND) ? ", within a bound" : "");
}

static void say_verdict(const struct report *report, bool one_line)
{
    const char *const word = status_name(report->verdict);
    char text[PARAGRAPH_SIZE] = "";

    describe_verdict(report, text);
    say("verdict: ");
    say_in(report->verdict == STATUS_OK             ? STYLE_GOOD
           : report->verdict == STATUS_INCONCLUSIVE ? STYLE_WARN
                                                    : STYLE_BAD,
           "%s", word);
    say(". ");
    if (one_line)
        say("%s\n", text);
    else
        say_continued(STYLE_BOLD, text_width("verdict: . ") + text_width(word), 0, text);
}

static void say_note(enum style style, const char *lead, const char *note)
{
    char text[PARAGRAPH_SIZE] = "";

    if (note)
        append(text, sizeof text, "%s: %s.", lead, note);
    say_wrapped(style, 0, text);
}

static void say_search(const struct report *report)
{
    const struct search_report *search = &report->search;
    char text[PARAGRAPH_SIZE] = "";

    heading_say(&report->heading, "");
    append(text, sizeof text, "Tried %s: %s states in %.2f s.",
           search->limit ? "some schedules" : "every schedule", grouped(search->states),
           (double)report->duration / SECOND);
    for (unsigned left = search->reductions; left; left &= left - 1)
        append(text, sizeof text, "%s%s%s", left == search->reductions ? " Reductions: " : "",
               reduction_names[__builtin_ctz(left)], left & (left - 1) ? ", " : ".");
    if (search->coverage)
        append(text, sizeof text, " Covered: %s.", search->coverage);
    say_wrapped(STYLE_PLAIN, 0, text);
    say_note(STYLE_WARN, "Bounded", search->bounds);
    say_note(STYLE_WARN, "Cut short", search->limit);
    for (size_t i = 0; i < json_array_size(search->notes); i++)
        say_note(STYLE_PLAIN, "Note", json_string_value(json_array_get(search->notes, i)));
}

void check_say_story(const struct report *report, const char *subject, const char *claim,
                     const struct story *story)
{
    const size_t lead_in = story->loops ? story->loop_start : story->length;
    char text[PARAGRAPH_SIZE] = "";

    append(text, sizeof text, "%s %s", subject, claim);
    if (!json_equal(story->options, report->heading.options)) {
        append(text, sizeof text, " with");
        options_append(text, sizeof text, story->options);
    }
    append(text, sizeof text, ", in %zu %s", lead_in, lead_in == 1 ? "step" : "steps");
    if (story->length > lead_in)
        append(text, sizeof text, " and a loop of %zu", story->length - lead_in);
    if (story->left_out > 0)
        append(text, sizeof text, " (%zu more are left out)", story->left_out);
    append(text, sizeof text, ":");
    say("\n");
    say_wrapped(STYLE_BOLD, 0, text);
    say("\n");
    story_say_steps(story);
    say("\n");
    story_say_stuck(story);
    say_sentence(story->sentence);
    if (story->advice)
        say_wrapped(STYLE_PLAIN, 0, story->advice);
    say("To see it on real processes:\n");
    say_command(NULL, story->replay);
}

/* A label, and a paragraph beside it unless that is empty. */
static void say_row(enum style style, const char *label, const char *text)
{
    if (!text[0])
        return;
    say("  ");
    say_padded(style, LABEL_WIDTH - 2, label);
    say_hanging(STYLE_PLAIN, LABEL_WIDTH, text);
}

static void say_violated(const struct property_report *property, bool told)
{
    static const char *const with_fifo[] = {
        [ANSWER_NONE] = "",
        [ANSWER_HOLDS] = ", only because queues are weak: it holds with --queues=fifo",
        [ANSWER_WITHIN_BOUND] = "; with --queues=fifo it holds within a bound",
        [ANSWER_UNKNOWN] = "; --queues=fifo may tell whether the queues are to blame",
        [ANSWER_VIOLATED] = ", even with --queues=fifo"};
    char text[PARAGRAPH_SIZE] = "";

    append(text, sizeof text, "%s%s%s", property->name, property->required ? "" : " (not required)",
           with_fifo[property->with_fifo]);
    if (!property->story)
        append(text, sizeof text, ", by all the schedules together, so it has no story");
    else if (!told)
        append(text, sizeof text, ". Story: %s--require=%s",
               property->with_fifo == ANSWER_VIOLATED ? "--queues=fifo " : "", property->name);
    say_row(STYLE_BAD, "violated", text);
}

static void say_all_with(const struct report *report, enum answer answer)
{
    char text[PARAGRAPH_SIZE] = "";
    const char *joint = answer == ANSWER_WITHIN_BOUND ? "within the bound: " : "";

    for (size_t i = 0; i < report->property_count; i++) {
        if (report->properties[i].answer == answer) {
            append(text, sizeof text, "%s%s", joint, report->properties[i].name);
            joint = ", ";
        }
    }
    if (answer == ANSWER_UNKNOWN)
        say_row(STYLE_WARN, "unknown", text);
    else
        say_row(STYLE_GOOD, "holds", text);
}

static void say_measures(const struct report *report)
{
    const struct search_report *search = &report->search;
    const char *joint = search->bounds ? "within the bound: " : "";
    char text[PARAGRAPH_SIZE] = "";

    for (size_t i = 0; i < report->sheet.measure_count; i++, joint = ", ")
        append(text, sizeof text, "%s%s=%s", joint, report->sheet.measures[i].name,
               measure_text(&report->sheet.measures[i]));
    say_row(STYLE_PLAIN, "measures", text);
    if (search->outcome_count > 0)
        say("\n%s:\n", search->limit ? "Outcomes found so far" : "Every possible outcome");
    for (size_t i = 0; i < search->outcome_count; i++)
        say_wrapped(STYLE_PLAIN, 2, search->outcomes[i]);
}

static void say_outputs(const struct search_report *search)
{
    const size_t count = json_array_size(search->outputs);

    for (size_t i = 0; i < count; i++) {
        const char *text = json_string_value(json_array_get(search->outputs, i));

        say("\n");
        say_in(STYLE_BOLD, "Output %zu of %zu%s:", i + 1, count,
               search->limit ? " found so far" : "");
        say("%s\n", *text ? "" : " nothing");
        for (size_t length; *text; text += length + (text[length] == '\n'))
            say("  │ %.*s\n", (int)(length = strcspn(text, "\n")), text);
        say_command(NULL, json_array_get(search->output_replays, i));
    }
}

void check_say(const struct report *report, bool quiet)
{
    const struct search_report *search = &report->search;
    const struct property_report *told = first_required(report, ANSWER_VIOLATED);

    say_verdict(report, quiet);
    if (quiet)
        return;
    say("\n");
    say_search(report);
    if (told && told->story)
        check_say_story(report, told->name, "is violated", told->story);
    if (search->worst_case)
        check_say_story(report, search->worst_measure, "is at its worst", search->worst_case);
    else if (search->worst_measure)
        say("\nThere is no worst case to show.\n");

    say("\n");
    for (size_t i = 0; i < report->property_count; i++)
        if (report->properties[i].answer == ANSWER_VIOLATED)
            say_violated(&report->properties[i], &report->properties[i] == told);
    say_all_with(report, ANSWER_UNKNOWN);
    say_all_with(report, ANSWER_WITHIN_BOUND);
    say_all_with(report, ANSWER_HOLDS);
    say_measures(report);
    say_outputs(search);
}
