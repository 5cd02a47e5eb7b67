/* What the names that a program imports stand for. Any other name is refused. */
#ifndef PROGRAMS_IMPORTS_H
#define PROGRAMS_IMPORTS_H

#include "programs/code/image.h"

import_resolver import_resolve;

/* Whether a program has imported this name. */
bool image_imports(const struct image *image, const char *name);

#endif
