#include "views/html/page.h"

#include "base/output-file.h"
#include "base/status.h"
#include "views/html/markup.h"

void page_prepare(struct page *page)
{
    if (page->path && !page->stream && !output_check("--html", page->path) &&
        !(page->stream = fopen(page->path, "we")))
        die_of_open("--html", page->path);
}

void page_spare(const struct page *page, const char *option, const char *path)
{
    if (page->path && !page->stream && path && output_same_target(page->path, path))
        die(STATUS_INVALID, "--html=%s would replace the file of %s: give the page another name",
            page->path, option);
}

static bool write_markup(FILE *stream, const void *data)
{
    return markup_write(stream, data);
}

bool page_write(struct page *page, const char *kind, json_t *data, struct error *error)
{
    json_put(data, "kind", json_string(kind));

    const bool ok = output_write(page->path, page->stream, write_markup, data, error);
    page->stream = NULL;
    json_decref(data);
    return ok;
}
