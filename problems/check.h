/* A check: every schedule of a solution at one size, and the report on that. */
#ifndef PROBLEMS_CHECK_H
#define PROBLEMS_CHECK_H

#include "model/report.h"
#include "problems/request.h"

struct check_settings {
    long long max_states; /* or 0 */
    size_t max_memory;    /* 0 for the usual limit */
    int unreduced;        /* the choice of --reduce: 1 for none */
    bool worst_bypass;    /* also tell the schedule that gives the most bypass */
    bool most_waiting;    /* or that in which most wait for one */
    bool for_page;        /* give the stories snapshots */
    bool expects_growth;  /* another size has shown that a value keeps growing */
};

/* Plan the request, search, and fill in an empty report, which needs neither afterwards. Whatever
 * it returns, end with report_free. */
bool check_size(struct request *request, const struct check_settings *settings,
                struct report *report, struct error *error);

struct exploration;
struct witness;

/* The story of a witness that breaks a property. For the index -1 it has no sentence yet. */
struct story *check_tell(const struct request *request, const struct exploration *found,
                         const struct witness *witness, int property, bool for_page);

#endif
