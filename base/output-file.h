/* A file that an option asks for, such as a page or a spreadsheet. An older file of that name is
 * replaced whole, or not at all. A device or a pipe is simply written to. */
#ifndef BASE_OUTPUT_FILE_H
#define BASE_OUTPUT_FILE_H

#include "base/error.h"

#include <stdio.h>

/* Before the work begins: die unless the path can be written. This changes no file. It returns
 * false for a device or a pipe. */
bool output_check(const char *option, const char *path);

/* Whether two paths lead to the same place, even if nothing is there yet. */
bool output_same_target(const char *one, const char *other);

/* Returns false, with errno, if it fails. */
typedef bool output_writer(FILE *stream, const void *data);

/* `stream` is NULL, unless the caller has opened a device or a pipe early. It is closed. */
bool output_write(const char *path, FILE *stream, output_writer *writer, const void *data,
                  struct error *error);

#endif
