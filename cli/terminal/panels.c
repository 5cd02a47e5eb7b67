#include "cli/terminal/panels.h"

#include "cli/picture.h"
#include "cli/terminal/screen.h"
#include "shm/primitives.h"

#include <string.h>

enum {
    GAP = 2,
    LONGEST_NAME = 20,
};

struct area panel_frame(const struct request *request, const char *state)
{
    json_t *arguments = request_arguments(request, &request->workload);
    struct area rest = {0};
    char title[SENTENCE_SIZE] = "";

    screen_begin(&rest.width, &rest.height);
    append(title, sizeof title, " %s, %s:", request->problem->name,
           basename(request->solution_argument));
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

static int count_blocked(const struct moment *moment, int object)
{
    int count = 0;

    for (int worker = workload_workers(moment->referee->workload); worker-- > 0;)
        count += moment->doings[worker].activity == ACTIVITY_BLOCKED &&
                 moment->doings[worker].op.object == object;
    return count;
}

static void describe_holders(const struct moment *moment, int object, char text[SENTENCE_SIZE])
{
    int count = 0, holder = NOBODY;

    for (size_t place = 0; place < MAX_HOLDERS; place++) {
        const int each = ledger_holder(moment->ledger, object, place);

        count += each != NOBODY;
        holder = each != NOBODY ? each : holder;
    }
    if (count > 1)
        append(text, SENTENCE_SIZE, "%d%s readers", count, count == MAX_HOLDERS ? "+" : "");
    else
        append(text, SENTENCE_SIZE, "%s",
               count ? worker_name(moment->referee->workload, holder) : "free");
}

void describe_object(const struct moment *moment, int object, char text[SENTENCE_SIZE])
{
    const struct objects *objects = moment->referee->objects;
    const struct object *item = &objects->items[object];

    text[0] = '\0';
    if (item->kind == OBJECT_MUTEX || item->kind == OBJECT_RWLOCK)
        describe_holders(moment, object, text);
    else if (item->kind == OBJECT_COND)
        append(text, SENTENCE_SIZE, "%d asleep", count_blocked(moment, object));
    else
        append(text, SENTENCE_SIZE, "%s", value_text(item, primitives_peek(objects, object)));
}

/* From what an object can come to show, and not from what it shows now: columns must stay put. */
static int widest_value(const struct workload *workload, const struct object *item)
{
    int width = 2;

    for (size_t i = 0; i < item->label_count; i++)
        width = most_of(width, text_width(item->labels[i].text));
    if (item->kind == OBJECT_COND || item->kind == OBJECT_RWLOCK)
        width = text_width(item->kind == OBJECT_COND ? "10 asleep" : "7+ readers");
    if (item->kind == OBJECT_MUTEX || item->kind == OBJECT_RWLOCK)
        for (size_t i = 0; i < workload->role_count; i++)
            width = most_of(width, text_width(workload->roles[i].name) + 1 +
                                       digits_for(workload->roles[i].count));
    return width;
}

struct grid {
    int name_width, pitch, columns;
};

static struct grid grid_for(int width, const struct moment *moment)
{
    const struct objects *objects = moment->referee->objects;
    int name = 1, value = 1;

    for (const struct object *item = objects->items; item < objects->items + objects->count;
         item++) {
        name = clamp(text_width(item->name), name, LONGEST_NAME);
        value = most_of(value, widest_value(moment->referee->workload, item));
    }

    const int needed = 1 + name + 1 + value, columns = most_of(1, width / needed);
    return (struct grid){name, least_of(width / columns, needed + 2 * GAP), columns};
}

int panel_variables_height(int width, const struct moment *moment)
{
    const int columns = grid_for(width, moment).columns;

    return 1 + most_of(1, ((int)moment->referee->objects->count + columns - 1) / columns);
}

void panel_variables(struct area area, const struct moment *moment, int marked, int page)
{
    const struct objects *objects = moment->referee->objects;
    const struct grid grid = grid_for(area.width, moment);
    const int count = (int)objects->count, rows = area.height - 1, room = rows * grid.columns;
    char text[SENTENCE_SIZE] = "shared";

    if (rows <= 0)
        return;

    const int pages = most_of(1, (count + room - 1) / room);
    page = (page + most_of(marked, 0) / room) % pages;
    if (pages > 1)
        append(text, sizeof text, " %d/%d (v: more)", page + 1, pages);
    area = panel_heading(area, text);
    if (count == 0)
        paint(area, 1, 0, STYLE_DIM, "nothing");
    for (int place = 0, object = page * room; place < room && object < count; place++, object++) {
        const int x = place / rows * grid.pitch;
        const struct area cell = {area.x + x, area.y + place % rows,
                                  object + rows < count ? grid.pitch : area.width - x, 1};
        struct area value = cell;
        const struct area name = cut_left(&value, 1 + grid.name_width);

        describe_object(moment, object, text);
        paint(name, 0, 0, object == marked ? STYLE_BOLD : STYLE_PLAIN, "%s%s",
              object == marked ? "►" : " ", objects->items[object].name);
        paint(value, 1, 0, STYLE_ACCENT, "%s", text);
    }
}

void describe_broken(const struct request *request, const struct referee *referee,
                     property_set broken, char text[2 * SENTENCE_SIZE])
{
    const size_t size = 2 * (size_t)SENTENCE_SIZE;
    const property_set required = broken & request->required;
    const int first = __builtin_ctz(required ? required : broken);
    const struct property *properties = request->workload.properties;

    snprintf(text, size, "%s is violated%s: %s.", properties[first].name,
             required ? "" : " (not required)", referee->violations[first].sentence);
    broken &= ~PROPERTY_BIT(first);
    for (const char *joint = " Also "; broken; broken &= broken - 1, joint = ", ")
        append(text, size, "%s%s%s", joint, properties[__builtin_ctz(broken)].name,
               broken & (broken - 1) ? "" : ".");
}
