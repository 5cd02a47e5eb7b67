/* The graph of states, and the two algorithms that every analysis is made of.
 *
 * States are numbered in breadth-first order, so a lower number is never further from the start. */
#ifndef EXPLORE_GRAPH_H
#define EXPLORE_GRAPH_H

#include "base/intern.h"
#include "explore/system.h"

struct graph {
    uint32_t expanded; /* states below this have all their edges; the rest have none yet */
    uint32_t count;
    uint32_t *first_edge; /* a state's edges end where the next state's begin */
    uint32_t *parent;
    uint32_t *target;
    uint32_t *label;    /* see explore/system.h */
    uint32_t *renaming; /* NULL unless the system has symmetry */
};

/* Edges, each given with the state that it leaves. */
struct path {
    struct hop {
        uint32_t state, edge;
    } * hops;
    size_t count, capacity;
    bool loops;        /* the hops from `loop_start` on repeat for ever */
    size_t loop_start; /* it may equal `count`: nobody moves again */
};

bool path_add(struct path *path, uint32_t state, uint32_t edge, struct error *error);
void path_free(struct path *path);

/* What is added from now on is the loop. */
void path_begin_loop(struct path *path);

/* Add a shortest path from the start to a state. */
bool graph_path_to(const struct graph *graph, uint32_t state, struct path *path,
                   struct error *error);

struct component {
    const uint32_t *members; /* each but the first has an edge from an earlier one */
    size_t count;
    uint32_t first;     /* the member nearest the start */
    const uint32_t *of; /* for each state, a mark that equals of[first] just for the members */
};

/* Tarjan's strongly connected components, among the expanded states that are `within` (NULL for
 * all), over the edges that have none of the `skipped` labels. A component is visited after all
 * that it can reach. */
bool graph_components(const struct graph *graph, const bool within[], unsigned skipped,
                      void (*visit)(void *context, const struct component *component),
                      void *context, struct error *error);

/* The queue of a breadth-first search over pairs of a state and some bits. Pairs are numbered in
 * the order of their first offer. */
struct pair {
    uint64_t bits;
    uint64_t state;
};

struct pair_search {
    struct intern pairs;
    struct path origins; /* for each pair: the pair before it, and the edge from there */
};

/* Whatever it returns, end with pair_search_close. */
bool pair_search_open(struct pair_search *search, struct pair first, struct error *error);
void pair_search_close(struct pair_search *search);
bool pair_search_offer(struct pair_search *search, struct pair pair, uint32_t before, uint32_t edge,
                       struct error *error);
struct pair pair_search_get(const struct pair_search *search, uint32_t id);

/* Add the path from the first pair to this one. */
bool pair_search_trace(const struct pair_search *search, uint32_t id, struct path *path,
                       struct error *error);

/* A search for a shortest path that collects every bit of `needed`. */
struct path_query {
    /* Whether an edge may be taken and, if so, the bits that it gains. */
    bool (*allows)(const void *context, uint32_t state, uint32_t edge, uint64_t *gains);
    const void *context;
    uint64_t needed;
    uint32_t goal;   /* where it must end, or NO_ID */
    uint32_t effort; /* the most (state, bits) pairs to look at, or 0 */
};

/* If there is such a path from *state: adds it, moves *state to its end, and sets *found. */
bool graph_seek(const struct graph *graph, const struct path_query *query, uint32_t *state,
                struct path *path, bool *found, struct error *error);

#endif
