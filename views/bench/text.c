/* The report for people: a table with bars for each number of processes. */
#include "base/text.h"
#include "base/shell.h"
#include "views/bench/report.h"

#include <math.h>
#include <stdlib.h>

enum {
    FIGURES_WIDTH = 49, /* of a row, without its name and its bar */
    SHORTEST_BAR = 8,
    LONGEST_BAR = 30,
    SHORT_SIZE = 24,
};

struct layout {
    int name_width, bar_width;
};

/* Three figures, as in "1.52 M". */
static const char *shorten(char text[SHORT_SIZE], double value)
{
    static const char *const units[] = {"", " k", " M", " G"};
    size_t unit = 0;

    for (; value >= 999.5 && unit + 1 < COUNT_OF(units); unit++)
        value /= 1000;
    snprintf(text, SHORT_SIZE, "%.*f%s",
             value >= 99.95   ? 0
             : value >= 9.995 ? 1
                              : 2,
             value, units[unit]);
    return text;
}

static const char *ratio_text(char text[SHORT_SIZE], double ratio)
{
    if (isnan(ratio))
        return "-";
    if (ratio < 0.005)
        return "<0.01";
    return shorten(text, ratio);
}

static const char *spread_text(char text[SHORT_SIZE], double spread)
{
    snprintf(text, SHORT_SIZE, "%.0f%%", 100 * spread);
    return isnan(spread) ? "-" : text;
}

static void say_row(const struct bench *bench, const struct bench_result *result, double best,
                    struct layout layout)
{
    const double *const medians = result->medians;
    char text[4][SHORT_SIZE];

    say("  ");
    say_padded(result->lock == bench->baseline ? STYLE_BOLD : STYLE_PLAIN, layout.name_width,
               result->lock->label);
    if (!result->ranked) {
        if (result->flag == FLAG_NONE)
            say_in(STYLE_DIM, "  not measured");
        else
            say_in(STYLE_BAD, "  not ranked: %s", result->why);
        say("\n");
        return;
    }

    say("%10s %7s %7s %8.2f %7s %5.1f ", shorten(text[0], medians[FIGURE_RATE]),
        spread_text(text[3], result->spread), ratio_text(text[1], result->ratio),
        medians[FIGURE_FAIRNESS],
        result->procs > 1 ? shorten(text[2], medians[FIGURE_STREAK]) : "-", medians[FIGURE_CORES]);

    const long length = best > 0 ? lround(layout.bar_width * medians[FIGURE_RATE] / best) : 0;
    char bar[LONGEST_BAR * sizeof "█"] = "";
    for (long i = 0; i < length; i++)
        append(bar, sizeof bar, "█");
    say_in(STYLE_ACCENT, "%s", length > 0 ? bar : "·");
    say("\n");
}

static void say_table(const struct bench *bench, const struct bench_result *first, size_t count,
                      struct layout layout)
{
    char title[32];

    snprintf(title, sizeof title, "%d process%s", first->procs, first->procs == 1 ? "" : "es");
    say("\n");
    say_padded(STYLE_BOLD, layout.name_width + 2, title);
    say_in(STYLE_DIM, "%10s %7s %7s %8s %7s %5s", "entries/s", "spread", "ratio", "fairness",
           "streak", "cores");
    say("\n");
    for (size_t i = 0; i < count; i++)
        say_row(bench, &first[i], first->medians[FIGURE_RATE], layout);
    for (size_t i = 0; i < bench->lock_count; i++) {
        if (bench_find(bench, &bench->locks[i], first->procs))
            continue;
        say("  ");
        say_padded(STYLE_DIM, layout.name_width, bench->locks[i].label);
        say_in(STYLE_DIM, "  not made for %s", title);
        say("\n");
    }
}

static struct layout lay_out(const struct bench *bench)
{
    int name = text_width("64 processes") - 2;

    for (size_t i = 0; i < bench->lock_count; i++)
        if (text_width(bench->locks[i].label) > name)
            name = text_width(bench->locks[i].label);

    const int room = text_columns() - name - FIGURES_WIDTH - 3;
    return (struct layout){name, room < SHORTEST_BAR  ? SHORTEST_BAR
                                 : room > LONGEST_BAR ? LONGEST_BAR
                                                      : room};
}

static void say_legend(const struct bench *bench)
{
    char *legend = must_format(
        "Medians of the trials. spread: how far those vary, either way. ratio: to %s. fairness: 1 "
        "when all enter equally often. streak: entries in a row by one process. cores: processor "
        "time over real time.",
        bench->baseline->label);

    say("\n");
    say_wrapped(STYLE_DIM, 0, legend);
    free(legend);
}

/* For each flagged lock, at the smallest size where it went wrong. */
static void say_how_to_check(const struct bench *bench)
{
    bool told[MAX_BENCH_LOCKS] = {false}, any = false;

    for (size_t i = 0; i < bench->result_count; i++) {
        const struct bench_result *result = &bench->results[i];
        const bool only_at_other_size = result->flag == FLAG_LOST_UPDATES && !result->lost_updates;
        bool *const done = &told[result->lock - bench->locks];

        if (result->flag == FLAG_NONE || only_at_other_size || *done)
            continue;
        if (!any)
            say("\nTo see what goes wrong:\n");
        any = *done = true;

        /* More than 3 are slow to check, and seldom needed. */
        char *solution = must_format("--solution=%s", result->lock->name);
        json_t *words = json_pack("[s, o]", "mutex", json_string_nocheck(solution));
        if (result->procs <= 3 || !result->lock->solution->sizes)
            json_add(words, json_sprintf("--procs=%d", result->procs < 3 ? result->procs : 3));
        say_command("check", words);
        json_decref(words);
        free(solution);
    }
}

/* A terminal gets one line that is redrawn. A log gets a line for each round of trials. */
void bench_say_progress(const struct bench *bench, int round, size_t place)
{
    const size_t total = (size_t)bench->trials * bench->result_count;
    const size_t done = (size_t)round * bench->result_count + place;

    if (text_can_redraw(stderr))
        fprintf(stderr, "\rtrial %d of %d, %zu%% done. Ctrl-C gives what is known.\033[K",
                round + 1, bench->trials, 100 * done / total);
    else if (place == 0)
        fprintf(stderr, "trial %d of %d\n", round + 1, bench->trials);
}

void bench_clear_progress(void)
{
    if (text_can_redraw(stderr))
        fputs("\r\033[K", stderr);
}

void bench_say(const struct bench *bench, bool quiet)
{
    const struct trial_settings *settings = &bench->settings;
    const struct layout layout = lay_out(bench);

    say_in(STYLE_BOLD, "bench, on %d core%s:", bench->cores, bench->cores == 1 ? "" : "s");
    say(" --trials=%d --duration=%g --inside=%d --outside=%d%s\n", bench->trials,
        settings->duration, settings->inside, settings->outside,
        settings->never_yield ? " --wait=spin" : "");
    for (size_t first = 0, end = 0; first < bench->result_count; first = end) {
        while (end < bench->result_count &&
               bench->results[end].procs == bench->results[first].procs)
            end++;
        say_table(bench, &bench->results[first], end - first, layout);
    }
    if (!quiet)
        say_legend(bench);
    if (bench->busy) {
        say("\n");
        say_wrapped(STYLE_WARN, 0,
                    "The machine was busy: most locks got well under one core, so these figures "
                    "say little. Measure again when it is idle.");
    }
    say_how_to_check(bench);
    status_say(bench->status);
}
