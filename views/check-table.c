/* Checks side by side: a table for a terminal, or Markdown for a file. */
#include "base/text.h"
#include "views/report.h"
#include "views/story.h"

enum {
    NAME_WIDTH = 24,
    PROPERTY_WIDTH = 3,
    MEASURE_WIDTH = 10,
    WEAK_QUEUES_ONLY = ANSWER_VIOLATED + 1,
};

static const struct entry {
    const char *markdown, *mark, *meaning;
    enum style style;
} entries[] = {
    [ANSWER_NONE] = {"-", "-", "does not apply", STYLE_DIM},
    [ANSWER_HOLDS] = {"holds", "✓", "holds", STYLE_GOOD},
    [ANSWER_WITHIN_BOUND] = {"within bound", "b", "holds within a bound", STYLE_GOOD},
    [ANSWER_UNKNOWN] = {"unknown", "?", "unknown", STYLE_WARN},
    [ANSWER_VIOLATED] = {"**violated**", "✗", "violated", STYLE_BAD},
    [WEAK_QUEUES_ONLY] = {"violated; holds with FIFO queues", "q",
                          "violated, but holds with --queues=fifo", STYLE_WARN},
};

static const struct entry *entry_of(const struct property_report *property)
{
    return &entries[property->with_fifo == ANSWER_HOLDS ? WEAK_QUEUES_ONLY : (int)property->answer];
}

static size_t column_count(const struct report *report)
{
    return report->property_count + report->sheet.measure_count;
}

static const char *title_of(const struct report *report, size_t column)
{
    return column < report->property_count
               ? report->properties[column].name
               : report->sheet.measures[column - report->property_count].name;
}

void check_say_markdown_row(const struct report *report, bool first)
{
    if (first) {
        say("| solution |");
        for (size_t i = 0; i < column_count(report); i++)
            say(" %s |", title_of(report, i));
        say("\n|");
        for (size_t i = 0; i <= column_count(report); i++)
            say("---|");
        say("\n");
    }
    say("| %s |", report->heading.solution);
    for (size_t i = 0; i < report->property_count; i++)
        say(" %s |", entry_of(&report->properties[i])->markdown);
    for (size_t i = 0; i < report->sheet.measure_count; i++)
        say(" %s |", measure_text(&report->sheet.measures[i]));
    say("\n");
}

/* The titles are long and the cells short, so each title has a line of its own. */
static void say_titles(const struct report *report)
{
    for (size_t column = 0; column < column_count(report); column++) {
        say("%*s", NAME_WIDTH, "");
        for (size_t i = 0; i < column; i++)
            say_padded(STYLE_DIM, i < report->property_count ? PROPERTY_WIDTH : MEASURE_WIDTH, "│");
        say_in(STYLE_BOLD, "%s", title_of(report, column));
        say("\n");
    }
}

void check_say_row(const struct report *report, bool first)
{
    if (first)
        say_titles(report);
    say_padded(STYLE_PLAIN, NAME_WIDTH, report->heading.solution);
    for (size_t i = 0; i < report->property_count; i++) {
        const struct entry *entry = entry_of(&report->properties[i]);

        say_padded(entry->style, PROPERTY_WIDTH, entry->mark);
    }
    for (size_t i = 0; i < report->sheet.measure_count; i++)
        say_padded(STYLE_PLAIN, MEASURE_WIDTH, measure_text(&report->sheet.measures[i]));
    say("\n");
}

void check_say_legend(bool measures_vary)
{
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        const struct entry *entry = &entries[(i + 1) % COUNT_OF(entries)];

        say("%s", i % 3 == 0 ? "\n" : "   ");
        say_in(entry->style, "%s", entry->mark);
        say(" %s", entry->meaning);
    }
    say("\n");
    if (measures_vary)
        say_wrapped(STYLE_PLAIN, 0,
                    "Measures are for the smallest size that breaks a required property, or else "
                    "for the default size.");
}
