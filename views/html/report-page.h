/* A report as a page. */
#ifndef VIEWS_HTML_REPORT_PAGE_H
#define VIEWS_HTML_REPORT_PAGE_H

#include "model/report.h"
#include "views/html/page.h"

/* The report's stories must have their snapshots. */
bool page_write_check(struct page *page, const struct report *report, struct error *error);
bool page_write_run(struct page *page, const struct report *report, struct error *error);

/* The data that page_write takes for the kind "check". */
json_t *check_page_json(const struct report *report);

#endif
