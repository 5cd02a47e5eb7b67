/* Reading a page without a browser. What these return lasts until the test ends. */
#ifndef TESTS_VIEWS_HTML_READER_H
#define TESTS_VIEWS_HTML_READER_H

#include <jansson.h>

/* The data in a page, which must be whole. It ends where a browser would end it. */
json_t *page_data(const char *path);

size_t occurrences(const char *text, const char *part);

#endif
