#include "views/terminal/panels.h"

#include "views/picture.h"
#include "views/terminal/screen.h"

#include <string.h>

enum {
    GAP = 2
};

struct area panel_frame(const struct request *request, const char *state)
{
    json_t *arguments = request_arguments(request, &request->workload);
    struct area rest = {0};
    char title[SENTENCE_SIZE] = "";

    screen_begin(&rest.width, &rest.height);
    append(title, sizeof title, " %s, %s%s", request->problem->name,
           basename(request->solution_argument), json_array_size(arguments) > 2 ? ":" : "");
    for (size_t i = 2; i < json_array_size(arguments); i++)
        append(title, sizeof title, " %s", json_string_value(json_array_get(arguments, i)) + 2);
    json_decref(arguments);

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

void panel_picture(struct area area, const struct problem *problem, const struct tally *tally)
{
    static struct canvas canvas;
    const bool roomy = area.width >= SCENE_WIDTH && area.height >= SCENE_HEIGHT;

    canvas_clear(&canvas, area.width, roomy ? area.height : 1);
    (roomy ? problem->draw_scene : problem->draw_line)(tally, &canvas);
    for (int y = 0; y < canvas.height; y++)
        for (int x = 0; x < canvas.width; x++)
            paint(area, x, y, style_of_tone(canvas.cells[y][x].tone), "%s",
                  canvas.cells[y][x].glyph);
}

int widest_worker_name(const struct workload *workload)
{
    int width = 0;

    for (size_t i = 0; i < workload->role_count; i++)
        width = most_of(width, text_width(workload->roles[i].name) + 1 +
                                   digits_for(workload->roles[i].count));
    return width;
}

void describe_broken(const struct request *request, const struct observer *observer,
                     property_set broken, char text[2 * SENTENCE_SIZE])
{
    const size_t size = 2 * (size_t)SENTENCE_SIZE;
    const property_set required = broken & request->required;
    const int first = __builtin_ctz(required ? required : broken);
    const struct property *properties = request->workload.properties;

    snprintf(text, size, "%s is violated%s: %s.", properties[first].name,
             required ? "" : " (not required)", observer->violations[first].sentence);
    broken &= ~PROPERTY_BIT(first);
    for (const char *joint = " Also "; broken; broken &= broken - 1, joint = ", ")
        append(text, size, "%s%s%s", joint, properties[__builtin_ctz(broken)].name,
               broken & (broken - 1) ? "" : ".");
}
