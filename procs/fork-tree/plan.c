/* From the options of fork-tree to a plan. */
#include "base/child.h"
#include "base/names.h"
#include "base/number.h"
#include "base/status.h"
#include "procs/fork-tree/tree.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LOOP = SHAPE_BALANCED + 1,
    DEFAULT_FORKS = 3,
    EXCERPT = 36, /* bytes shown on each side of a fault */
};

static const char *const shape_names[] = {"chain", "fan", "balanced", "loop", NULL};

/* Quote the shape around its fault, with a caret under it. All before a fault is ASCII, so bytes
 * are columns. */
static bool refuse_shape(const char *text, size_t fault, const char *reason, struct error *error)
{
    const size_t start = fault > EXCERPT ? fault - EXCERPT : 0;
    const char *cut = start ? "..." : "";
    char excerpt[2 * EXCERPT + 1];

    snprintf(excerpt, sizeof excerpt, "%s", text + start);
    for (char *space = excerpt; (space = strpbrk(space, "\t\r\n"));)
        *space = ' ';
    return error_invalid(error, "--shape, at character %zu: %s\n    %s%s%s\n    %*s", fault + 1,
                         reason, cut, excerpt, text[start + strlen(excerpt)] ? "..." : "",
                         (int)(strlen(cut) + fault - start + 1), "^");
}

/* For a shape that has no such size. */
static bool lacks_size(const char *option, int size, const char *shapes, const char *typed,
                       struct error *error)
{
    const char *nearest = names_nearest(typed, shape_names);

    if (size == SHAPE_NONE)
        return true;
    if (nearest && !names_match(typed, nearest) && !strchr(typed, '('))
        return error_invalid(error, "unknown shape '%s'; did you mean '%s'?", typed, nearest);
    return error_invalid(error, "--%s goes with --shape=%s; give such a shape, or leave it out",
                         option, shapes);
}

static int or_default(int size, int usual)
{
    return size == SHAPE_NONE ? usual : size;
}

static const char *default_shape(const struct tree_options *options)
{
    if (options->forks != SHAPE_NONE)
        return "loop";
    return options->depth != SHAPE_NONE || options->width != SHAPE_NONE ? "balanced"
                                                                        : "a(b(d,e),c)";
}

static bool read_shape(struct shape *shape, struct tree_options *options, struct error *error)
{
    static const struct {
        int depth, width;
    } usual[] = {[SHAPE_CHAIN] = {3, 1}, [SHAPE_FAN] = {1, 3}, [SHAPE_BALANCED] = {2, 2}};
    const char *text = options->shape = options->shape ? options->shape : default_shape(options);
    const char *const families = "chain, fan or balanced";
    struct error syntax = {0};
    size_t kind = 0, fault;

    while (shape_names[kind] && !names_match(text, shape_names[kind]))
        kind++;
    if (kind != LOOP && !lacks_size("forks", options->forks, "loop", text, error))
        return false;
    if (kind < LOOP) {
        options->depth = or_default(options->depth, usual[kind].depth);
        options->width = or_default(options->width, usual[kind].width);
        return shape_family(shape, (enum shape_family)kind, options->depth, options->width, error);
    }
    if (!lacks_size("depth", options->depth, families, text, error) ||
        !lacks_size("width", options->width, families, text, error))
        return false;
    if (kind == LOOP) {
        options->forks = or_default(options->forks, DEFAULT_FORKS);
        return shape_loop(shape, options->forks, error);
    }
    if (!shape_parse(shape, text, &fault, &syntax))
        return refuse_shape(text, fault, syntax.message, error);
    if (shape->count == 1 && names_nearest(text, shape_names))
        complain("this tree is one process named '%s'; did you mean --shape=%s?",
                 shape->nodes[SHAPE_ROOT].name, names_nearest(text, shape_names));
    return true;
}

