/* A problem owns its options, its roles' loops, its events, its judge and its picture.
 * To add one, give it a folder, a line in problems/registry.c and a line in problems/build.am. */
#ifndef PROBLEMS_PROBLEM_H
#define PROBLEMS_PROBLEM_H

#include "model/canvas.h"
#include "model/registry.h"
#include "model/scene.h"
#include "model/tally.h"

/* As a default: left to `plan`. A size that is still unset afterwards is not shown. It equals
 * FOR_EVER, so an unset number of rounds means just that. */
#define UNSET (-1)

struct size_option {
    const char *name;
    const char *help;
    int least, most;
    int for_run, for_check; /* defaults, which yield to what the solution supports */
    const char *too_few;    /* optional: why fewer than `least` make no sense */
};

struct problem {
    const char *name;
    const char *summary;
    const char *default_solution;

    const struct size_option *options; /* in the order of lab_sizes */
    size_t option_count;
    const struct property *properties;
    size_t property_count;

    /* The ladder: values for the first `rung_width` options, smallest first. */
    const int (*rungs)[MAX_SIZES];
    size_t rung_count, rung_width;

    /* Optional: a property that a search of its own decides, in which this option is 1. */
    struct {
        int property, option;
    } separate;

    /* Given a workload's sizes and solution, fill in its roles, events and judge. It refuses sizes
     * that make no sense together, and a solution that lacks a function (see `needs_function`).
     * `scheduled` is true for `check` and for replays. */
    bool (*plan)(struct workload *workload, bool scheduled, struct error *error);

    /* Optional: more than the common tally keeps. `observe` sees each event after the judge. */
    size_t (*tally_size)(const struct workload *workload);
    void (*observe)(struct tally *tally, const struct event *event);

    /* Optional, where a run has too many events to tell: whether the latest gets a line. */
    bool (*is_news)(const struct tally *tally);

    void (*draw_line)(const struct tally *tally, struct canvas *canvas); /* one row, of any width */
    void (*draw_scene)(const struct tally *tally,
                       struct canvas *canvas); /* fills what it is given */

    /* For pages. `values` are those of the shared objects, or NULL in a free run. */
    void (*fill_scene)(const struct tally *tally, const int32_t values[], struct scene *scene);
    void (*report)(const struct tally *tally, struct sheet *sheet);
};

/* Ends with NULL. */
extern const struct problem *const problems[];

const struct registration *problem_solution(const struct problem *problem, const char *name);

/* The index of the size option of that name, or -1. */
int problem_option(const struct problem *problem, const char *name);

/* `sizes` has UNSET for each option that was not given. */
bool problem_plan(const struct problem *problem, const struct lab_solution *solution,
                  const int sizes[MAX_SIZES], bool scheduled, struct workload *workload,
                  struct error *error);

/* Bring a rung's sizes into the ranges that a solution supports, once problem_plan has taken it. */
void problem_clamp(const struct problem *problem, const struct lab_solution *solution,
                   int sizes[MAX_SIZES]);

/* For `plan`: complain unless the solution has this function. */
#define needs_function(solution, member, error)                                                    \
    function_given((solution)->member != NULL, #member, error)
bool function_given(bool given, const char *name, struct error *error);

/* tally_open and tally_add, with the problem's own part. */
bool problem_open_tally(const struct problem *problem, struct tally *tally,
                        const struct workload *workload, const struct observer *observer,
                        struct error *error);
void problem_observe(const struct problem *problem, struct tally *tally,
                     const struct numbered_event *event);

#endif
