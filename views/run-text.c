/* A run as text: its heading, a line for each event, and its summary. */
#include "base/clock.h"
#include "base/shell.h"
#include "base/text.h"
#include "views/picture.h"
#include "views/report.h"
#include "views/story.h"

#include <inttypes.h>
#include <string.h>

enum {
    LABEL_WIDTH = 22,
    BAR_WIDTH = 30,
    MOST_BARS = 64,
    MOST_DEATHS = 8,
    TIME_WIDTH = 8,
    EVENT_WIDTH = 23,
    PROCESS_WIDTH = 28,
    /* Of many siblings, so many are shown that ended as expected, and so many of the others. */
    MANY_SIBLINGS = 24,
    SHOWN_OF_MANY = 8,
};

void run_say_heading(const struct report *report)
{
    heading_say(&report->heading, report->run.settings);
}

void run_say_event(const struct report *report, const struct timed_event *event,
                   struct picture picture)
{
    static struct canvas canvas;
    static int columns, name_width;

    if (!columns)
        name_width = story_name_width(report->run.story) + 1;
    if (event->seq % 256 == 1 || !columns) /* now and then, to follow a resize */
        columns = text_columns();
    say_in(STYLE_DIM, "%*.3f  ", TIME_WIDTH - 2, (double)event->ns / SECOND);
    say_padded(STYLE_PLAIN, name_width, report->run.story->tasks[event->task].name);
    say_padded(event->broken ? STYLE_BAD : STYLE_PLAIN, EVENT_WIDTH, event->what.text);
    say(" ");
    canvas_clear(&canvas, columns - TIME_WIDTH - name_width - EVENT_WIDTH - 2, 1);
    picture.draw(picture.context, true, &canvas);
    picture_say_row(&canvas, 0);
    say("\n");
    for (uint32_t left = event->broken; left; left &= left - 1)
        say_in(STYLE_BAD, "%*s↑ breaks %s\n", TIME_WIDTH, "",
               report->properties[__builtin_ctz(left)].name);
}

void run_say_steps(const struct report *report, bool quiet)
{
    if (!quiet) {
        say("\n");
        story_say_steps(report->run.story);
    }
    if (report->run.laps_showed) {
        say("\n");
        say_wrapped(STYLE_PLAIN, 0, report->run.laps_showed);
    }
}

/* The processes at one depth, from `first` until the list goes above that; and below each, its own.
 */
static void say_processes(const struct run_report *run, size_t first, int depth, const char *trunk)
{
    int count = 0, shown[2] = {0}, hidden_deaths = 0;
    size_t end = first;

    for (; end < run->process_count && run->processes[end].depth >= depth; end++)
        count += run->processes[end].depth == depth;
    for (size_t i = first; i < end; i++) {
        const struct process_report *process = &run->processes[i];
        char label[256] = "", below[256] = "";

        if (process->depth > depth)
            continue;
        if (count > MANY_SIBLINGS && shown[process->died] == SHOWN_OF_MANY) {
            hidden_deaths += process->died;
            continue;
        }
        shown[process->died]++;

        const bool last = shown[0] + shown[1] == count;
        append(label, sizeof label, "%s%s %s", trunk, last ? "└─" : "├─", process->task.name);
        say_padded(STYLE_PLAIN, PROCESS_WIDTH, label);
        say(" pid %-8ld", process->pid);
        say_in(process->died ? STYLE_BAD : STYLE_DIM, "%s", process->end);
        say("\n");
        append(below, sizeof below, "%s%s", trunk, last ? "   " : "│  ");
        say_processes(run, i + 1, depth + 1, below);
    }
    if (shown[0] + shown[1] < count)
        say("%s└─ %s more, of which %d died; --json lists them all\n", trunk,
            grouped((unsigned)(count - shown[0] - shown[1])), hidden_deaths);
}

static void say_title(const char *title)
{
    say("\n");
    say_in(STYLE_BOLD, "%s", title);
    say("\n");
}

static void say_chart(const struct chart *chart)
{
    const size_t shown = chart->count > MOST_BARS ? MOST_BARS / 8 : chart->count;
    uint64_t most = 1;
    int width = LABEL_WIDTH;

    for (const struct bar *bar = chart->bars; bar < chart->bars + shown; bar++) {
        most = bar->value > most ? bar->value : most;
        width = text_width(bar->label) >= width ? text_width(bar->label) + 1 : width;
    }
    if (shown > 0)
        say("  %s:\n", chart->title);
    for (const struct bar *bar = chart->bars; bar < chart->bars + shown; bar++) {
        const uint64_t length =
            most <= BAR_WIDTH ? bar->value : (bar->value * BAR_WIDTH + most - 1) / most;

        say("    ");
        say_padded(STYLE_PLAIN, width, bar->label);
        say("%*s%s", text_width(grouped(most)), grouped(bar->value), length ? " " : "");
        say_in(STYLE_ACCENT, "%.*s", (int)(length * (sizeof "█" - 1)),
               "██████████████████████████████");
        say("\n");
    }
    if (shown < chart->count)
        say("    and %zu more; --json lists them all\n", chart->count - shown);
}

