/* From a source file as some editor saved it, to the one form that the lab compiles and quotes. */
#ifndef LOADER_ENCODING_H
#define LOADER_ENCODING_H

#include "base/error.h"

/* Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and any kind of line end. A
 * byte that is not part of a UTF-8 character is read as Windows-1252, which has all of Latin-1's
 * letters. Gives UTF-8 in which each line keeps its number and ends in LF; free it. Gives NULL for
 * what is not text. It depends on its arguments alone. */
char *decode_source(const unsigned char *bytes, size_t size, struct error *error);

#endif
