/* The processes of --step: a pane for each, with its key, what it does next, and its source. */
#include "cli/source.h"
#include "cli/terminal/desk.h"

#include <string.h>

enum {
    NARROW_PANE = 39, /* needs a row for the name, another for the next step, and folded lines */
    NARROW_PANE_HEIGHT = 5,
    WIDE_PANE = 76,
    GUTTER = 5,
    TAB_WIDTH = 4,
    CODE_SIZE = 400,
};

/* A line of a file, with tabs expanded. Returns false if there is no such line. */
static bool copy_line(const char *text, int number, char code[CODE_SIZE])
{
    size_t length = 0;

    for (int line = 1; line < number && *text; line++)
        text = *(text = strchrnul(text, '\n')) ? text + 1 : text;

    const bool exists = number >= 1 && *text;
    for (; exists && *text && *text != '\n' && length < CODE_SIZE - TAB_WIDTH - 1; text++) {
        if (*text == '\t')
            do
                code[length++] = ' ';
            while (length % TAB_WIDTH);
        else if (*text != '\r')
            code[length++] = *text;
    }
    code[length] = '\0';
    return exists;
}

/* The first line of the function that holds a line, going by the usual layout of C: the last one
 * before it that starts in the first column, and is no brace, label or directive. */
static int function_start(const char *text, int number)
{
    char code[CODE_SIZE];

    for (int line = number; line >= 1; line--)
        if (copy_line(text, line, code) && code[0] && !strchr(" {}#", code[0]) && strchr(code, '('))
            return line;
    return 1;
}

/* Only the next line is folded, so that all of it can be read. */
static void draw_code(struct area area, const struct source_place *place, bool is_next)
{
    char code[CODE_SIZE];
    const int start = function_start(place->text, place->line);

    copy_line(place->text, place->line, code);

    /* A narrow pane halves the indentation. */
    const int squeeze = area.width < WIDE_PANE ? 2 : 1;
    const int own_indent = least_of((int)strspn(code, " ") / squeeze, area.width / 3);
    const int own_rows =
        is_next ? paint_folded((struct area){.width = area.width - GUTTER - own_indent},
                               STYLE_PLAIN, code + strspn(code, " "))
                : 1;
    const int spare = most_of(0, area.height - own_rows);
    const int first = place->line - start < spare || place->line - spare / 2 < start
                          ? start
                          : place->line - spare / 2;

    for (int line = first; area.height > 0 && copy_line(place->text, line, code); line++) {
        const bool marked = is_next && line == place->line;
        const struct area rows = cut_top(&area, marked ? own_rows : 1);
        const int blanks = (int)strspn(code, " ");
        struct area text = rows;

        paint(cut_left(&text, GUTTER), 0, 0, marked ? STYLE_BOLD : STYLE_DIM, "%3d%s", line,
              marked ? "►" : "");
        cut_left(&text, least_of(blanks / squeeze, area.width / 3));
        paint_folded(text, is_next ? STYLE_PLAIN : STYLE_DIM, code + blanks);
        if (marked)
            paint_reverse(rows, STYLE_PLAIN);
        if (line > place->line && code[0] == '}')
            break;
    }
}

/* A worker that is outside the solution's code, as an idle one is, shows where it last was or else
 * where it will go, if another of its role has been there. */
static site_id site_nearby(const struct walk *walk, int worker)
{
    const struct role *role = workload_role(walk->workload, worker, NULL);

    if (walk->pending[worker].kind == LAB_OP_WORK)
        for (size_t i = walk->step_count; i-- > 0;)
            if (walk->steps[i].move.worker == worker && walk->steps[i].op.site != NO_SITE)
                return walk->steps[i].op.site;
    for (size_t i = 0; i < walk->step_count; i++)
        if (walk->steps[i].op.site != NO_SITE &&
            workload_role(walk->workload, walk->steps[i].move.worker, NULL) == role)
            return walk->steps[i].op.site;
    for (int other = 0; other < walk->model.workers; other++)
        if (walk->pending[other].site != NO_SITE &&
            workload_role(walk->workload, other, NULL) == role)
            return walk->pending[other].site;
    return NO_SITE;
}

