/* The pages of a problem: for a run, free or stepped, and for a check. */
#ifndef VIEWS_HTML_PROBLEM_PAGES_H
#define VIEWS_HTML_PROBLEM_PAGES_H

#include "cli/run/show.h"

bool page_write_run(struct show *show, struct error *error);

#endif
