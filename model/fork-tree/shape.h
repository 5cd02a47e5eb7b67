/* Who is to fork whom. Nothing here forks or allocates, so a tree's size is known before it grows.
 */
#ifndef MODEL_FORK_TREE_SHAPE_H
#define MODEL_FORK_TREE_SHAPE_H

#include "base/error.h"

enum {
    SHAPE_MAX_FORKS = 10,
    SHAPE_MAX_PROCESSES = 1 << SHAPE_MAX_FORKS,
    SHAPE_MAX_DEPTH = 128, /* generations below the root */
    SHAPE_MAX_NAME = 31,
    SHAPE_ROOT = 0,
    SHAPE_NONE = -1,
};

/* Relatives are indices into the shape's nodes, or SHAPE_NONE. */
struct shape_node {
    char name[SHAPE_MAX_NAME + 1];
    int parent;
    int eldest, youngest; /* children */
    int older, younger;   /* siblings */
    int iteration;        /* of the loop that forks it, or SHAPE_NONE in any other shape */
};

/* A parent comes before its children. */
struct shape {
    int count;
    struct shape_node nodes[SHAPE_MAX_PROCESSES];
};

/* Read a tree such as "a(b(d, e), c)". If it is refused, `fault` is the offset of the byte that
 * is wrong, or the text's length if it stops too soon. */
bool shape_parse(struct shape *shape, const char *text, size_t *fault, struct error *error);

/* In each family the root has `width` children, and `depth` generations below it. They differ in
 * what those children do. */
enum shape_family {
    SHAPE_CHAIN,    /* each forks one */
    SHAPE_FAN,      /* the youngest does as the root did */
    SHAPE_BALANCED, /* all do as the root did */
};

bool shape_family(struct shape *shape, enum shape_family family, int depth, int width,
                  struct error *error);

/* What `for (i = 0; i < forks; i++) fork();` makes. */
bool shape_loop(struct shape *shape, int forks, struct error *error);

/* The node with this name, or SHAPE_NONE. */
int shape_find(const struct shape *shape, const char *name);

#endif
