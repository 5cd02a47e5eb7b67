/* Every state of a small case, and every move between two, in the words of a story. With it a page
 * lets its reader be the scheduler. */
#ifndef MODEL_STATE_GRAPH_H
#define MODEL_STATE_GRAPH_H

#include "model/story.h"

/* Some of a report's properties that are broken, and a sentence on the first. */
struct graph_fault {
    uint32_t broken;
    const char *sentence;
};

struct graph_move {
    size_t target;
    struct graph_fault fault;
};

struct graph_state {
    struct snapshot snapshot;
    size_t first_move, move_count;
    struct graph_fault fault; /* of a schedule that ends here */
};

struct state_graph {
    /* It has the tasks, the variables and the options, a step for each move, and a `replay` that
     * lacks only the schedule. The rest of the graph is in its arena. NULL if there is no graph. */
    struct story *story;
    const char *missing; /* optional: why there is none */

    struct graph_state *states; /* the first is the start */
    size_t state_count;
    struct graph_move *moves;
};

#endif
