/* Jansson, set up so that building a value cannot fail quietly. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include <jansson.h>

/* From now on Jansson dies with a message when memory runs out. */
void json_setup(void);

/* A string from any bytes, such as a file's name: what is not UTF-8 becomes U+FFFD. */
json_t *json_text(const char *text);

/* The same for each string of an array, in a new array. */
json_t *json_texts(const json_t *strings);

/* An object's member that is a string, or NULL. */
static inline const char *json_text_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

/* Add a member or an item. Each takes over the reference to `value`. */
void json_put(json_t *object, const char *key, json_t *value);
void json_add(json_t *array, json_t *value);

/* Print a value as the program's one JSON result, and release it. */
void json_print(json_t *value);

#endif
