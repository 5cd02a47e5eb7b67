#include "views/terminal/variables.h"

#include "shm/primitives.h"
#include "views/terminal/panels.h"

enum {
    LONGEST_NAME = 24,
    LEAST_WIDTH = 14, /* of the panel, for its heading */
};

static int count_blocked(const struct moment *moment, int object)
{
    int count = 0;

    for (int worker = workload_workers(moment->observer->workload); worker-- > 0;)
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
               count ? worker_name(moment->observer->workload, holder) : "free");
}

void describe_object(const struct moment *moment, int object, char text[SENTENCE_SIZE])
{
    const struct objects *objects = moment->observer->objects;
    const struct object *item = &objects->items[object];

    text[0] = '\0';
    if (item->kind == OBJECT_MUTEX || item->kind == OBJECT_RWLOCK)
        describe_holders(moment, object, text);
    else if (item->kind == OBJECT_COND)
        append(text, SENTENCE_SIZE, "%d asleep", count_blocked(moment, object));
    else
        append(text, SENTENCE_SIZE, "%s", value_text(item, primitives_peek(objects, object)));
}

/* From what an object can come to show, as far as that is known: columns should stay put. */
static int widest_value(const struct moment *moment, int object)
{
    const struct object *item = &moment->observer->objects->items[object];
    const int holder = widest_worker_name(moment->observer->workload);

    if (item->kind == OBJECT_COND)
        return text_width("10 asleep");
    if (item->kind == OBJECT_MUTEX || item->kind == OBJECT_RWLOCK)
        return most_of(holder, item->kind == OBJECT_MUTEX ? 0 : text_width("7+ readers"));

    char now[SENTENCE_SIZE];
    describe_object(moment, object, now);

    int width = most_of(2, text_width(now));
    for (size_t i = 0; i < item->label_count; i++)
        width = most_of(width, text_width(item->labels[i].text));
    return width;
}

/* The objects from `first` up to `end`, one below the other. */
struct column {
    int first, end;
    int name_width, width;
};

static struct column column_from(const struct moment *moment, int first, int rows)
{
    const struct objects *objects = moment->observer->objects;
    struct column column = {first, least_of(first + rows, (int)objects->count), 0, 0};
    int value_width = 0;

    for (int object = first; object < column.end; object++) {
        column.name_width =
            clamp(text_width(objects->items[object].name), column.name_width, LONGEST_NAME);
        value_width = most_of(value_width, widest_value(moment, object));
    }
    column.width = 1 + column.name_width + 1 + value_width;
    return column;
}

/* The first object that is not on a page that begins with `first`. */
static int page_end(const struct moment *moment, int first, int width, int rows)
{
    for (int x = 0, start = first; first < (int)moment->observer->objects->count;) {
        const struct column column = column_from(moment, first, rows);

        if (x + column.width > width && first > start)
            break;
        x += column.width + 1;
        first = column.end;
    }
    return first;
}

int variables_height(const struct moment *moment, int width, int most)
{
    int rows = 1;

    while (1 + rows < most &&
           page_end(moment, 0, width, rows) < (int)moment->observer->objects->count)
        rows++;
    return least_of(1 + rows, most);
}

int variables_width(const struct moment *moment, int height, int most)
{
    int width = -1;

    for (int first = 0; height > 1 && width < most && first < (int)moment->observer->objects->count;
         first += height - 1)
        width += 1 + column_from(moment, first, height - 1).width;
    return least_of(most_of(width, LEAST_WIDTH), most);
}

static void draw_column(struct area area, const struct moment *moment, struct column column,
                        int marked)
{
    const struct area names = cut_left(&area, 1 + column.name_width);
    char value[SENTENCE_SIZE];

    for (int object = column.first, y = 0; object < column.end; object++, y++) {
        describe_object(moment, object, value);
        paint(names, 0, y, object == marked ? STYLE_BOLD : STYLE_PLAIN, "%s%s",
              object == marked ? "►" : " ", moment->observer->objects->items[object].name);
        paint(area, 1, y, STYLE_ACCENT, "%s", value);
    }
}

void variables_draw(struct area area, const struct moment *moment, int marked, int page)
{
    const int count = (int)moment->observer->objects->count, rows = area.height - 1;
    int pages = 0, first = 0;
    char title[SENTENCE_SIZE] = "shared";

    if (rows <= 0 || area.width <= 0)
        return;
    for (int end = 0; end < count; pages++) {
        end = page_end(moment, end, area.width, rows);
        page += end <= marked;
    }
    if (pages > 1)
        append(title, sizeof title, " %d/%d (v: more)", page % pages + 1, pages);
    area = panel_heading(area, title);
    if (count == 0) {
        paint(area, 1, 0, STYLE_DIM, "nothing");
        return;
    }
    for (page %= pages; page > 0; page--)
        first = page_end(moment, first, area.width, rows);
    for (const int end = page_end(moment, first, area.width, rows); first < end; first += rows) {
        const struct column column = column_from(moment, first, rows);

        draw_column(cut_left(&area, column.width), moment, column, marked);
        cut_left(&area, 1);
    }
}
