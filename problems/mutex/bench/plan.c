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

static const struct lab_solution *choose_solution(const char **name)
{
    struct error error = {0};

    for (const struct lab_mutex_solution *peer = peers; peer->name; peer++) {
        if (!names_match(*name, peer->name))
            continue;
        if (!peer->enter)
            die(STATUS_INVALID,
                "%s is Concurrency Kit's, which this build lacks: install it (libck-dev on "
                "Debian and Ubuntu), and configure and make again",
                peer->name);
        *name = peer->name;
        return &peer->common;
    }

    const struct lab_solution *solution = solution_choose(&mutex_problem, name, &error);
    if (!solution)
        die_of(&error);
    return loader_silenced(solution);
}

const struct bench_lock *bench_add_lock(struct bench *bench, const char *item)
{
    const char *colon = strrchr(item, ':');
    const bool spins = colon && names_match(colon, spin_suffix);

    if (bench->lock_count == MAX_BENCH_LOCKS)
        die(STATUS_INVALID, "that is too many locks for one run: name at most %d",
            MAX_BENCH_LOCKS - 1);

    struct bench_lock *const lock = &bench->locks[bench->lock_count];
    lock->name = lock->typed =
        must_format("%.*s", (int)(spins ? (size_t)(colon - item) : strlen(item)), item);
    if (!*lock->name)
        die(STATUS_INVALID, "a lock's name is missing: write the list as in --solution=tas,ticket");
    lock->solution = choose_solution(&lock->name);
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

void bench_add_locks(struct bench *bench, const char *list)
{
    /* A file may have a comma in its name. */
    const char *const separators = access(list, F_OK) == 0 ? "" : ",";
    char *const copy = must_format("%s", list);

    for (char *rest = copy, *item; (item = strsep(&rest, separators));)
        bench_add_lock(bench, item + strspn(item, " "));
    free(copy);
}

void bench_add_usual_locks(struct bench *bench)
{
    bench_add_locks(bench, USUAL_LOCKS);
    for (const struct lab_mutex_solution *peer = peers; peer->name; peer++)
        if (peer->enter)
            bench_add_lock(bench, peer->name);
}

static void add_size(struct bench *bench, int procs)
{
    for (size_t i = 0; i < bench->size_count; i++)
        if (bench->sizes[i] == procs)
            return;
    bench->sizes[bench->size_count++] = procs;
}

void bench_add_sizes(struct bench *bench, const char *list)
{
    char *const copy = must_format("%s", list);
    long long procs;

    for (char *rest = copy, *item; (item = strsep(&rest, ","));) {
        if (!parse_integer(item + strspn(item, " "), 1, LAB_MAX_PROCS, &procs))
            die(STATUS_INVALID,
                "--procs=%s will not do: give whole numbers from 1 to %d, as in --procs=1,2,8",
                list, LAB_MAX_PROCS);
        add_size(bench, (int)procs);
    }
    free(copy);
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
static void settle_sizes(struct bench *bench)
{
    const bool given = bench->size_count > 0;

    if (!given)
        bench_add_sizes(bench, "1,2,8");
    for (size_t i = 0; i < bench->lock_count; i++) {
        struct workload workload;
        struct error error = {0};
        bool fits = false;

        for (size_t size = 0; size < bench->size_count && !fits; size++)
            fits = plan(&bench->locks[i], bench->sizes[size], &workload, &error);
        if (fits)
            continue;
        if (given || !plan(&bench->locks[i], UNSET, &workload, &error))
            die_of(&error);
        add_size(bench, workload.sizes[MUTEX_PROCS]);
    }
}

void bench_plan(struct bench *bench)
{
    settle_sizes(bench);
    bench->results = must_allocate(bench->size_count * bench->lock_count, sizeof *bench->results);
    for (size_t size = 0; size < bench->size_count; size++) {
        for (size_t i = 0; i < bench->lock_count; i++) {
            struct request request = {.problem = &mutex_problem,
                                      .rules.buffer = DEFAULT_STORE_BUFFER};
            struct error error = {0};

            if (!plan(&bench->locks[i], bench->sizes[size], &request.workload, &error))
                continue; /* it does not support this size */
            if (!precheck(&request, &error))
                die_of(&error);
            bench->results[bench->result_count++] =
                (struct bench_result){.lock = &bench->locks[i],
                                      .procs = bench->sizes[size],
                                      .workload = request.workload};
        }
    }
}
