#include "model/fork-tree/shape.h"

#include <stdio.h>
#include <string.h>

static const char spaces[] = " \t\r\n";
static const char name_characters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                      "0123456789_-.";

int shape_find(const struct shape *shape, const char *name)
{
    for (int i = 0; i < shape->count; i++)
        if (strcmp(shape->nodes[i].name, name) == 0)
            return i;
    return SHAPE_NONE;
}

/* Give `parent` a new youngest child, named after its index. The shape must have room. */
static int add_node(struct shape *shape, int parent)
{
    const int index = shape->count++;
    struct shape_node *node = &shape->nodes[index];

    *node = (struct shape_node){.parent = parent,
                                .eldest = SHAPE_NONE,
                                .youngest = SHAPE_NONE,
                                .older = SHAPE_NONE,
                                .younger = SHAPE_NONE,
                                .iteration = SHAPE_NONE};
    snprintf(node->name, sizeof node->name, "p%d", index);
    if (parent == SHAPE_NONE)
        return index;

    node->older = shape->nodes[parent].youngest;
    if (node->older == SHAPE_NONE)
        shape->nodes[parent].eldest = index;
    else
        shape->nodes[node->older].younger = index;
    shape->nodes[parent].youngest = index;
    return index;
}

struct parser {
    struct shape *shape;
    const char *at; /* after a refusal, the fault */
    struct error *error;
};

static char peek(struct parser *parser)
{
    parser->at += strspn(parser->at, spaces);
    return *parser->at;
}

/* Refuse with `expected`, unless the character could not stand anywhere in a shape. */
static bool refuse(struct parser *parser, const char *expected)
{
    if (*parser->at && !strchr("(),", *parser->at) && !strchr(name_characters, *parser->at))
        expected = "a name may have only ASCII letters, digits, '_', '-' and '.'";
    return error_invalid(parser->error, "%s", expected);
}

static bool parse_name(struct parser *parser, int parent)
{
    const size_t length = peek(parser) ? strspn(parser->at, name_characters) : 0;
    struct shape *shape = parser->shape;
    char name[SHAPE_MAX_NAME + 1] = "";

    if (length == 0)
        return refuse(parser, "a name is missing; write a tree as in a(b(d,e),c)");
    if (length > SHAPE_MAX_NAME)
        return error_invalid(parser->error, "this name is too long; the limit is %d characters",
                             SHAPE_MAX_NAME);
    memcpy(name, parser->at, length);
    if (shape_find(shape, name) != SHAPE_NONE)
        return error_invalid(parser->error, "'%s' is used twice; give each process its own name",
                             name);
    if (shape->count == SHAPE_MAX_PROCESSES)
        return error_invalid(parser->error, "the tree is too big; the limit is %d processes",
                             SHAPE_MAX_PROCESSES);
    memcpy(shape->nodes[add_node(shape, parent)].name, name, sizeof name);
    parser->at += length;
    return true;
}

/* tree = name [ "(" tree { "," tree } ")" ] */
static bool parse_tree(struct parser *parser, int parent, int depth)
{
    const int me = parser->shape->count;

    if (!parse_name(parser, parent))
        return false;
    if (peek(parser) != '(')
        return true;
    if (depth == SHAPE_MAX_DEPTH)
        return error_invalid(parser->error,
                             "the tree is too deep; the limit is %d generations below the root",
                             SHAPE_MAX_DEPTH);

    const char *opening = parser->at;
    do {
        parser->at++;
        if (!parse_tree(parser, me, depth + 1))
            return false;
    } while (peek(parser) == ',');

    if (peek(parser) == '\0') {
        parser->at = opening;
        return refuse(parser, "this '(' is never closed; add a ')'");
    }
    if (peek(parser) != ')')
        return refuse(parser, "a ',' or a ')' must come here");
    parser->at++;
    return true;
}

static bool parse_end(struct parser *parser)
{
    if (peek(parser) == ')')
        return refuse(parser, "this ')' closes nothing; remove it");
    return peek(parser) == '\0' ||
           refuse(parser, "a tree has one root; put the rest in its brackets, as in a(b,c)");
}

bool shape_parse(struct shape *shape, const char *text, size_t *fault, struct error *error)
{
    struct parser parser = {shape, text, error};

    shape->count = 0;

    const bool ok = parse_tree(&parser, SHAPE_NONE, 0) && parse_end(&parser);
    *fault = (size_t)(parser.at - text);
    return ok;
}

/* Returns false as soon as the shape is full, however much more was asked for. */
static bool add_generations(struct shape *shape, int parent, enum shape_family family, int depth,
                            int width)
{
    for (int i = 0; depth > 0 && i < width; i++) {
        if (shape->count == SHAPE_MAX_PROCESSES)
            return false;

        const int child = add_node(shape, parent);
        if (family == SHAPE_FAN && i < width - 1)
            continue;
        if (!add_generations(shape, child, family, depth - 1, family == SHAPE_CHAIN ? 1 : width))
            return false;
    }
    return true;
}

bool shape_family(struct shape *shape, enum shape_family family, int depth, int width,
                  struct error *error)
{
    shape->count = 0;
    if (depth > SHAPE_MAX_DEPTH)
        return error_invalid(error,
                             "--depth=%d is too deep; the limit is %d generations below the root",
                             depth, SHAPE_MAX_DEPTH);
    if (!add_generations(shape, add_node(shape, SHAPE_NONE), family, depth, width))
        return error_invalid(error,
                             "--depth=%d with --width=%d is past the limit of %d processes; lower "
                             "one of them",
                             depth, width, SHAPE_MAX_PROCESSES);
    return true;
}

bool shape_loop(struct shape *shape, int forks, struct error *error)
{
    shape->count = 0;
    if (forks > SHAPE_MAX_FORKS)
        return error_invalid(
            error, "--forks=%d would make 2^%d processes; the limit is %d, which is --forks=%d",
            forks, forks, SHAPE_MAX_PROCESSES, SHAPE_MAX_FORKS);

    add_node(shape, SHAPE_NONE);
    for (int i = 0; i < forks; i++)
        for (int parent = 0; parent < 1 << i; parent++)
            shape->nodes[add_node(shape, parent)].iteration = i;
    return true;
}
