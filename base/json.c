#include "base/json.h"

#include "base/status.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static void *allocate_for_json(size_t size)
{
    return must_allocate(1, size);
}

static void print_refusal(enum status status, const char *message)
{
    json_print(
        json_pack("{s:s, s:o}", "verdict", status_name(status), "error", json_text(message)));
}

void json_setup(void)
{
    status_set_json_printer(print_refusal);
    json_set_alloc_funcs(allocate_for_json, free);
}

json_t *json_text(const char *text)
{
    static const char replacement[] = "\xef\xbf\xbd";
    json_t *string = json_string(text);

    if (string)
        return string;

    char *mended = must_allocate(strlen(text) + 1, sizeof replacement);
    char *end = mended;
    while (*text) {
        const size_t length = utf8_length(text);

        end = length ? mempcpy(end, text, length) : stpcpy(end, replacement);
        text += length ? length : 1;
    }
    string = json_string(mended);
    free(mended);
    return string;
}

json_t *json_texts(const json_t *strings)
{
    json_t *mended = json_array();

    for (size_t i = 0; i < json_array_size(strings); i++)
        json_add(mended, json_text(json_string_value(json_array_get(strings, i))));
    return mended;
}

void json_put(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0)
        die(STATUS_FAILED, "cannot build the JSON member \"%s\"", key);
}

void json_add(json_t *array, json_t *value)
{
    if (json_array_append_new(array, value) != 0)
        die(STATUS_FAILED, "cannot build a JSON array");
}

void json_print(json_t *value)
{
    /* The whole text first: if memory runs out halfway, the refusal is still the only output. */
    char *const text = json_dumps(value, JSON_REAL_PRECISION(9));

    if (!text)
        die(STATUS_FAILED, "cannot build the JSON text");
    puts(text); /* a failed write stays on the stream, and status_finish reports it */
    free(text);
    json_decref(value);
}
