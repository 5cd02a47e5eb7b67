/* --html=FILE: one file that holds a page's markup, style, script and data, and needs nothing else.
 * The script, in views/html/page/, makes all that is seen out of the data. */
#ifndef VIEWS_HTML_PAGE_H
#define VIEWS_HTML_PAGE_H

#include "base/error.h"
#include "base/json.h"

#include <stdio.h>

struct page {
    const char *path; /* as typed; NULL if no page is wanted */
    FILE *stream;     /* if that is a device or a pipe, which is written to and not replaced */
};

/* Before the work begins: die unless the page can be written. This changes no file. */
void page_prepare(struct page *page);

/* Die if the page would replace the file that another option names. `path` may be NULL. */
void page_spare(const struct page *page, const char *option, const char *path);

/* `kind` is a view in page/main.js, and `data`, which this releases, is what page/data.d.ts says
 * that it takes. A file of the same name is replaced only by a whole page. */
bool page_write(struct page *page, const char *kind, json_t *data, struct error *error);

#endif
