/* The trials, interleaved: each lock has one before any has its next. Whatever else the machine is
 * doing then falls on all of them alike. */
#include "base/interrupt.h"
#include "problems/mutex/bench/bench.h"

bool bench_measure(struct bench *bench, bench_progress *progress, struct error *error)
{
    struct trial_settings settings = bench->settings;
    struct trial trial;
    bool ok = true;

    for (int round = 0; round < bench->trials; round++) {
        for (size_t place = 0; place < bench->result_count && ok && !interrupt_signal(); place++) {
            /* Every other round goes backwards, so that no lock always follows the same one. */
            struct bench_result *const result =
                &bench->results[round % 2 ? bench->result_count - 1 - place : place];

            if (progress)
                progress(bench, round, place);
            settings.never_yield = result->lock->never_yield;
            if (result->flag == FLAG_NONE &&
                (ok = trial_run(&trial, &result->workload, &settings, error)))
                result_add(result, &trial);
        }
    }
    bench_conclude(bench);
    return ok;
}
