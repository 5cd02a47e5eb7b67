/* The breadth-first search. It builds the graph, and notes where a judge first objects. */
#ifndef EXPLORE_SEARCH_H
#define EXPLORE_SEARCH_H

#include "explore/explore.h"
#include "explore/graph.h"
#include "problems/system/space.h"

struct search {
    const struct explore_settings *settings;
    struct space space;
    struct intern states;
    struct graph graph;
    size_t edge_count;
    size_t first_edge_capacity, parent_capacity, target_capacity, label_capacity;
    enum limit limit;
    char runaway[SENTENCE_SIZE]; /* for LIMIT_RUNAWAY */
    const char *growing; /* set, with LIMIT_RUNAWAY, where bounding the rounds may yet help */
    bool headway;        /* some edge has it */

    property_set broken;
    struct hop
        breaches[MAX_PROPERTIES]; /* `edge` counts from the state's first; NO_ID: the start */

    struct successor *batch;
    size_t batch_count, batch_capacity;
};

/* Returns false for an error, and also when `space.surprised`. Either way, end with search_close.
 */
bool search_run(struct search *search, struct locals *locals,
                const struct explore_settings *settings, struct error *error);
void search_close(struct search *search);

static inline const struct state *search_state(const struct search *search, uint32_t id)
{
    return intern_get(&search->states, id);
}

static inline const struct local *search_local(const struct search *search, uint32_t id, int worker)
{
    return space_local(&search->space, search_state(search, id), worker);
}

/* The move that a state's `nth` edge stands for. */
struct move search_move(struct search *search, uint32_t state, uint32_t nth);

/* Add a path's moves to a schedule, and free the path. */
bool search_spell(struct search *search, struct path *path, struct schedule *schedule,
                  struct error *error);

/* Add the moves of a shortest path to a state. */
bool search_lead_in(struct search *search, uint32_t state, struct schedule *schedule,
                    struct error *error);

/* Report progress. Returns false, and sets `limit`, if the caller of explore wants it to stop. */
bool search_may_go_on(struct search *search, const char *doing);

#endif