static void say_measures(const struct report *report)
{
    const struct sheet *sheet = &report->sheet;

    say_title("Measures");
    for (const struct measure *measure = sheet->measures;
         measure < sheet->measures + sheet->measure_count; measure++) {
        if (report->run.stepped && !measure->whole)
            continue; /* a time, which would measure only how fast the steps were given */
        say("  ");
        say_padded(STYLE_PLAIN, report_name_width(report), measure->name);
        if (measure->whole)
            say("%s\n", grouped((unsigned long long)measure->value));
        else
            say("%.*f\n", measure->value < 10 ? 3 : 1, measure->value);
    }
    if (!report->run.stepped)
        say("  %-*s%.3f\n", report_name_width(report), "seconds",
            (double)report->duration / SECOND);
    for (size_t i = 0; i < sheet->note_count; i++)
        say_wrapped(STYLE_PLAIN, 2, sheet->notes[i]);
    for (size_t i = 0; i < sheet->chart_count; i++)
        say_chart(&sheet->charts[i]);
}

static void say_violation(const struct report *report, const struct story *story)
{
    say_wrapped(STYLE_PLAIN, 6, story->sentence);
    if (story->advice)
        say_wrapped(STYLE_PLAIN, 6, story->advice);
    for (size_t i = 0; i < story->event_count; i++) {
        const struct timed_event *event = &story->events[i];

        say_in(STYLE_DIM, "      event %" PRIu64 ", at %.3f s:", event->seq,
               (double)event->ns / SECOND);
        say(" %s %s\n", report->run.story->tasks[event->task].name, event->what.text);
    }
}

static void say_properties(const struct report *report)
{
    static const char *const words[] = {NULL, "held", "held so far", "not judged by one run",
                                        "violated"};
    const char *told = ""; /* a deadlock breaks several in a row */

    say_title("Properties");
    for (size_t i = 0; i < report->property_count; i++) {
        const struct property_report *property = &report->properties[i];
        const struct story *story = property->story;

        if (property->answer == ANSWER_NONE)
            continue;
        say("  ");
        say_padded(STYLE_PLAIN, report_name_width(report), property->name);
        say_in(property->answer == ANSWER_VIOLATED  ? STYLE_BAD
               : property->answer == ANSWER_UNKNOWN ? STYLE_DIM
                                                    : STYLE_GOOD,
               "%s", words[property->answer]);
        if (story && story->times > 1)
            say(" %s times", grouped(story->times));
        if (story && !property->required)
            say_in(STYLE_DIM, " (not required)");
        say("\n");
        if (story && strcmp(story->sentence, told) == 0)
            say_wrapped(STYLE_PLAIN, 6, "for the same reason");
        else if (story)
            say_violation(report, story);
        told = story ? story->sentence : "";
    }
}

static void say_ending(const struct report *report)
{
    const struct run_report *run = &report->run;
    const char *why = report->error ? report->error : run->ending;

    if (why || json_array_size(run->deaths) > 0) {
        say("\n");
        say_sentence(why              ? why
                     : run->recovered ? "the survivors recovered, and finished"
                                      : "the survivors finished, with no need to recover");
    }
    for (size_t i = 0; i < json_array_size(run->deaths) && i < MOST_DEATHS; i++)
        say_wrapped(STYLE_BAD, 2, json_string_value(json_array_get(run->deaths, i)));
    story_say_stuck(run->story);
    for (size_t i = 0; i < json_array_size(run->spared); i++) {
        say("%s", i == 0 ? "\n" : "");
        say_sentence(json_string_value(json_array_get(run->spared, i)));
    }
}

static void say_commands(const struct report *report)
{
    if (report->run.check) {
        say("\nThis run tried one schedule. To try them all:\n");
        say_command("check", report->run.check);
    }
    if (report->run.story->replay) {
        say("\nTo repeat these steps (add --step to go on from there):\n");
        say_command(NULL, report->run.story->replay);
    }
    for (size_t i = 0; i < report->property_count; i++) {
        const struct property_report *property = &report->properties[i];

        if (property->story && property->story->replay) {
            say("To stop in the state that broke %s:\n", property->name);
            say_command(NULL, property->story->replay);
        }
    }
}

void run_say(const struct report *report)
{
    say_title("Processes");
    say("  %-*s pid %ld\n", PROCESS_WIDTH - 2, "supervisor", report->run.supervisor);
    say_processes(&report->run, 0, 0, "  ");
    say_measures(report);
    say_properties(report);
    say_ending(report);
    say_commands(report);
    status_say(report->verdict);
}
