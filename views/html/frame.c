#include "views/html/frame.h"

#include "base/status.h"

#include <string.h>

/* Narrow enough to be read on a phone. */
enum {
    FRAME_WIDTH = 48,
    FRAME_HEIGHT = 13,
};

char *frame_draw(const struct problem *problem, const struct tally *tally)
{
    static struct canvas canvas;
    char text[(sizeof canvas.cells[0][0].glyph * FRAME_WIDTH + 2) * FRAME_HEIGHT + 1];
    char *end = text;

    canvas_clear(&canvas, FRAME_WIDTH, FRAME_HEIGHT);
    problem->draw_scene(tally, &canvas);
    for (int y = 0; y < FRAME_HEIGHT; y++) {
        const struct cell *row = canvas.cells[y];
        const int width = canvas_row_width(&canvas, y);

        for (int x = 0; x < width; x++)
            end = stpcpy(end, row[x].glyph[0] ? row[x].glyph : " ");
        *end++ = '\n';
        for (int x = 0; x < width; x++)
            *end++ = (char)('0' + row[x].tone);
        *end++ = '\n';
    }
    *end = '\0';
    return must_format("%s", text);
}

json_t *frame_lines(const char *frame)
{
    json_t *lines = json_array();

    for (const char *end; (end = strchr(frame, '\n')); frame = end + 1) {
        char line[4 * FRAME_WIDTH + 1];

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
