#include "views/html/compact.h"

#include <stdio.h>
#include <stdlib.h>

struct value_set value_set_open(void)
{
    return (struct value_set){json_array(), json_object()};
}

json_t *value_set_add(struct value_set *set, json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    json_t *place = json_object_get(set->places, text);

    if (!place) {
        place = json_integer((json_int_t)json_array_size(set->items));
        json_put(set->places, text, place);
        json_add(set->items, json_incref(value));
    }
    free(text);
    json_decref(value);
    return json_incref(place);
}

json_t *value_set_add_all(struct value_set *set, json_t *values)
{
    json_t *places = json_array();

    for (size_t i = 0; i < json_array_size(values); i++)
        json_add(places, value_set_add(set, json_incref(json_array_get(values, i))));
    json_decref(values);
    return places;
}

json_t *value_set_close(struct value_set *set)
{
    json_decref(set->places);
    return set->items;
}

json_t *changes_since(json_t **before, json_t *now)
{
    json_t *changes = json_object();

    for (size_t i = 0; i < json_array_size(now); i++) {
        char key[24];

        if (json_equal(json_array_get(now, i), json_array_get(*before, i)))
            continue;
        snprintf(key, sizeof key, "%zu", i);
        json_put(changes, key, json_incref(json_array_get(now, i)));
    }
    if (json_array_size(now) < json_array_size(*before))
        json_put(changes, "length", json_integer((json_int_t)json_array_size(now)));
    json_decref(*before);
    *before = now;
    return changes;
}
