#include "views/terminal/variables.h"

#include "views/terminal/panels.h"

enum {
    LONGEST_NAME = 24,
    LEAST_WIDTH = 14, /* of the panel, for its heading */
};

/* The variables from `first` up to `end`, one below the other. */
struct column {
    int first, end;
    int name_width, width;
};

static struct column column_from(const struct story *story, int first, int rows)
{
    struct column column = {first, least_of(first + rows, (int)story->variable_count), 0, 0};
    int value_width = 0;

    for (int variable = first; variable < column.end; variable++) {
        column.name_width =
            clamp(text_width(story->variables[variable]), column.name_width, LONGEST_NAME);
        value_width = most_of(value_width, story->end.variables[variable].width);
    }
    column.width = 1 + column.name_width + 1 + value_width;
    return column;
}

/* The first variable that is not on a page that begins with `first`. */
static int page_end(const struct story *story, int first, int width, int rows)
{
    for (int x = 0, start = first; first < (int)story->variable_count;) {
        const struct column column = column_from(story, first, rows);

        if (x + column.width > width && first > start)
            break;
        x += column.width + 1;
        first = column.end;
    }
    return first;
}

int variables_height(const struct story *story, int width, int most)
{
    int rows = 1;

    while (1 + rows < most && page_end(story, 0, width, rows) < (int)story->variable_count)
        rows++;
    return least_of(1 + rows, most);
}

int variables_width(const struct story *story, int height, int most)
{
    int width = -1;

    for (int first = 0; height > 1 && width < most && first < (int)story->variable_count;
         first += height - 1)
        width += 1 + column_from(story, first, height - 1).width;
    return least_of(most_of(width, LEAST_WIDTH), most);
}

static void draw_column(struct area area, const struct story *story, struct column column,
                        int marked)
{
    const struct area names = cut_left(&area, 1 + column.name_width);

    for (int variable = column.first, y = 0; variable < column.end; variable++, y++) {
        paint(names, 0, y, variable == marked ? STYLE_BOLD : STYLE_PLAIN, "%s%s",
              variable == marked ? "►" : " ", story->variables[variable]);
        paint(area, 1, y, STYLE_ACCENT, "%s", story->end.variables[variable].value);
    }
}

void variables_draw(struct area area, const struct story *story, int marked, int page)
{
    const int count = (int)story->variable_count, rows = area.height - 1;
    int pages = 0, first = 0;
    char title[LINE_SIZE] = "shared";

    if (rows <= 0 || area.width <= 0)
        return;
    for (int end = 0; end < count; pages++) {
        end = page_end(story, end, area.width, rows);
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
        first = page_end(story, first, area.width, rows);
    for (const int end = page_end(story, first, area.width, rows); first < end; first += rows) {
        const struct column column = column_from(story, first, rows);

        draw_column(cut_left(&area, column.width), story, column, marked);
        cut_left(&area, 1);
    }
}
