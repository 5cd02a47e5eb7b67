/* The explorer, for a request: it reports its progress, and stops at Ctrl-C. */
#ifndef PROBLEMS_SEARCH_H
#define PROBLEMS_SEARCH_H

#include "problems/request.h"
#include "problems/system/measures.h"

/* `explore`, with the request's workload and rules. The rest of `settings` is the caller's, but a
 * max_memory of 0 means the usual limit. */
bool search_request(struct exploration *result, const struct request *request,
                    struct explore_settings settings, struct error *error);

/* The same for `measure`. */
bool search_measures(struct measures *measures, struct exploration *retold,
                     const struct request *request, struct explore_settings settings,
                     struct error *error);

/* Ask the explorer what it makes of the state that a walk has reached, and then walk_conclude. */
bool search_conclude(const struct request *request, struct walk *walk, struct error *error);

#endif
