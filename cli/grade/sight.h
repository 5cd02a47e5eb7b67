/* Which of the teacher's files a hand-in may see in its sandbox. */
#ifndef CLI_GRADE_SIGHT_H
#define CLI_GRADE_SIGHT_H

#include "model/marks.h"
#include "procs/sandbox.h"

struct sight {
    struct sandbox *sandbox;
    const struct marks *marks;
    const struct mark *mark;    /* NULL while the compiler is tried */
    const char *const *folders; /* for headers; ends with NULL */
};

/* Show the compiler. `folders` are those of -I, to which this adds any that $CC or $CPATH names. */
struct sight sight_begin(struct sandbox *sandbox, const struct marks *marks,
                         const struct mark *mark, const char *const folders[]);

/* Show a C file, and the headers that it includes, unless they are of another hand-in. */
void sight_add_source(const struct sight *sight, const char *path);

#endif
