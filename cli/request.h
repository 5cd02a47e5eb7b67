/* The options of every command that takes a problem. */
#ifndef CLI_REQUEST_H
#define CLI_REQUEST_H

#include "cli/options.h"
#include "problems/check.h"
#include "views/html/page.h"

/* Take the problem's name out of a command's arguments, wherever it stands. If there is none, this
 * answers --help from `options`, or dies. */
const struct problem *request_take_problem(const struct options *options, int *argc, char **argv);

/* The same, but a solution or its file may stand for the problem, and stays in the arguments. */
const struct problem *request_take_subject(const struct options *options, int *argc, char **argv);

/* Add the common options. `verb` is the command, such as "check", or NULL for a run. */
void request_begin(struct request *request, const struct problem *problem, const char *verb,
                   struct options *options);
void request_offer_limits(struct check_settings *settings, struct options *options);

/* options_parse, with a solution as --solution or as the one operand. */
void request_parse(struct request *request, struct options *options, int argc, char **argv);

/* page_prepare, which also spares the user's solution. */
void request_prepare_page(const struct request *request, struct page *page);

#endif
