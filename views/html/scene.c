#include "views/html/scene.h"

static const char *const tones[] = {[TONE_PLAIN] = "plain",
                                    [TONE_FAINT] = "faint",
                                    [TONE_BUSY] = "busy",
                                    [TONE_WAITING] = "waiting",
                                    [TONE_WRONG] = "wrong"};

static json_t *unless(int usual, int value)
{
    return value == usual ? NULL : json_integer(value);
}

static json_t *place_json(const struct scene_place *place)
{
    static const char *const layouts[] = {
        [LAYOUT_ROWS] = "rows", [LAYOUT_QUEUE] = "queue", [LAYOUT_TABLE] = "table",
        [LAYOUT_RING] = "ring", [LAYOUT_LIST] = "list",   [LAYOUT_TREE] = "tree"};

    return json_pack(
        "{s:s, s:o, s:i, s:i, s:i, s:i, s:i, s:s, s:o*}", "layout", layouts[place->layout], "title",
        json_text(place->title), "x", place->x, "y", place->y, "width", place->width, "height",
        place->height, "seats", place->seats, "tone", tones[place->tone], "more",
        place->taken > place->seats ? json_integer(place->taken - place->seats) : NULL);
}

static json_t *thing_json(const struct thing *thing)
{
    static const char *const shapes[] = {
        [SHAPE_PERSON] = "person", [SHAPE_CHAIR] = "chair", [SHAPE_PLATE] = "plate",
        [SHAPE_FORK] = "fork",     [SHAPE_SLOT] = "slot",   [SHAPE_ITEM] = "item",
        [SHAPE_BOOK] = "book",     [SHAPE_VALUE] = "value", [SHAPE_BAR] = "bar"};

    return json_pack("{s:s, s:i, s:i, s:i, s:s, s:o, s:o, s:o*, s:o*, s:o*, s:o*, s:o*}", "shape",
                     shapes[thing->shape], "id", thing->id, "place", thing->place, "seat",
                     thing->seat, "tone", tones[thing->tone], "label", json_text(thing->label),
                     "note", json_text(thing->note), "side", unless(0, thing->side), "percent",
                     unless(0, thing->percent), "parent", unless(NO_TASK, thing->parent),
                     "waitsFor", unless(NO_TASK, thing->waits_for), "isThread",
                     thing->is_thread ? json_true() : NULL);
}

json_t *scene_json(struct value_set *parts, const struct scene *scene)
{
    json_t *all = json_array();

    if (!scene)
        return all;
    json_add(all, json_text(scene->totals));
    for (int i = 0; i < scene->place_count; i++)
        json_add(all, place_json(&scene->places[i]));
    for (int i = 0; i < scene->thing_count; i++)
        json_add(all, thing_json(&scene->things[i]));
    return value_set_add_all(parts, all);
}