/* Find the process whose name is the first `length` bytes of `text`, give or take spaces. */
static bool read_name(const struct shape *shape, const char *option, const char *text,
                      size_t length, int *node, struct error *error)
{
    char name[2 * SHAPE_MAX_NAME], some[256] = "";
    const int listed = shape->count <= 8 ? shape->count : 6;

    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    snprintf(name, sizeof name, "%.*s", (int)length, text);

    *node = shape_find(shape, name);
    if (*node != SHAPE_NONE)
        return true;
    for (int i = 0; i < listed; i++)
        append(some, sizeof some, "%s%s", i ? ", " : "", shape->nodes[i].name);
    if (listed < shape->count)
        append(some, sizeof some, ", ..., %s", shape->nodes[shape->count - 1].name);
    return error_invalid(error, "--%s: the tree has no process '%s'; choose from: %s", option, name,
                         some);
}

static int signal_number(const char *text)
{
    const char *bare = strncasecmp(text, "SIG", 3) == 0 ? text + 3 : text;
    long long number;

    if (parse_integer(text, 1, SIGRTMAX, &number))
        return number >= SIGRTMIN || sigabbrev_np((int)number) ? (int)number : 0;
    for (int signal = 1; signal < SIGRTMIN; signal++)
        if (sigabbrev_np(signal) && strcasecmp(bare, sigabbrev_np(signal)) == 0)
            return signal;
    return 0;
}

static bool read_signal(const char *text, int *signal, struct error *error)
{
    static const int harmless[] = {SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP,
                                   SIGTTIN, SIGTTOU, SIGURG,  SIGWINCH};

    *signal = signal_number(text);
    if (!*signal)
        return error_invalid(
            error, "--kill: '%.200s' is not a signal; give one such as TERM, SIGSEGV or 9", text);
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        if (*signal == harmless[i])
            return error_invalid(error,
                                 "--kill: %s does not end a process; give one such as TERM or KILL",
                                 signal_name(*signal));
    return true;
}

static bool read_status(const char *text, int *status, struct error *error)
{
    long long number;

    if (!parse_integer(text, 0, 255, &number))
        return error_invalid(
            error, "--exit: '%.200s' is not an exit status; give a number from 0 to 255", text);
    *status = (int)number;
    return true;
}

static bool read_ends(struct tree_plan *plan, const struct end_option ends[], size_t count,
                      struct error *error)
{
    bool decided[SHAPE_MAX_PROCESSES] = {0};

    for (const struct end_option *end = ends; end < ends + count; end++) {
        const bool kills = strcmp(end->option, "kill") == 0;
        const char *colon = strchr(end->text, ':');
        int node;

        if (!colon)
            return error_invalid(error, "--%s=%.200s will not do: give %s, as in --%s=%s:%s",
                                 end->option, end->text, kills ? "NAME:SIGNAL" : "NAME:STATUS",
                                 end->option, plan->shape.nodes[plan->shape.count - 1].name,
                                 kills ? "TERM" : "3");
        if (!read_name(&plan->shape, end->option, end->text, (size_t)(colon - end->text), &node,
                       error))
            return false;
        if (decided[node])
            return error_invalid(error,
                                 "process %s can end only once; give it one --exit or one --kill",
                                 plan->shape.nodes[node].name);
        decided[node] = true;
        if (kills ? !read_signal(colon + 1, &plan->ends[node].signal, error)
                  : !read_status(colon + 1, &plan->ends[node].status, error))
            return false;
    }
    return true;
}

/* Those named come first, and then the rest from the eldest. */
static bool read_order(struct tree_plan *plan, const char *names, struct error *error)
{
    bool placed[SHAPE_MAX_PROCESSES] = {0};
    int count = 0;

    if (names && plan->reaping != REAP_WAITPID)
        return error_invalid(error,
                             "only waitpid can choose a child; add --reap=waitpid to --order");
    while (names) {
        const size_t length = strcspn(names, ",");
        int node;

        if (!read_name(&plan->shape, "order", names, length, &node, error))
            return false;
        if (placed[node])
            return error_invalid(error, "--order has %s twice; name each process at most once",
                                 plan->shape.nodes[node].name);
        placed[node] = true;
        plan->order[count++] = node;
        names = names[length] ? names + length + 1 : NULL;
    }
    for (int node = 0; node < plan->shape.count; node++)
        if (!placed[node])
            plan->order[count++] = node;
    return true;
}

bool tree_plan_make(struct tree_plan *plan, const struct end_option ends[], size_t end_count,
                    struct error *error)
{
    return read_shape(&plan->shape, &plan->options, error) &&
           read_ends(plan, ends, end_count, error) && read_order(plan, plan->options.order, error);
}
