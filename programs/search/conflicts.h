/* Finding the accesses and the calls that must be steps of their own. Each of these functions says
 * what it finds to kernel/learned.h. */
#ifndef PROGRAMS_SEARCH_CONFLICTS_H
#define PROGRAMS_SEARCH_CONFLICTS_H

#include "explore/graph.h"
#include "programs/search/footprint.h"

/* A thread's latest transaction, and a later one of another thread. Returns false if the second
 * waited for the end of that thread, so that nothing after it can conflict. */
bool conflicts_between(const struct footprint *earlier, const struct footprint *later);

/* Between signal handlers, and the code that they could interrupt. */
void conflicts_with_handlers(void);

/* All of that, for every such pair in a graph. `footprints` has the number of each edge's. */
bool conflicts_in_graph(const struct graph *graph, const uint32_t footprints[],
                        struct error *error);

/* Split every call in it that takes or releases something. */
void split_releases(const struct footprint *footprint);

#endif
