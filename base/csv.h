/* Comma-separated values (RFC 4180), for spreadsheets. */
#ifndef BASE_CSV_H
#define BASE_CSV_H

#include <stdio.h>

/* Write one row, in UTF-8. A cell that a spreadsheet would take for a formula, such as =x.c, gets
 * an apostrophe in front; a plain number does not. A NULL cell is empty. Errors show in ferror. */
void csv_row(FILE *stream, const char *const cells[], size_t count);

#endif
