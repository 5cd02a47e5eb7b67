/* Where the marks go: the options for that, and the files that they name. */
#ifndef CLI_GRADE_OUTPUTS_H
#define CLI_GRADE_OUTPUTS_H

#include "cli/grade/kind.h"

void outputs_offer(struct options *options);
struct grade_needs outputs_needs(void);

/* Before the work begins: die unless they can all be written. This changes no file. */
void outputs_check(const struct marks *marks, struct grade_style style);

void outputs_start(const struct marks *marks);
void outputs_add(const struct marks *marks, struct mark *mark);

/* Returns false, having said why, if something could not be written. */
bool outputs_finish(const struct marks *marks);

#endif
