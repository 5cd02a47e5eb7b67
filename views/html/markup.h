/* The text of a page: page/page.html, with the style, the script and the data put into it. */
#ifndef VIEWS_HTML_MARKUP_H
#define VIEWS_HTML_MARKUP_H

#include "base/json.h"

#include <stdbool.h>
#include <stdio.h>

/* Returns false, with errno, if a write fails. */
bool markup_write(FILE *stream, const json_t *data);

#endif
