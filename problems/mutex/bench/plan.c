/* From --solution and --procs to the list of what will be measured. */
#include "base/names.h"
#include "base/number.h"
#include "loader/solution/load.h"
#include "problems/mutex/bench/bench.h"
#include "problems/precheck.h"
#include "problems/solution.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char spin_suffix[] = ":spin";

static const struct lab_solution *choose_solution(const char **name, struct error *error)
{
    for (const struct lab_mutex_solution *peer = peers; peer->name; peer++) {
        if (!names_match(*name, peer->name))
            continue;
        if (!peer->enter) {
            error_invalid(
                error,
                "%s is Concurrency Kit's, which this build lacks: install it (libck-dev on "
                "Debian and Ubuntu), and configure and make again",
                peer->name);
            return NULL;
        }
        *name = peer->name;
        return &peer->common;
    }

    const struct lab_solution *solution = solution_choose(&mutex_problem, name, error);
    return solution ? loader_silenced(solution) : NULL;
}

const struct bench_lock *bench_add_lock(struct bench *bench, const char *item, struct error *error)
{
    const char *colon = strrchr(item, ':');
    const bool spins = colon && names_match(colon, spin_suffix);

    if (bench->lock_count == MAX_BENCH_LOCKS) {
        error_invalid(error, "that is too many locks for one run: name at most %d",
                      MAX_BENCH_LOCKS - 1);
        return NULL;
    }

    struct bench_lock *const lock = &bench->locks[bench->lock_count];
    lock->name = lock->typed =
        must_format("%.*s", (int)(spins ? (size_t)(colon - item) : strlen(item)), item);
    if (!*lock->name) {
        error_invalid(error,
                      "a lock's name is missing: write the list as in --solution=tas,ticket");
        return NULL;
    }
    lock->solution = choose_solution(&lock->name, error);
    if (!lock->solution)
        return NULL;
    lock->label = must_format("%s%s", lock->name, spins ? spin_suffix : "");
    lock->never_yield = spins || bench->settings.never_yield;

    const struct bench_lock *first = bench->locks;
    while (strcmp(first->label, lock->label) != 0)
        first++;
    if (first == lock) {
        bench->lock_count++;
    } else {
        free(lock->label);
        free(lock->typed);
    }
    return first;
}

bool bench_add_locks(struct bench *bench, const char *list, struct error *error)
{
    /* A file may have a comma in its name. */
    const char *const separators = access(list, F_OK) == 0 ? "" : ",";
    char *const copy = must_format("%s", list);
    bool ok = true;

    for (char *rest = copy, *item; ok && (item = strsep(&rest, separators));)
        ok = bench_add_lock(bench, item + strspn(item, " "), error) != NULL;
    free(copy);
    return ok;
}

bool bench_add_usual_locks(struct bench *bench, struct error *error)
{
    if (!bench_add_locks(bench, USUAL_LOCKS, error))
        return false;
    for (const struct lab_mutex_solution *peer = peers; peer->name; peer++)
        if (peer->enter && !bench_add_lock(bench, peer->name, error))
            return false;
    return true;
}

static void add_size(struct bench *bench, int procs)
{
    for (size_t i = 0; i < bench->size_count; i++)
        if (bench->sizes[i] == procs)
            return;
    bench->sizes[bench->size_count++] = procs;
}

bool bench_add_sizes(struct bench *bench, const char *list, struct error *error)
{
    char *const copy = must_format("%s", list);
    long long procs;
    bool ok = true;

    for (char *rest = copy, *item; ok && (item = strsep(&rest, ","));) {
        ok = parse_integer(item + strspn(item, " "), 1, LAB_MAX_PROCS, &procs);
        if (ok)
            add_size(bench, (int)procs);
    }
    free(copy);
    return ok ||
           error_invalid(
               error,
               "--procs=%.200s will not do: give whole numbers from 1 to %d, as in --procs=1,2,8",
               list, LAB_MAX_PROCS);
}

static bool plan(const struct bench_lock *lock, int procs, struct workload *workload,
                 struct error *error)
{
    int sizes[MAX_SIZES];

    for (size_t i = 0; i < MAX_SIZES; i++)
        sizes[i] = i == MUTEX_PROCS ? procs : UNSET;
    return problem_plan(&mutex_problem, lock->solution, sizes, false, workload, error);
}

/* A lock that supports none of the usual sizes brings one of its own. */
static bool settle_sizes(struct bench *bench, struct error *error)
{
    const bool given = bench->size_count > 0;

    if (!given && !bench_add_sizes(bench, "1,2,8", error))
        return false;
    for (size_t i = 0; i < bench->lock_count; i++) {
        struct workload workload;
        struct error refusal = {0};
        bool fits = false;

        for (size_t size = 0; size < bench->size_count && !fits; size++)
            fits = plan(&bench->locks[i], bench->sizes[size], &workload, &refusal);
        if (fits)
            continue;
        if (given || !plan(&bench->locks[i], UNSET, &workload, &refusal)) {
            *error = refusal;
            return false;
        }
        add_size(bench, workload.sizes[MUTEX_PROCS]);
    }
    return true;
}

bool bench_plan(struct bench *bench, struct error *error)
{
    if (!settle_sizes(bench, error))
        return false;
    bench->results = must_allocate(bench->size_count * bench->lock_count, sizeof *bench->results);
    for (size_t size = 0; size < bench->size_count; size++) {
        for (size_t i = 0; i < bench->lock_count; i++) {
            struct request request = {.problem = &mutex_problem,
                                      .rules.buffer = DEFAULT_STORE_BUFFER};
            struct error refusal = {0};

            if (!plan(&bench->locks[i], bench->sizes[size], &request.workload, &refusal))
                continue; /* it does not support this size */
            if (!precheck(&request, error))
                return false;
            bench->results[bench->result_count++] =
                (struct bench_result){.lock = &bench->locks[i],
                                      .procs = bench->sizes[size],
                                      .workload = request.workload};
        }
    }
    return true;
}
