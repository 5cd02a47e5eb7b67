/* A finished check, and the ways of showing it. */
#ifndef CLI_CHECK_CHECK_H
#define CLI_CHECK_CHECK_H

#include "base/status.h"
#include "cli/request.h"
#include "problems/search.h"

struct check {
    struct request request;
    long long max_states;
    size_t max_memory; /* 0 for the usual limit */
    bool worst_bypass;

    struct exploration found;
    int64_t duration;
    enum status status;
};

void check_offer_limits(struct check *check, struct options *options);

/* Plan the request, search, and settle the status. Whatever it returns, end with check_free. */
bool check_perform(struct check *check, struct error *error);
void check_free(struct check *check);

const char *verdict_name(enum verdict verdict);

/* Follow a witness to its end, and judge that. `retelling` is open, from exploration_retell. */
void check_follow(const struct witness *witness, struct retelling *retelling);

/* Open a retelling with no listener, and follow the witness. Close its walk afterwards. */
void check_retell(const struct check *check, const struct witness *witness,
                  struct retelling *retelling);

/* What a retold witness shows: a property's sentence or, for the index -1, the worst bypass. */
void check_explain(const struct check *check, const struct walk *walk, int property,
                   char text[SENTENCE_SIZE]);

/* The arguments of a run that replays a witness. `property` may be -1 here too. */
json_t *check_replay(const struct check *check, const struct witness *witness, int property);

/* Why the search ended early, and how it was bounded. Each is "" if it was not. */
void check_describe_limit(const struct check *check, char text[2 * SENTENCE_SIZE]);
void check_describe_bounds(const struct check *check, char text[2 * SENTENCE_SIZE]);

/* Names and values. A value is a number, "unbounded" or "unknown". */
json_t *check_measures(const struct check *check);

json_t *check_json(const struct check *check);
void check_say(const struct check *check);

/* --all: a Markdown table of every built-in solution that supports the sizes. */
enum status check_all(const struct check *pattern);

#endif
