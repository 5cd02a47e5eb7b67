#include "base/clock.h"
#include "base/interrupt.h"
#include "base/shell.h"
#include "base/text.h"
#include "cli/run/kill-option.h"
#include "cli/run/report.h"
#include "views/story.h"
#include "views/stuck.h"

#include <inttypes.h>
#include <string.h>

enum {
    NAME_WIDTH = 24,
    BAR_WIDTH = 30,
    MOST_BARS = 64,
    MOST_DEATHS = 8,
};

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
    int width = NAME_WIDTH - 2;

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

static void say_measures(const struct show *show)
{
    const struct sheet *sheet = &show->sheet;

    say_title("Measures");
    for (const struct measure *measure = sheet->measures;
         measure < sheet->measures + sheet->measure_count; measure++) {
        say("  ");
        say_padded(STYLE_PLAIN, NAME_WIDTH, measure->name);
        if (measure->whole)
            say("%s\n", grouped((unsigned long long)measure->value));
        else
            say("%.*f\n", measure->value < 10 ? 3 : 1, measure->value);
    }
    if (!show->walk)
        say("  %-*s%.3f\n", NAME_WIDTH, "seconds", (double)show->duration / SECOND);
    for (size_t i = 0; i < sheet->note_count; i++)
        say_wrapped(STYLE_PLAIN, 2, sheet->notes[i]);
    for (size_t i = 0; i < sheet->chart_count; i++)
        say_chart(&sheet->charts[i]);
}

static void say_violation(const struct show *show, const struct violation *violation)
{
    const struct workload *workload = &show->request.workload;

    say_wrapped(STYLE_PLAIN, 6, violation->sentence);
    for (const struct numbered_event *each = violation->events;
         each < violation->events + violation->event_count; each++) {
        say_in(STYLE_DIM, "      event %" PRIu64 ", at %.3f s:", each->seq,
               (double)each->event.ns / SECOND);
        say(" %s %s\n", worker_name(workload, each->event.worker),
            event_text(workload, show->tally.observer->objects, &each->event));
    }
}

static void say_properties(const struct show *show)
{
    const struct workload *workload = &show->request.workload;
    const property_set in_play = properties_in_play(workload, show->tally.observer->types_seen);
    const bool ran_out =
        !interrupt_signal() && (show->ending == ENDING_FINISHED || show->ending == ENDING_DEADLOCK);
    const char *const held = ran_out ? "held" : "held so far";
    const char *told = ""; /* a deadlock breaks several in a row */

    say_title("Properties");
    for (size_t i = 0; i < workload->property_count; i++) {
        const struct violation *violation = &show->tally.observer->violations[i];
        const bool broken = show_broken(show) & PROPERTY_BIT(i);

        if (!(in_play & PROPERTY_BIT(i)))
            continue;
        say("  ");
        say_padded(STYLE_PLAIN, NAME_WIDTH, workload->properties[i].name);
        if (!(show_judged(show) & PROPERTY_BIT(i)))
            say_in(STYLE_DIM, "not judged by one run");
        else
            say_in(broken ? STYLE_BAD : STYLE_GOOD, "%s", broken ? "violated" : held);
        if (broken && violation->times > 1)
            say(" %s times", grouped(violation->times));
        if (broken && !(show->request.required & PROPERTY_BIT(i)))
            say_in(STYLE_DIM, " (not required)");
        say("\n");
        if (broken && strcmp(violation->sentence, told) == 0)
            say_wrapped(STYLE_PLAIN, 6, "for the same reason");
        else if (broken)
            say_violation(show, violation);
        told = violation->sentence;
    }
}

static void say_ending(const struct show *show)
{
    json_t *deaths = interrupt_signal() ? json_array() : family_deaths(show->tree, &show->moment);
    char why[2 * SENTENCE_SIZE];

    show_describe_ending(show, why);
    if (why[0] || json_array_size(deaths) > 0) {
        say("\n");
        say_sentence(why[0] ? why
                     : show->tally.observer->recoveries
                         ? "the survivors recovered, and finished"
                         : "the survivors finished, with no need to recover");
    }
    for (size_t i = 0; i < json_array_size(deaths) && i < MOST_DEATHS; i++)
        say_wrapped(STYLE_BAD, 2, json_string_value(json_array_get(deaths, i)));
    if (show_has_stuck(show))
        stuck_say(&show->moment);
    json_decref(deaths);
}

static void say_spared(const struct show *show)
{
    json_t *spared = kill_spared(&show->settings, show->tree);

    for (size_t i = 0; i < json_array_size(spared); i++) {
        say("%s", i == 0 ? "\n" : "");
        say_sentence(json_string_value(json_array_get(spared, i)));
    }
    json_decref(spared);
}

static void say_advice(const struct show *show)
{
    struct workload small = show->request.workload;

    for (size_t i = 0; i < MAX_SIZES; i++)
        small.sizes[i] = UNSET;

    json_t *arguments = request_arguments(&show->request, &small);
    say("\nThis run tried one schedule. To try them all:\n");
    say_command("check", arguments);
    json_decref(arguments);
}

static void say_replays(const struct show *show)
{
    say("\nTo repeat these steps (add --step to go on from there):\n");
    say_command(NULL, show->by_hand.replay);
    for (size_t i = 0; i < show->request.workload.property_count; i++) {
        if (show->by_hand.earlier[i]) {
            say("To stop in the state that broke %s:\n", show->request.workload.properties[i].name);
            say_command(NULL, show->by_hand.earlier[i]);
        }
    }
}

void report_say(const struct show *show)
{
    say_title("Processes");
    family_say(show->tree);
    say_measures(show);
    say_properties(show);
    say_ending(show);
    say_spared(show);
    if (!interrupt_signal() && (show->status == STATUS_OK || show->ending == ENDING_TIMEOUT))
        say_advice(show);
    if (show->by_hand.replay)
        say_replays(show);
    status_say(show->status);
}
