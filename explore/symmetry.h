/* The graph of a system with symmetry, where one state stands for all that differ from it only in
 * how the tasks are numbered. Each edge then renames the tasks, so task 0 of one state may be task
 * 2 of the next. A question about one task must follow it through these renamings. */
#ifndef EXPLORE_SYMMETRY_H
#define EXPLORE_SYMMETRY_H

#include "explore/analysis.h"

/* For each task of the state that an edge leaves, its number in the state that the edge enters. */
static inline const uint8_t *edge_renaming(const struct search *search, uint32_t edge)
{
    return search->system->renaming(search->system->context, search->graph.renaming[edge]);
}

/* The task whose moves stand for those of this one: the first of its twins. */
static inline int first_twin(const struct analysis *analysis, uint32_t state, int task)
{
    while (analysis_status(analysis, state)[task] & TASK_TWIN)
        task--;
    return task;
}

/* A path may also have a task change places with the twin before it, which is no move. */
#define FIRST_SWAP (NO_ID - MAX_RENAMED_TASKS)

static inline bool hop_is_swap(struct hop hop)
{
    return hop.edge >= FIRST_SWAP;
}

/* Who is who along a path: for each task of the current state, its number in the first. */
struct identities {
    uint8_t of[MAX_RENAMED_TASKS];
};

struct identities identities_at_start(void);
void identities_follow(struct identities *identities, const struct search *search, struct hop hop);

/* A loop in the graph may bring the tasks back in each other's places. Repeat it until each is in
 * its own. This does nothing in a graph without renamings. */
bool path_close_loop(const struct analysis *analysis, uint32_t entry, struct path *path,
                     struct error *error);

/* Add a shortest path from *state, through expanded states that are `within` and over edges with
 * none of the `skipped` labels, on which `task` moves. With `or_rests` it is enough that the task
 * becomes unable to move. There must be such a path. */
bool path_to_move_of(const struct analysis *analysis, unsigned skipped, int task, bool or_rests,
                     uint32_t *state, struct path *path, struct error *error);

/* Whether fairness would make a task move, if it stayed in this state. */
bool task_is_able(const struct analysis *analysis, uint32_t state, int task);

/* Going round a component, some tasks can come to stand in each other's places: those form an
 * orbit. What one task of an orbit can do inside the component, all can. (The method is that of
 * Emerson and Sistla.) Orbits are numbered like tasks, and without renamings they are the tasks. */
struct orbits {
    const struct analysis *analysis;
    uint8_t *names; /* for each state and task: one task of the component's root that it can be */
    uint8_t of[MAX_RENAMED_TASKS]; /* for each of those */
};

/* Whatever it returns, end with orbits_close. */
bool orbits_open(struct orbits *orbits, const struct analysis *analysis, struct error *error);
void orbits_close(struct orbits *orbits);

/* `skipped` must be what the component was found with. */
void orbits_find(struct orbits *orbits, const struct component *component, unsigned skipped);

static inline int orbit_of(const struct orbits *orbits, uint32_t state, int task)
{
    return orbits->names ? orbits->of[orbits->names[state * orbits->analysis->tasks + (size_t)task]]
                         : task;
}

#endif
