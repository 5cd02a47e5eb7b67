/* A benchmark as text, JSON or CSV. */
#ifndef VIEWS_BENCH_REPORT_H
#define VIEWS_BENCH_REPORT_H

#include "base/json.h"
#include "model/bench.h"

/* On standard error, while it runs. */
void bench_say_progress(const struct bench *bench, int round, size_t place);
void bench_clear_progress(void);

void bench_say(const struct bench *bench, bool quiet);
json_t *bench_json(const struct bench *bench);
void bench_print_csv(const json_t *report);

#endif
