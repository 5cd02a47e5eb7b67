/* The explorer, as the commands use it: with a progress line, and stopping at Ctrl-C. */
#ifndef CLI_SEARCH_H
#define CLI_SEARCH_H

#include "cli/request.h"
#include "explore/explore.h"

/* `explore`, with the request's workload and rules. The rest of `settings` is the caller's, but a
 * max_memory of 0 means the usual limit. Progress shows only if standard error is a terminal. */
bool search_request(struct exploration *result, const struct request *request,
                    struct explore_settings settings, struct error *error);

/* Ask the explorer what it makes of the state that a walk has reached, and then walk_conclude. */
bool search_conclude(const struct request *request, struct walk *walk, struct error *error);

#endif
