#include "views/terminal/listing.h"

#include "model/control.h"
#include "views/terminal/panels.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_FILES = 8,
    MOST_KEYS = 4, /* beside one line */
    LEAST_SCRAP = 5,
    TAB_WIDTH = 4,
    CODE_SIZE = 400,
    ROOMY = 90, /* columns of code; with fewer, the indentation is halved */
};

/* How much a line is wanted, from most to least. A distance in lines is added to each. */
enum rank {
    RANK_LATEST = 0, /* the process that moved last stands on it */
    RANK_MARKED = 1,
    RANK_HEADER = 2, /* the first line of a function that a process is in */
    RANK_NEARBY = 3, /* the rest of it */
    RANK_SPACING = 1 << 20,
    RANK_SOLUTION = 2 << 20, /* the rest of the solution's own code */
    RANK_FAR = 3 << 20,      /* the same, if no process is in that file */
    RANK_UNWANTED = 4 << 20,
};

struct line {
    const char *text; /* ends at a newline */
    int file, number;
    int rank;
    worker_set here;
    bool between; /* those here are between two calls of the solution, and the text gives way */
    bool shown;
};

struct listing {
    const struct story *story;
    struct file {
        struct location place;
        struct line *lines;
        int count;
        int code_count; /* up to the end of its last function: a descriptor is no code */
        bool shown;
    } files[MAX_FILES]; /* the solution's own comes first */
    int file_count;
    int keys_width, number_width, code_width;
};

static const char *after_line(const char *text)
{
    text = strchrnul(text, '\n');
    return *text ? text + 1 : text;
}

static bool is_blank(const struct line *line)
{
    return strchr("\n", line->text[strspn(line->text, " \t\r")]);
}

static bool is_spacing(const struct line *line)
{
    return is_blank(line) || (line->text[0] == '{' && strchr("\r\n", line->text[1]));
}

/* Going by the usual layout of C, where little else has a bracket and starts in column one. */
static bool opens_function(const struct line *line)
{
    return !strchr(" \t{}#/*", line->text[0]) && line->text[strcspn(line->text, "(\n")] == '(' &&
           strncmp(line->text, "LAB_", 4) != 0;
}

/* The file that a site is in, which is read if it is new. NULL if its text is not known. */
static struct file *file_at(struct listing *listing, const struct location *place)
{
    struct file *file = listing->files;

    while (file < listing->files + listing->file_count && file->place.text != place->text)
        file++;
    if (!place->text || !place->text[0] || file == listing->files + MAX_FILES)
        return NULL;
    if (file->lines)
        return file;

    file->place = *place;
    for (const char *text = place->text; *text; text = after_line(text))
        file->count++;
    file->lines = must_allocate((size_t)file->count, sizeof *file->lines);

    const char *text = place->text;
    for (int i = 0; i < file->count; i++, text = after_line(text)) {
        file->lines[i] = (struct line){text, listing->file_count, i + 1, .rank = RANK_UNWANTED};
        if (text[0] == '}' && text[1] != ';')
            file->code_count = i + 1;
    }
    listing->number_width = most_of(listing->number_width, digits_for(file->count + 1));
    listing->file_count++;
    return file;
}

static void want(struct line *line, int rank)
{
    line->rank = least_of(line->rank, rank);
}

/* The first and last lines of a function, as indices. */
struct extent {
    int first, last;
};

static struct extent function_around(const struct file *file, int index)
{
    struct extent extent = {index, index};

    while (extent.first > 0 && !opens_function(&file->lines[extent.first]))
        extent.first--;
    while (extent.last < file->count - 1 && file->lines[extent.last].text[0] != '}')
        extent.last++;
    return extent;
}

/* Measured from the whole function, so that nothing scrolls while a process moves within it. */
static void want_surroundings(struct file *file, struct extent function)
{
    for (int i = 0; i < file->code_count; i++)
        want(&file->lines[i],
             RANK_SOLUTION + most_of(0, most_of(function.first - i, i - function.last)));
}

/* The blank line above a function and its comment; or else the function's own first line. */
static int gap_above(const struct file *file, int first)
{
    for (int i = first - 1; i >= 0 && file->lines[i].text[0] != '}'; i--)
        if (is_blank(&file->lines[i]))
            return i;
    return first;
}

static void mark(struct listing *listing, int task)
{
    const struct story *story = listing->story;
    const struct task_state *state = &story->end.tasks[task];
    struct file *file = file_at(listing, &state->upcoming);

    if (!file)
        return;

    const int index = clamp(state->upcoming.line - 1, 0, file->count - 1);
    const struct extent function = function_around(file, index);
    const bool between = !state->location.line;
    struct line *line = &file->lines[between ? gap_above(file, function.first) : index];
    const bool latest = story->step_count && story->steps[story->step_count - 1].task == task;

    line->here |= WORKER_BIT(task);
    line->between = between && is_blank(line);
    want(line, latest ? RANK_LATEST : RANK_MARKED);
    want(&file->lines[function.first], RANK_HEADER);
    for (int i = function.first; i <= function.last; i++)
        want(&file->lines[i],
             (is_spacing(&file->lines[i]) ? RANK_SPACING : RANK_NEARBY) + abs(i - index));
    if (file == listing->files)
        want_surroundings(file, function);
}

