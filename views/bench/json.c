/* The report as one JSON value. The CSV is made from that, so the two cannot disagree. */
#include "base/csv.h"
#include "views/bench/report.h"

#include <math.h>

static const char *const flag_names[] = {[FLAG_STRANDED] = "stranded",
                                         [FLAG_STALLED] = "stalled",
                                         [FLAG_LOST_UPDATES] = "lost-updates",
                                         [FLAG_DIED] = "died"};

static const char *wait_name(bool never_yield)
{
    return never_yield ? "spin" : "yield";
}

static json_t *result_json(const struct bench_result *result)
{
    const double *const medians = result->medians;
    const struct {
        const char *name;
        double value;
    } figures[] = {
        {"per-second", medians[FIGURE_RATE]},
        {"slowest", result->slowest},
        {"fastest", result->fastest},
        {"spread", result->spread},
        {"ratio", result->ratio},
        {"fairness", medians[FIGURE_FAIRNESS]},
        {"streak", medians[FIGURE_STREAK]},
        {"cores", medians[FIGURE_CORES]},
        {"cpu-ns-per-entry",
         medians[FIGURE_RATE] > 0 ? 1e9 * medians[FIGURE_CORES] / medians[FIGURE_RATE] : NAN},
    };
    const bool flagged = result->flag != FLAG_NONE;
    json_t *object =
        json_pack("{s:o, s:i, s:s}", "solution", json_text(result->lock->label), "procs",
                  result->procs, "wait", wait_name(result->lock->never_yield));
    json_t *rates = json_array();

    for (size_t i = 0; i < COUNT_OF(figures); i++)
        json_put(object, figures[i].name,
                 result->ranked && isfinite(figures[i].value) ? json_real(figures[i].value)
                                                              : json_null());
    json_put(object, "lost-updates", json_integer((json_int_t)result->lost_updates));
    json_put(object, "flag", flagged ? json_string(flag_names[result->flag]) : json_null());
    json_put(object, "why", flagged ? json_string(result->why) : json_null());
    for (int i = 0; result->ranked && i < result->trials; i++)
        json_add(rates, json_real(result->samples[FIGURE_RATE][i]));
    json_put(object, "trials", rates);
    return object;
}

json_t *bench_json(const struct bench *bench)
{
    const struct trial_settings *settings = &bench->settings;
    json_t *sizes = json_array(), *results = json_array(), *skipped = json_array();

    for (size_t size = 0; size < bench->size_count; size++) {
        const int procs = bench->sizes[size];

        json_add(sizes, json_integer(procs));
        for (size_t i = 0; i < bench->lock_count; i++)
            if (!bench_find(bench, &bench->locks[i], procs))
                json_add(skipped, json_pack("{s:o, s:i}", "solution",
                                            json_text(bench->locks[i].label), "procs", procs));
    }
    for (size_t i = 0; i < bench->result_count; i++)
        json_add(results, result_json(&bench->results[i]));
    return json_pack("{s:{s:o, s:f, s:i, s:i, s:i, s:s}, s:i, s:b, s:o, s:s, s:o, s:o}", "options",
                     "procs", sizes, "duration", settings->duration, "trials", bench->trials,
                     "inside", settings->inside, "outside", settings->outside, "wait",
                     wait_name(settings->never_yield), "machine-cores", bench->cores,
                     "machine-busy", bench->busy, "baseline", json_text(bench->baseline->label),
                     "verdict", status_name(bench->status), "results", results, "skipped", skipped);
}

void bench_print_csv(const json_t *report)
{
    static const char *const columns[] = {"solution",     "procs",   "wait",   "per-second",
                                          "slowest",      "fastest", "spread", "ratio",
                                          "fairness",     "streak",  "cores",  "cpu-ns-per-entry",
                                          "lost-updates", "flag"};
    const json_t *results = json_object_get(report, "results");
    const char *cells[COUNT_OF(columns)];
    char numbers[COUNT_OF(columns)][32];

    csv_row(stdout, columns, COUNT_OF(columns));
    for (size_t row = 0; row < json_array_size(results); row++) {
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            const json_t *value = json_object_get(json_array_get(results, row), columns[i]);

            snprintf(numbers[i], sizeof numbers[i], json_is_integer(value) ? "%.0f" : "%.10g",
                     json_number_value(value));
            cells[i] = json_is_number(value) ? numbers[i] : json_string_value(value);
        }
        csv_row(stdout, cells, COUNT_OF(columns));
    }
}
