/* What the commands that take a problem have in common: the problem, a solution, their sizes, the
 * rules of the machine, and the properties that are required. */
#ifndef CLI_REQUEST_H
#define CLI_REQUEST_H

#include "base/json.h"
#include "cli/options.h"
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
    const char *require; /* as given, or NULL */
    bool json, quiet;

    /* Filled in by request_plan. */
    struct workload workload;
    property_set required;

    int memory, queues;
    char command[64];
    char help[MAX_SIZES + 1][160];
};

/* Take the problem's name out of a command's arguments, wherever it stands. If there is none, this
 * answers --help from `options`, or dies. */
const struct problem *request_take_problem(const struct options *options, int *argc, char **argv);

/* Add the common options. `verb` is the command, such as "check", or NULL for a run. */
void request_begin(struct request *request, const struct problem *problem, const char *verb,
                   struct options *options);
void request_offer_solution(struct request *request, struct options *options);

/* After parsing: find the solution and make the workload. `scheduled` is for `check` and replays.
 */
bool request_plan(struct request *request, bool scheduled, struct error *error);

/* Members "problem", "solution" and "options", in a new object. */
json_t *request_json(const struct request *request);

/* "barber, solution display: --barbers=3 --chairs=5 --customers=20", with no line end. */
void request_say(const struct request *request);

/* The words after the command's own that ask for the same again: the problem, --solution, the
 * workload's sizes and the rules. */
json_t *request_arguments(const struct request *request, const struct workload *workload);

/* Print such words as a command that can be pasted into a shell. `verb` may be NULL. */
void say_command(const char *verb, const json_t *arguments);

#endif
