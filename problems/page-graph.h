/* Choosing the sizes of the state graph that a check's page carries. */
#ifndef PROBLEMS_PAGE_GRAPH_H
#define PROBLEMS_PAGE_GRAPH_H

#include "model/report.h"
#include "problems/request.h"

/* Give the report of a check its graph, or the reason why it has none. The graph has the sizes of
 * the first counterexample, or else the report's. If those are too large, it has fewer rounds, or
 * the sizes of one of the ladder's two lowest rungs. */
void page_graph_add(struct report *report, const struct request *request);

#endif
