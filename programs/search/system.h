/* A program as a system for explore/. A state is the number of a version of all the memory. */
#ifndef PROGRAMS_SEARCH_SYSTEM_H
#define PROGRAMS_SEARCH_SYSTEM_H

#include "explore/search.h"
#include "programs/search/findings.h"

/* What an edge's label says, apart from EDGE_SPURIOUS. */
enum {
    EDGE_IS_LUCKY = EDGE_ENTERS, /* a time-out or a random number, which no loop may rely on */
    EDGE_PRINTS = EDGE_FINISHES,
};

/* An alarm is a task of its own, since fairness must let it ring. */
static inline int task_thread(int task)
{
    return task / 2;
}

static inline bool task_is_alarm(int task)
{
    return task % 2;
}

struct program_search {
    /* From the caller. */
    struct findings *findings;
    memory_version first;
    uint64_t last_work;                           /* the machine_work at which to give up */
    bool (*may_go_on)(struct program_search *it); /* asked now and then */
    void *context;

    struct system system;
    struct search search;
    uint32_t *footprints; /* of each edge */
    size_t edge_count, edge_capacity;
    uint64_t learned_count; /* when it began; after any more, the graph is of no use */

    uint32_t broken;
    struct breach {
        uint32_t state;
        size_t nth;
    } breaches[PROGRAM_PROPERTIES];
};

/* Whatever happens, end with program_search_close. An error goes to the findings. */
void program_search_run(struct program_search *it, size_t max_memory);
void program_search_close(struct program_search *it);

static inline bool program_search_is_whole(const struct program_search *it)
{
    return it->search.graph.count > 0 && it->search.graph.expanded == it->search.graph.count;
}

void program_search_load(const struct program_search *it, uint32_t state);

/* Add the steps of a state's `nth` move, and of a whole path. */
void program_search_add_move(struct program_search *it, uint32_t state, size_t nth,
                             struct schedule *schedule);
void program_search_add_path(struct program_search *it, const struct path *path,
                             struct schedule *schedule);

/* The steps of a shortest path to a state. Free the result. */
struct schedule program_search_way_to(struct program_search *it, uint32_t state);

#endif
