#include "views/html/frame.h"

#include "model/canvas.h"

#include <stdio.h>
#include <string.h>

json_t *frame_lines(const char *frame)
{
    json_t *lines = json_array();

    for (const char *end; (end = strchr(frame, '\n')); frame = end + 1) {
        char line[4 * CANVAS_WIDTH + 1];

        snprintf(line, sizeof line, "%.*s", (int)(end - frame), frame);
        json_add(lines, json_text(line));
    }
    return lines;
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
    json_decref(*before);
    *before = now;
    return changes;
}
