/* Two short ways to send many lists that differ little. */
#ifndef VIEWS_HTML_COMPACT_H
#define VIEWS_HTML_COMPACT_H

#include "base/json.h"

/* Values, each kept once and then known by its place in `items`. */
struct value_set {
    json_t *items;
    json_t *places; /* by an item's text */
};

struct value_set value_set_open(void);

/* The place of a value, as an integer. This releases the value. */
json_t *value_set_add(struct value_set *set, json_t *value);

/* The places of all of an array's values, in a new array. This releases the old. */
json_t *value_set_add_all(struct value_set *set, json_t *values);

/* Returns `items`. */
json_t *value_set_close(struct value_set *set);

/* The items of the array `now` that differ from those of `*before`, by index, in a new object; and
 * its "length" if it is shorter. Then `now` takes the place of `*before`, which starts as NULL and
 * is the caller's to release. */
json_t *changes_since(json_t **before, json_t *now);

#endif
