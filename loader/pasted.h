/* Slides, word processors and PDF files change the characters of code: quotes become curly, a minus
 * becomes a dash, and so on. */
#ifndef LOADER_PASTED_H
#define LOADER_PASTED_H

#include <stdbool.h>
#include <stddef.h>

/* Change them back in a UTF-8 text, wherever there is no doubt what was meant. Comments and strings
 * that are already C stay as they are, and each line keeps its number. */
void pasted_mend(char *text);

/* If the code still has a character that is not C, add a sentence that names it and its line to
 * `message`. The letters of any language may be in names, so those count only on `error_line`. */
bool pasted_explain(char *message, size_t size, const char *name, const char *text, int error_line);

#endif