static void draw_pane(struct area area, struct history *history, int worker)
{
    struct walk *walk = &history->stepper.walk;
    const struct op *op = &walk->pending[worker];
    const bool own_row = area.height >= NARROW_PANE_HEIGHT - 1;
    char next[SENTENCE_SIZE], tag[SENTENCE_SIZE] = "";
    const bool can_move = describe_next(walk, worker, next);
    const enum style style = op->kind == LAB_OP_NONE ? STYLE_DIM
                             : can_move              ? STYLE_GOOD
                                                     : STYLE_WARN;
    struct source_place place;

    source_locate(op->site != NO_SITE || op->kind == LAB_OP_NONE ? op->site
                                                                 : site_nearby(walk, worker),
                  &place);

    struct area row = cut_top(&area, 1);
    int x = paint(row, 0, 0, can_move ? STYLE_ACCENT : STYLE_DIM, can_move ? "[%c]" : " %c ",
                  worker_key(worker));
    x = paint(row, x + 1, 0, STYLE_BOLD, "%s", worker_name(walk->workload, worker)) + 1;
    if (own_row)
        paint(cut_top(&area, 1), GUTTER - 1, 0, style, "%s", next);
    else
        x = paint(row, x, 0, style, "%s", next) + 1;

    if (area.height == 0) {
        if (op->site != NO_SITE)
            paint(row, most_of(x + 1, row.width / 2), 0, STYLE_DIM, "%s",
                  place.code[0] ? place.code : site_brief(op->site));
        return;
    }
    append(tag, sizeof tag, " pid %ld", (long)history->stepper.crew.workers[worker].pid);
    if (place.line && x + text_width(tag) + text_width(place.name) + 2 <= row.width)
        append(tag, sizeof tag, ", %s", place.name);
    if (x + text_width(tag) <= row.width)
        paint(cut_right(&row, text_width(tag)), 0, 0, STYLE_DIM, "%s", tag);
    paint_rule(row, x);
    if (place.text && (op->site != NO_SITE || own_row))
        draw_code(area, &place, op->site != NO_SITE);
}

/* Side by side, as on a blackboard, while that leaves each pane some lines of source. */
static int columns_for(struct area area, int workers)
{
    const int wide = clamp((area.width + 1) / (WIDE_PANE + 1), 1, workers);
    const int narrow = clamp((area.width + 1) / (NARROW_PANE + 1), 1, workers);

    for (int columns = least_of(narrow, most_of(wide, 2)); columns <= narrow; columns++) {
        const int height = area.height / ((workers + columns - 1) / columns);

        if (height >= (columns == narrow ? NARROW_PANE_HEIGHT : 2 * NARROW_PANE_HEIGHT - 2))
            return columns;
    }
    return workers > wide * area.height ? narrow : wide;
}

void desk_draw_sources(struct area area, struct desk *desk)
{
    const int workers = desk->history.stepper.walk.model.workers;
    const int columns = columns_for(area, workers);
    const struct area note = cut_bottom(&area, workers > columns * area.height && area.height > 1);
    const int rows = clamp(area.height, 1, (workers + columns - 1) / columns);
    const int width = (area.width + 1) / columns, height = area.height / rows;
    const int shown = least_of(workers, rows * columns);

    desk->first_process = clamp(desk->first_process, 0, workers - shown);
    for (int i = 0; i < shown; i++)
        draw_pane(
            (struct area){area.x + i % columns * width, area.y + i / columns * height,
                          width - 1 + (i % columns == columns - 1 ? (area.width + 1) % columns : 0),
                          height},
            &desk->history, desk->first_process + i);
    paint(note, 1, 0, STYLE_DIM, "↑↓ %d more; their keys work too", workers - shown);
}
