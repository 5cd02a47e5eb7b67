#include "views/terminal/panels.h"

#include "base/shell.h"
#include "views/picture.h"
#include "views/terminal/screen.h"

#include <string.h>

enum {
    GAP = 2
};

struct area panel_frame(const struct heading *heading, const char *state)
{
    json_t *options = json_array();
    struct area rest = {0};
    char title[LINE_SIZE] = " ";

    screen_begin(&rest.width, &rest.height);
    shell_add_options(options, heading->options);
    if (heading->problem)
        append(title, sizeof title, "%s, ", heading->problem);
    append(title, sizeof title, "%s%s", basename(heading->solution),
           json_array_size(options) > 0 ? ":" : "");
    for (size_t i = 0; i < json_array_size(options); i++)
        append(title, sizeof title, " %s", json_string_value(json_array_get(options, i)) + 2);
    json_decref(options);

    const struct area row = cut_top(&rest, 1);
    struct area left = row;
    paint(cut_right(&left, text_width(state) + 2), 1, 0, STYLE_PLAIN, "%s", state);
    paint(left, 0, 0, STYLE_PLAIN, "%s", title);
    paint_reverse(row, STYLE_BOLD);
    return rest;
}

struct area panel_heading(struct area area, const char *title)
{
    const struct area row = cut_top(&area, 1);

    paint_rule(row, paint(row, 0, 0, STYLE_BOLD, "%s", title) + 1);
    return area;
}

static int key_width(const struct key_help *help)
{
    return text_width(help->key) + 1 + text_width(help->action) + GAP;
}

void panel_keys(struct area area, const struct key_help keys[], size_t count)
{
    const struct key_help *const last = &keys[count - 1];
    int x = 0;

    for (const struct key_help *help = keys; help <= last; help++) {
        if (!help->action ||
            (help < last && x + key_width(help) + key_width(last) - GAP > area.width))
            continue;
        x = paint(area, x, 0, STYLE_ACCENT, "%s", help->key);
        x = paint(area, x + 1, 0, STYLE_PLAIN, "%s", help->action) + GAP;
    }
}

void panel_picture(struct area area, struct picture picture)
{
    static struct canvas canvas;
    const bool roomy = area.width >= SCENE_WIDTH && area.height >= SCENE_HEIGHT;

    canvas_clear(&canvas, area.width, roomy ? area.height : 1);
    picture.draw(picture.context, !roomy, &canvas);
    for (int y = 0; y < canvas.height; y++)
        for (int x = 0; x < canvas.width; x++)
            paint(area, x, y, style_of_tone(canvas.cells[y][x].tone), "%s",
                  canvas.cells[y][x].glyph);
}

bool describe_broken(const struct report *report, uint32_t broken, char text[LINE_SIZE])
{
    const struct property_report *properties = report->properties;
    int first = __builtin_ctz(broken);

    for (uint32_t left = broken; left && !properties[first].required; left &= left - 1)
        if (properties[__builtin_ctz(left)].required)
            first = __builtin_ctz(left);
    snprintf(text, LINE_SIZE, "%s is violated%s: %s.", properties[first].name,
             properties[first].required ? "" : " (not required)",
             properties[first].story->sentence);
    broken &= ~(UINT32_C(1) << first);
    for (const char *joint = " Also "; broken; broken &= broken - 1, joint = ", ")
        append(text, LINE_SIZE, "%s%s%s", joint, properties[__builtin_ctz(broken)].name,
               broken & (broken - 1) ? "" : ".");
    return properties[first].required;
}
