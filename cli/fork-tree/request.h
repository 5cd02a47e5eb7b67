/* The options of fork-tree, checked and turned into a plan. */
#ifndef CLI_FORK_TREE_REQUEST_H
#define CLI_FORK_TREE_REQUEST_H

#include "procs/fork-tree/record.h"
#include "views/html/page.h"

struct tree_request {
    const char *shape;
    const char *order;       /* or NULL */
    int depth, width, forks; /* SHAPE_NONE where the shape has no such size */
    double hold;
    bool json, dot, quiet;
    struct page page;
    struct tree_plan plan;
};

/* What --reap calls each `enum reaping`. */
extern const char *const reaping_names[];

/* Dies of bad usage. */
void tree_request_read(struct tree_request *request, int argc, char **argv);

#endif
