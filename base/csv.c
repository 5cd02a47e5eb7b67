#include "base/csv.h"

#include "base/text.h"

#include <stdbool.h>
#include <string.h>

static bool is_negative_number(const char *cell)
{
    static const char digits[] = "0123456789";

    if (cell[0] != '-' || strspn(cell + 1, digits) == 0)
        return false;
    const char *rest = cell + 1 + strspn(cell + 1, digits);
    if (*rest == '.')
        rest += 1 + strspn(rest + 1, digits);
    return *rest == '\0';
}

/* Some spreadsheets skip white space before they look for a formula. */
static bool looks_like_formula(const char *cell)
{
    const char first = cell[strspn(cell, " \t\r\n")];

    return first != '\0' && strchr("=+-@", first) && !is_negative_number(cell);
}

static void write_cell(FILE *stream, const char *cell)
{
    /* Where the comma is the decimal sign, spreadsheets split at semicolons or tabs too. */
    const bool quoted = strpbrk(cell, "\",;\t\r\n") != NULL;

    if (quoted)
        (void)fputc('"', stream);
    if (looks_like_formula(cell))
        (void)fputc('\'', stream);
    while (*cell) {
        const size_t length = utf8_length(cell);

        if (*cell == '"')
            (void)fputc('"', stream);
        if (length > 0)
            (void)fwrite(cell, 1, length, stream);
        else
            (void)fputs("\uFFFD", stream);
        cell += length > 0 ? length : 1;
    }
    if (quoted)
        (void)fputc('"', stream);
}

void csv_row(FILE *stream, const char *const cells[], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            (void)fputc(',', stream);
        write_cell(stream, cells[i] ? cells[i] : "");
    }
    (void)fputc('\n', stream);
}
