/* The pages of a problem: for a run, free or stepped, and for a check. */
#ifndef VIEWS_HTML_PROBLEM_PAGES_H
#define VIEWS_HTML_PROBLEM_PAGES_H

#include "cli/check/check.h"
#include "cli/run/show.h"

/* page_prepare, which also spares the user's solution. */
void page_prepare_for(struct page *page, const struct request *request);

bool page_write_run(struct show *show, struct error *error);
bool page_write_check(struct page *page, const struct check *check, struct error *error);

#endif
