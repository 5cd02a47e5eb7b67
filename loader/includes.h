/* The headers that a C file may include, found without running the compiler on it. */
#ifndef LOADER_INCLUDES_H
#define LOADER_INCLUDES_H

#include "base/error.h"

struct include_search {
    const char *const *folders; /* as -I gives them; ends with NULL */

    /* Called for each header, perhaps more than once. Its own includes are followed if this returns
     * true. */
    bool (*found)(const char *path, void *context);
    void *context;
};

/* A header counts only if it is named like C, and really lies in or under the file's own folder or
 * one of `folders`. Every name in quotes or angle brackets in any directive is tried, since a macro
 * may stand for it. A file that cannot be read has no headers. */
void includes_find(const char *path, const struct include_search *search);

/* Whether a path really leads to `place`, or to something under it. */
bool path_is_within(const char *path, const char *place);

#endif
