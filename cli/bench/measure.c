/* The trials, interleaved: each lock has one before any has its next. Whatever else the machine is
 * doing then falls on all of them alike. */
#include "base/interrupt.h"
#include "base/text.h"
#include "cli/bench/bench.h"

/* A terminal gets one line that is redrawn. A log gets a line for each round of trials. */
static void show_progress(const struct bench *bench, int round, size_t place)
{
    const size_t total = (size_t)bench->trials * bench->result_count;
    const size_t done = (size_t)round * bench->result_count + place;

    if (text_can_redraw(stderr))
        fprintf(stderr, "\rtrial %d of %d, %zu%% done. Ctrl-C gives what is known.\033[K",
                round + 1, bench->trials, 100 * done / total);
    else if (place == 0)
        fprintf(stderr, "trial %d of %d\n", round + 1, bench->trials);
}

static bool try_once(const struct bench *bench, struct result *result, struct error *error)
{
    struct trial_settings settings = bench->settings;
    struct trial trial;

    settings.never_yield = result->entrant->never_yield;
    if (!trial_run(&trial, &result->workload, &settings, error))
        return false;
    result_add(result, &trial);
    return true;
}

bool bench_measure(struct bench *bench, struct error *error)
{
    bool ok = true;

    for (int round = 0; round < bench->trials; round++) {
        for (size_t place = 0; place < bench->result_count && ok && !interrupt_signal(); place++) {
            /* Every other round goes backwards, so that no lock always follows the same one. */
            struct result *const result =
                &bench->results[round % 2 ? bench->result_count - 1 - place : place];

            if (!bench->quiet)
                show_progress(bench, round, place);
            if (result->flag == FLAG_NONE)
                ok = try_once(bench, result, error);
        }
    }
    if (!bench->quiet && text_can_redraw(stderr))
        fputs("\r\033[K", stderr);
    bench_conclude(bench);
    return ok;
}
