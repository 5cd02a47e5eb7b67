/* What the names that a program imports stand for. Any other name is refused. */
#ifndef PROGRAMS_IMPORTS_H
#define PROGRAMS_IMPORTS_H

#include "programs/call.h"
#include "programs/code/image.h"

/* It ends with NULL. */
extern const struct call *const *const import_tables[];

import_resolver import_resolve;

/* Whether a program has imported this name. */
bool image_imports(const struct image *image, const char *name);

#endif
