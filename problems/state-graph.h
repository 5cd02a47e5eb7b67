/* Building the state graph of a solution at one size. */
#ifndef PROBLEMS_STATE_GRAPH_H
#define PROBLEMS_STATE_GRAPH_H

#include "model/state-graph.h"
#include "problems/request.h"

enum {
    MOST_GRAPH_STATES = 10000,
    MOST_GRAPH_DEPTH = 400, /* steps; a state further off means that some value keeps growing */
};

/* Plans the request. Returns false, with no error, if the graph would exceed those limits. */
bool state_graph_build(struct request *request, struct state_graph *graph, struct error *error);

#endif
