/* Run the trials, and turn them into figures, flags and a ranking. */
#include "base/child.h"
#include "base/interrupt.h"
#include "base/text.h"
#include "problems/mutex/bench/bench.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

static void add_samples(struct bench_result *result, const struct trial *trial)
{
    const int at = result->trials++;
    double sum = 0, squares = 0;

    for (int i = 0; i < result->procs; i++) {
        sum += (double)trial->entries[i];
        squares += (double)trial->entries[i] * (double)trial->entries[i];
    }
    result->samples[FIGURE_RATE][at] = sum / trial->seconds;
    result->samples[FIGURE_FAIRNESS][at] = sum > 0 ? sum * sum / (result->procs * squares) : 1;
    result->samples[FIGURE_STREAK][at] = sum / fmax((double)trial->handovers, 1);
    result->samples[FIGURE_CORES][at] = trial->processor_seconds / trial->seconds;
}

#define FLAG(result, kind, ...)                                                                    \
    ((result)->flag = (kind), (void)snprintf((result)->why, sizeof(result)->why, __VA_ARGS__))

void result_add(struct bench_result *result, const struct trial *trial)
{
    result->lost_updates += trial->lost_updates;
    if (trial->ending == TRIAL_DEATH && WIFSIGNALED(trial->status))
        FLAG(result, FLAG_DIED, "had a process die of %s", signal_name(WTERMSIG(trial->status)));
    else if (trial->ending == TRIAL_DEATH)
        FLAG(result, FLAG_DIED, "had a process exit with status %d", WEXITSTATUS(trial->status));
    else if (trial->lost_updates > 0)
        FLAG(result, FLAG_LOST_UPDATES, "lost %s update%s: two were inside at once",
             grouped(trial->lost_updates), trial->lost_updates == 1 ? "" : "s");
    else if (trial->ending == TRIAL_STALLED)
        FLAG(result, FLAG_STALLED, "stalled: everyone was trying, and nobody got in");
    else if (trial->ending == TRIAL_STRANDED)
        FLAG(result, FLAG_STRANDED, "kept a process waiting after others had finished");
    else if (trial->ending == TRIAL_FINISHED)
        add_samples(result, trial);
}

static int ascending(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;

    return (a > b) - (a < b);
}

static void sum_up(struct bench_result *result)
{
    const size_t count = (size_t)result->trials;
    double sorted[MAX_TRIALS];

    for (int figure = 0; figure < FIGURE_COUNT; figure++) {
        memcpy(sorted, result->samples[figure], sizeof sorted);
        qsort(sorted, count, sizeof *sorted, ascending);
        result->medians[figure] = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
        if (figure == FIGURE_RATE) {
            result->slowest = sorted[0];
            result->fastest = sorted[count - 1];
        }
    }
    result->spread = count < 2 || result->fastest == 0 ? NAN
                                                       : (result->fastest - result->slowest) /
                                                             (result->fastest + result->slowest);
}

/* What does not exclude is no lock, even at a size where it had nobody to collide with. */
static void flag_at_all_sizes(struct bench *bench, const struct bench_result *wrong)
{
    for (size_t i = 0; i < bench->result_count; i++) {
        struct bench_result *const result = &bench->results[i];

        if (result->lock->solution == wrong->lock->solution && result->flag == FLAG_NONE)
            FLAG(result, FLAG_LOST_UPDATES, "lost updates with %d processes", wrong->procs);
    }
}

static int by_size_and_rank(const void *left, const void *right)
{
    const struct bench_result *a = left, *b = right;

    if (a->procs != b->procs)
        return a->procs - b->procs;
    if (a->ranked != b->ranked)
        return a->ranked ? -1 : 1;

    const int faster = ascending(&b->medians[FIGURE_RATE], &a->medians[FIGURE_RATE]);
    return faster ? faster : (int)(a->lock - b->lock);
}

/* Under any lock someone can always move, so the workers should keep a whole core busy. */
static bool machine_was_busy(const struct bench *bench)
{
    size_t ranked = 0, starved = 0;

    for (size_t i = 0; i < bench->result_count; i++) {
        if (!bench->results[i].ranked)
            continue;
        ranked++;
        starved += bench->results[i].medians[FIGURE_CORES] < 0.7;
    }
    return 2 * starved > ranked;
}

static enum status status_of(const struct bench *bench)
{
    enum bench_flag worst = FLAG_NONE;
    bool complete = true;

    for (size_t i = 0; i < bench->result_count; i++) {
        if (bench->results[i].flag > worst)
            worst = bench->results[i].flag;
        complete &= bench->results[i].trials == bench->trials;
    }
    return worst == FLAG_DIED           ? STATUS_FAILED
           : worst == FLAG_LOST_UPDATES ? STATUS_VIOLATED
           : complete                   ? STATUS_OK
                                        : STATUS_INCONCLUSIVE;
}

void bench_conclude(struct bench *bench)
{
    struct bench_result *const end = bench->results + bench->result_count;

    for (const struct bench_result *result = bench->results; result < end; result++)
        if (result->lost_updates > 0)
            flag_at_all_sizes(bench, result);
    for (struct bench_result *result = bench->results; result < end; result++) {
        result->ranked = result->flag == FLAG_NONE && result->trials > 0;
        if (result->ranked)
            sum_up(result);
    }
    for (struct bench_result *result = bench->results; result < end; result++) {
        const struct bench_result *baseline = bench_find(bench, bench->baseline, result->procs);
        const double against = baseline ? baseline->medians[FIGURE_RATE] : 0;

        result->ratio = against > 0 ? result->medians[FIGURE_RATE] / against : NAN;
    }
    qsort(bench->results, bench->result_count, sizeof *bench->results, by_size_and_rank);
    bench->cores = process_cores();
    bench->busy = machine_was_busy(bench);
    bench->status = status_of(bench);
}

/* The trials, interleaved: each lock has one before any has its next. Whatever else the machine is
 * doing then falls on all of them alike. */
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
