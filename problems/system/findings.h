/* From the graph of one search to witnesses and measures. Several searches of one workload can add
 * to the same result: a property keeps the first witness that it gets. */
#ifndef PROBLEMS_SYSTEM_FINDINGS_H
#define PROBLEMS_SYSTEM_FINDINGS_H

#include "problems/system/space.h"

struct findings {
    struct exploration *result;
    int rounds; /* the bound of the search that is being added, or 0 */
    uint32_t types_seen;
};

bool findings_add(struct findings *findings, struct space *space, struct search *search,
                  struct error *error);

/* The properties that have a counterexample. */
property_set findings_broken(const struct findings *findings);

/* Only what the judge objected to during the search. */
bool findings_add_breaches(struct findings *findings, struct space *space, struct search *search,
                           struct error *error);

#endif
