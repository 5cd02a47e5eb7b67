/* Checks side by side, in Markdown. */
#include "base/text.h"
#include "views/report.h"

static void say_heading(const struct report *report)
{
    say("| solution |");
    for (size_t i = 0; i < report->property_count; i++)
        say(" %s |", report->properties[i].name);
    for (size_t i = 0; i < report->sheet.measure_count; i++)
        say(" %s |", report->sheet.measures[i].name);
    say("\n|");
    for (size_t i = 0; i < 1 + report->property_count + report->sheet.measure_count; i++)
        say("---|");
    say("\n");
}

void check_say_row(const struct report *report, bool first)
{
    static const char *const cells[] = {"-", "holds", "within bound", "unknown", "**violated**"};

    if (first)
        say_heading(report);
    say("| %s |", report->heading.solution);
    for (size_t i = 0; i < report->property_count; i++)
        say(" %s |", cells[report->properties[i].answer]);
    for (size_t i = 0; i < report->sheet.measure_count; i++) {
        const struct measure *measure = &report->sheet.measures[i];

        if (measure->word)
            say(" %s |", measure->word);
        else
            say(" %.0f |", measure->value);
    }
    say("\n");
}