/* Even if every process is in a header's code, its caller is worth the room that is left. */
static void add_solution(struct listing *listing)
{
    struct file *file = file_at(listing, &listing->story->source);

    for (int i = 0; file && i < file->code_count; i++)
        want(&file->lines[i], RANK_FAR + file->code_count - i);
}

/* Returns the indentation, in columns, and what follows it, with tabs expanded. */
static int code_of(const struct listing *listing, const struct line *line, char code[CODE_SIZE])
{
    const char *text = line->text;
    int indent = 0;

    code[0] = '\0';
    if (line->between) {
        for (worker_set left = line->here; left; left &= left - 1) {
            const char *doing = listing->story->end.tasks[__builtin_ctz(left)].doing;

            if (!strstr(code, doing))
                append(code, CODE_SIZE, "%s%s", code[0] ? ", or " : "(", doing);
        }
        append(code, CODE_SIZE, ")");
        return 0;
    }
    for (; *text == ' ' || *text == '\t'; text++)
        indent += *text == ' ' ? 1 : TAB_WIDTH - indent % TAB_WIDTH;
    append(code, CODE_SIZE, "%.*s", (int)strcspn(text, "\r\n"), text);
    return least_of(listing->code_width < ROOMY ? (indent + 1) / 2 : indent,
                    listing->code_width / 3);
}

/* A line that a process is on is folded, so that its code can be read; its comment may be cut. */
static int rows_of(const struct listing *listing, const struct line *line)
{
    char code[CODE_SIZE];

    if (!line->here)
        return 1;

    const int indent = code_of(listing, line, code);
    char *comment = strstr(code, " /*") ? strstr(code, " /*") : strstr(code, " //");
    if (comment)
        *comment = '\0';
    return clamp(
        paint_folded((struct area){.width = listing->code_width - indent}, STYLE_PLAIN, code), 1,
        2);
}

static int by_rank(const void *left, const void *right)
{
    const struct line *a = *(struct line *const *)left, *b = *(struct line *const *)right;

    return a->rank != b->rank   ? a->rank - b->rank
           : a->file != b->file ? a->file - b->file
                                : a->number - b->number;
}

static void choose_lines(struct listing *listing, int rows)
{
    size_t count = 0;

    for (int i = 0; i < listing->file_count; i++)
        count += (size_t)listing->files[i].count;

    struct line **order = must_allocate(count + 1, sizeof(struct line *)), **next = order;
    for (struct file *file = listing->files; file < listing->files + listing->file_count; file++)
        for (int i = 0; i < file->count; i++)
            *next++ = &file->lines[i];
    qsort(order, count, sizeof(struct line *), by_rank);

    for (size_t i = 0; i < count && order[i]->rank < RANK_UNWANTED && rows > 0; i++) {
        struct file *file = &listing->files[order[i]->file];
        const int needed = rows_of(listing, order[i]) + !file->shown; /* and its heading */

        /* A scrap of a file that nobody is in says nothing. */
        if (!file->shown && !order[i]->here && rows < LEAST_SCRAP)
            break;
        if (needed <= rows) {
            order[i]->shown = file->shown = true;
            rows -= needed;
        }
    }
    free(order);
}

static void draw_keys(struct area area, const struct story *story, worker_set here)
{
    const int count = __builtin_popcount(here);
    int x = area.width - 2 * least_of(count, MOST_KEYS) - 1;

    for (int place = 1; here && place <= MOST_KEYS; here &= here - 1, place++) {
        const int task = __builtin_ctz(here);

        x = 1 + paint(area, x, 0, story->end.tasks[task].can_move ? STYLE_GOOD : STYLE_WARN, "%c",
                      place == MOST_KEYS && count > MOST_KEYS ? '+' : task_key(task));
    }
    paint(area, x, 0, STYLE_BOLD, "►");
}

static void draw_line(struct area area, const struct listing *listing, const struct line *line)
{
    char code[CODE_SIZE];
    const int indent = code_of(listing, line, code);
    const struct area keys = cut_left(&area, listing->keys_width);
    const struct area number = cut_left(&area, listing->number_width + 2);

    if (line->here)
        draw_keys(keys, listing->story, line->here);
    if (!line->between)
        paint(number, 1, 0, STYLE_DIM, "%*d", listing->number_width, line->number);
    cut_left(&area, indent);
    paint_folded(area,
                 line->rank == RANK_HEADER    ? STYLE_BOLD
                 : line->rank < RANK_SOLUTION ? STYLE_PLAIN
                                              : STYLE_DIM,
                 code);
    if (line->here)
        paint_reverse(cut_left(&area, text_width(code)),
                      line->between ? STYLE_ACCENT : STYLE_PLAIN);
}

void listing_draw(struct area area, const struct story *story)
{
    struct listing listing = {.story = story,
                              .keys_width = 2 * least_of((int)story->task_count, MOST_KEYS) + 2};

    add_solution(&listing);
    for (int task = 0; task < (int)story->task_count; task++)
        mark(&listing, task);
    listing.code_width = area.width - listing.keys_width - listing.number_width - 2;
    choose_lines(&listing, area.height);

    for (struct file *file = listing.files; file < listing.files + listing.file_count; file++) {
        if (file->shown)
            area = panel_heading(area, file->place.file);
        for (const struct line *line = file->lines; line < file->lines + file->count; line++)
            if (line->shown)
                draw_line(cut_top(&area, rows_of(&listing, line)), &listing, line);
        free(file->lines);
    }
}
