/* What a run or a check is asked for: the problem, a solution, their sizes, the rules of the
 * machine, and the properties that are required. */
#ifndef PROBLEMS_REQUEST_H
#define PROBLEMS_REQUEST_H

#include "base/json.h"
#include "model/model.h"
#include "problems/problem.h"

enum {
    DEFAULT_STORE_BUFFER = 4
};

struct request {
    const struct problem *problem;
    const char *solution_argument; /* a built-in name, or a file as it was typed */
    int sizes[MAX_SIZES];          /* as given, or UNSET */
    struct rules rules;
    int memory, queues;  /* the choices of those options; request_plan puts them into `rules` */
    const char *require; /* as given, or NULL */
    bool json, quiet;

    /* Optional: told how far a search has come, and then, with no `doing`, that it has ended. */
    void (*progress)(const char *doing, uint64_t states, int64_t elapsed);

    /* Filled in by request_plan. */
    struct workload workload;
    property_set required;
};

/* Find the solution and make the workload. `scheduled` is for `check` and replays.
 */
bool request_plan(struct request *request, bool scheduled, struct error *error);

/* The sizes that are set, and the rules that are not the usual ones, in a new object. */
json_t *request_options(const struct request *request, const struct workload *workload);

/* The request again, still to be planned, for such options of one of the ladder's rungs. */
struct request request_with(const struct request *request, const json_t *options);

/* The words after the command's own that ask for the same again: the problem, --solution, the
 * workload's sizes and the rules. */
json_t *request_arguments(const struct request *request, const struct workload *workload);

/* The same, for a run that follows a schedule. `require` may be NULL. */
json_t *request_replay(const struct request *request, const struct workload *workload,
                       const char *require, const struct schedule *schedule);

#endif
