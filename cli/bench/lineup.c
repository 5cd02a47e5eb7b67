/* From --solution and --procs to the list of what will be measured. */
#include "base/names.h"
#include "base/number.h"
#include "cli/bench/bench.h"
#include "cli/bench/peers.h"
#include "loader/own.h"
#include "problems/solution.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char spin_suffix[] = ":spin";

static const struct lab_mutex_solution *choose_lock(const char **name)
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
        return peer;
    }

    const struct lab_solution *solution = solution_choose(&mutex_problem, name, &error);
    if (!solution)
        die_of(&error);
    return (const struct lab_mutex_solution *)own_silenced(solution);
}

const struct entrant *bench_enter(struct bench *bench, const char *item)
{
    const char *colon = strrchr(item, ':');
    const bool spins = colon && names_match(colon, spin_suffix);

    if (bench->entrant_count == MAX_ENTRANTS)
        die(STATUS_INVALID, "that is too many locks for one run: name at most %d",
            MAX_ENTRANTS - 1);

    struct entrant *const entrant = &bench->entrants[bench->entrant_count];
    entrant->name = entrant->typed =
        must_format("%.*s", (int)(spins ? (size_t)(colon - item) : strlen(item)), item);
    if (!*entrant->name)
        die(STATUS_INVALID, "a lock's name is missing: write the list as in --solution=tas,ticket");
    entrant->lock = choose_lock(&entrant->name);
    entrant->label = must_format("%s%s", entrant->name, spins ? spin_suffix : "");
    entrant->never_yield = spins || bench->settings.never_yield;

    const struct entrant *first = bench->entrants;
    while (strcmp(first->label, entrant->label) != 0)
        first++;
    if (first == entrant) {
        bench->entrant_count++;
    } else {
        free(entrant->label);
        free(entrant->typed);
    }
    return first;
}

void bench_enter_all(struct bench *bench, const char *list)
{
    /* A file may have a comma in its name. */
    const char *const separators = access(list, F_OK) == 0 ? "" : ",";
    char *const copy = must_format("%s", list);

    for (char *rest = copy, *item; (item = strsep(&rest, separators));)
        bench_enter(bench, item + strspn(item, " "));
    free(copy);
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

static bool plan(const struct entrant *entrant, int procs, struct workload *workload,
                 struct error *error)
{
    int sizes[MAX_SIZES];

    for (size_t i = 0; i < MAX_SIZES; i++)
        sizes[i] = i == MUTEX_PROCS ? procs : UNSET;
    return problem_plan(&mutex_problem, &entrant->lock->common, sizes, false, workload, error);
}

static bool fits_some_size(const struct bench *bench, const struct entrant *entrant,
                           struct error *error)
{
    struct workload workload;

    for (size_t i = 0; i < bench->size_count; i++)
        if (plan(entrant, bench->sizes[i], &workload, error))
            return true;
    return false;
}

/* A lock that supports none of the usual sizes brings one of its own. */
static void settle_sizes(struct bench *bench)
{
    const bool given = bench->size_count > 0;

    if (!given)
        bench_add_sizes(bench, "1,2,8");
    for (size_t i = 0; i < bench->entrant_count; i++) {
        struct workload workload;
        struct error error = {0};

        if (fits_some_size(bench, &bench->entrants[i], &error))
            continue;
        if (given || !plan(&bench->entrants[i], UNSET, &workload, &error))
            die_of(&error);
        add_size(bench, workload.sizes[MUTEX_PROCS]);
    }
}

static void rehearse(const struct workload *workload)
{
    const struct request request = {
        .problem = &mutex_problem, .rules.buffer = DEFAULT_STORE_BUFFER, .workload = *workload};
    struct error error = {0};

    if (!own_rehearse(&request, &error))
        die_of(&error);
}

void bench_plan(struct bench *bench)
{
    settle_sizes(bench);
    bench->results =
        must_allocate(bench->size_count * bench->entrant_count, sizeof *bench->results);
    for (size_t size = 0; size < bench->size_count; size++) {
        for (size_t i = 0; i < bench->entrant_count; i++) {
            struct result *const result = &bench->results[bench->result_count];
            struct error unsupported = {0};

            result->entrant = &bench->entrants[i];
            result->procs = bench->sizes[size];
            if (!plan(result->entrant, result->procs, &result->workload, &unsupported))
                continue;
            rehearse(&result->workload);
            bench->result_count++;
        }
    }
}

const struct result *bench_find(const struct bench *bench, const struct entrant *entrant, int procs)
{
    for (size_t i = 0; i < bench->result_count; i++)
        if (bench->results[i].entrant == entrant && bench->results[i].procs == procs)
            return &bench->results[i];
    return NULL;
}

void bench_free(struct bench *bench)
{
    for (size_t i = 0; i < bench->entrant_count; i++) {
        free(bench->entrants[i].label);
        free(bench->entrants[i].typed);
    }
    free(bench->results);
}
