/* From a place in a program's code to its line and its function. */
#ifndef PROGRAMS_CODE_LINES_H
#define PROGRAMS_CODE_LINES_H

#include "model/source.h"
#include "programs/code/image.h"

/* All zeros if it is not known. What it points to lasts as long as the lab. */
struct location site_location(code_site site);

/* The first line of the first file. */
struct location image_location(const struct image *image);

/* The name of the function that holds it, or "". */
const char *site_function(code_site site);

/* The last instruction of that function, or the site itself. */
code_site site_function_end(code_site site);

/* The scopes that hold it, from the innermost outwards, and how many there are. Free them. */
int site_scopes(code_site site, Dwarf_Die **scopes);

#endif
