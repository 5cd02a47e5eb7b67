/* The breadth-first search. It builds the graph of a system's states, and notes the first move that
 * breaks each safety property. */
#ifndef EXPLORE_SEARCH_H
#define EXPLORE_SEARCH_H

#include "explore/graph.h"

struct search_limits {
    uint64_t max_states; /* or 0 */
    size_t max_memory;

    /* Optional: called every few milliseconds. It returns false to stop the search. */
    bool (*progress)(void *context, const char *doing, uint64_t states);
    void *context;
};

enum limit {
    LIMIT_NONE,
    LIMIT_STATES,
    LIMIT_MEMORY,
    LIMIT_SYSTEM, /* the system's own may_go_on */
    LIMIT_STOPPED,
    LIMIT_FAILED, /* set by the caller: it was long, and a required property was already broken */
};

struct search {
    const struct system *system;
    struct search_limits limits;
    struct intern states;
    struct graph graph;
    size_t edge_count;
    size_t first_edge_capacity, parent_capacity, target_capacity, label_capacity;
    size_t renaming_capacity;
    enum limit limit;

    uint32_t broken;
    struct hop breaches[MAX_SAFETY_PROPERTIES]; /* the edge is NO_ID if the first state broke it */

    /* The successors of the next few states. They are found together, so that their cache misses
     * overlap. */
    struct successor *batch;
    unsigned char *batch_states;
    size_t batch_count, batch_capacity, batch_states_capacity;
};

/* Whatever it returns, end with search_close. The system must stay where it is until then. */
bool search_run(struct search *search, const struct system *system, struct search_limits limits,
                struct error *error);
void search_close(struct search *search);

static inline const void *search_state(const struct search *search, uint32_t id)
{
    return intern_get(&search->states, id);
}

/* Which of its state's moves a hop takes. */
static inline size_t search_nth(const struct search *search, struct hop hop)
{
    return hop.edge - search->graph.first_edge[hop.state];
}

/* Add a shortest path that breaks a safety property, which must be in `broken`. */
bool search_path_to_breach(const struct search *search, int property, struct path *path,
                           struct error *error);

/* Report progress. Returns false, and sets `limit`, if the search is to stop. */
bool search_may_go_on(struct search *search, const char *doing);

#endif
