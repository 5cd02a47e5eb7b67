#include "programs/code/positions.h"

#include <string.h>

enum {
    FILES_OF_AN_IMAGE = 64, /* half for its C files; headers share the rest, by their names */
};

/* The code from one row of a table of lines up to the next. */
struct row {
    code_site start, end;
    Dwarf_Line *line;
};

struct rows {
    const struct image *image;
    Dwarf_CU *unit;
    Dwarf_Lines *lines;
    size_t count, next;
};

static bool next_row(struct rows *rows, struct row *row)
{
    for (Dwarf_Die unit;; rows->next++) {
        Dwarf_Addr start, end;
        bool is_last;

        for (; rows->next + 1 >= rows->count; rows->next = 0) {
            if (dwarf_get_units(rows->image->dwarf, rows->unit, &rows->unit, NULL, NULL, &unit,
                                NULL) != 0)
                return false;
            if (dwarf_getsrclines(&unit, &rows->lines, &rows->count) != 0)
                rows->count = 0;
        }
        row->line = dwarf_onesrcline(rows->lines, rows->next);
        if (dwarf_lineendsequence(row->line, &is_last) == 0 && !is_last &&
            dwarf_lineaddr(row->line, &start) == 0 &&
            dwarf_lineaddr(dwarf_onesrcline(rows->lines, rows->next + 1), &end) == 0) {
            row->start = site_at(rows->image->base + start);
            row->end = site_at(rows->image->base + end);
            rows->next++;
            return true;
        }
    }
}

static struct schedule_stop position_of_row(const struct image *image, size_t number,
                                            const struct row *row)
{
    const char *const path = dwarf_linesrc(row->line, NULL, NULL), *const name =
                                                                       basename(path ? path : "");
    struct schedule_stop stop = {0};
    size_t file = 0;

    while (file < image->file_count && strcmp(image->files[file].name, name) != 0)
        file++;
    if (file >= image->file_count || file >= FILES_OF_AN_IMAGE / 2) {
        file = 0;
        for (const char *letter = name; *letter; letter++)
            file += (unsigned char)*letter;
        file = FILES_OF_AN_IMAGE / 2 + file % (FILES_OF_AN_IMAGE / 2);
    }
    stop.file = (int)(number * FILES_OF_AN_IMAGE + file);
    if (dwarf_lineno(row->line, &stop.line) != 0 || dwarf_linecol(row->line, &stop.column) != 0)
        stop.line = stop.column = 0;
    return stop;
}

void position_of_site(const struct image *image, size_t number, code_site site,
                      struct schedule_stop *stop)
{
    struct rows rows = {.image = image};

    for (struct row row; next_row(&rows, &row);) {
        if (row.start <= site && site < row.end) {
            const enum stop_kind kind = stop->kind;

            *stop = position_of_row(image, number, &row);
            stop->kind = kind;
        }
    }
}

void position_mark(const struct image *image, size_t number, const struct schedule_stop *stop,
                   uint8_t flags[], unsigned flag, bool on)
{
    struct rows rows = {.image = image};

    for (struct row row; next_row(&rows, &row);) {
        const struct schedule_stop here = position_of_row(image, number, &row);

        if (here.file == stop->file && here.line == stop->line && here.column == stop->column)
            for (code_site site = row.start; site < row.end; site++)
                flags[site] = (uint8_t)(on ? flags[site] | flag : flags[site] & ~flag);
    }
}
