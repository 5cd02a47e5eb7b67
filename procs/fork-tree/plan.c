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
_Noreturn static void refuse_shape(const char *text, size_t fault, const struct error *error)
{
    const size_t start = fault > EXCERPT ? fault - EXCERPT : 0;
    const char *cut = start ? "..." : "";
    char excerpt[2 * EXCERPT + 1];

    snprintf(excerpt, sizeof excerpt, "%s", text + start);
    for (char *space = excerpt; (space = strpbrk(space, "\t\r\n"));)
        *space = ' ';
    die(STATUS_INVALID, "--shape, at character %zu: %s\n    %s%s%s\n    %*s", fault + 1,
        error->message, cut, excerpt, text[start + strlen(excerpt)] ? "..." : "",
        (int)(strlen(cut) + fault - start + 1), "^");
}

static void refuse_size(const char *option, int size, const char *shapes, const char *typed)
{
    const char *nearest = names_nearest(typed, shape_names);

    if (size == SHAPE_NONE)
        return;
    if (nearest && !names_match(typed, nearest) && !strchr(typed, '('))
        die(STATUS_INVALID, "unknown shape '%s'; did you mean '%s'?", typed, nearest);
    die(STATUS_INVALID, "--%s goes with --shape=%s; give such a shape, or leave it out", option,
        shapes);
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

static void read_shape(struct shape *shape, struct tree_options *options)
{
    static const struct {
        int depth, width;
    } usual[] = {[SHAPE_CHAIN] = {3, 1}, [SHAPE_FAN] = {1, 3}, [SHAPE_BALANCED] = {2, 2}};
    const char *text = options->shape = options->shape ? options->shape : default_shape(options);
    struct error error = {0};
    size_t kind = 0, fault;

    while (shape_names[kind] && !names_match(text, shape_names[kind]))
        kind++;
    if (kind != LOOP)
        refuse_size("forks", options->forks, "loop", text);
    if (kind >= LOOP) {
        refuse_size("depth", options->depth, "chain, fan or balanced", text);
        refuse_size("width", options->width, "chain, fan or balanced", text);
    }

    if (kind < LOOP) {
        options->depth = or_default(options->depth, usual[kind].depth);
        options->width = or_default(options->width, usual[kind].width);
        if (!shape_family(shape, (enum shape_family)kind, options->depth, options->width, &error))
            die_of(&error);
    } else if (kind == LOOP) {
        options->forks = or_default(options->forks, DEFAULT_FORKS);
        if (!shape_loop(shape, options->forks, &error))
            die_of(&error);
    } else if (!shape_parse(shape, text, &fault, &error)) {
        refuse_shape(text, fault, &error);
    } else if (shape->count == 1 && names_nearest(text, shape_names)) {
        complain("this tree is one process named '%s'; did you mean --shape=%s?",
                 shape->nodes[SHAPE_ROOT].name, names_nearest(text, shape_names));
    }
}

/* The process whose name is the first `length` bytes of `text`, give or take spaces. */
static int named(const struct shape *shape, const char *option, const char *text, size_t length)
{
    char name[2 * SHAPE_MAX_NAME], some[256] = "";
    const int listed = shape->count <= 8 ? shape->count : 6;

    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    snprintf(name, sizeof name, "%.*s", (int)length, text);

    const int node = shape_find(shape, name);
    if (node != SHAPE_NONE)
        return node;
    for (int i = 0; i < listed; i++)
        append(some, sizeof some, "%s%s", i ? ", " : "", shape->nodes[i].name);
    if (listed < shape->count)
        append(some, sizeof some, ", ..., %s", shape->nodes[shape->count - 1].name);
    die(STATUS_INVALID, "--%s: the tree has no process '%s'; choose from: %s", option, name, some);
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

static int fatal_signal(const char *text)
{
    static const int harmless[] = {SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP,
                                   SIGTTIN, SIGTTOU, SIGURG,  SIGWINCH};
    const int signal = signal_number(text);

    if (!signal)
        die(STATUS_INVALID, "--kill: '%s' is not a signal; give one such as TERM, SIGSEGV or 9",
            text);
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        if (signal == harmless[i])
            die(STATUS_INVALID, "--kill: %s does not end a process; give one such as TERM or KILL",
                signal_name(signal));
    return signal;
}

static int exit_status(const char *text)
{
    long long status;

    if (!parse_integer(text, 0, 255, &status))
        die(STATUS_INVALID, "--exit: '%s' is not an exit status; give a number from 0 to 255",
            text);
    return (int)status;
}

static void read_ends(struct tree_plan *plan, const struct end_option ends[], size_t count)
{
    bool decided[SHAPE_MAX_PROCESSES] = {0};

    for (const struct end_option *end = ends; end < ends + count; end++) {
        const bool kills = strcmp(end->option, "kill") == 0;
        const char *colon = strchr(end->text, ':');

        if (!colon)
            die(STATUS_INVALID, "--%s=%s will not do: give %s, as in --%s=%s:%s", end->option,
                end->text, kills ? "NAME:SIGNAL" : "NAME:STATUS", end->option,
                plan->shape.nodes[plan->shape.count - 1].name, kills ? "TERM" : "3");

        const int node = named(&plan->shape, end->option, end->text, (size_t)(colon - end->text));
        if (decided[node])
            die(STATUS_INVALID, "process %s can end only once; give it one --exit or one --kill",
                plan->shape.nodes[node].name);
        decided[node] = true;
        if (kills)
            plan->ends[node].signal = fatal_signal(colon + 1);
        else
            plan->ends[node].status = exit_status(colon + 1);
    }
}

/* Those named come first, and then the rest from the eldest. */
static void read_order(struct tree_plan *plan, const char *names)
{
    bool placed[SHAPE_MAX_PROCESSES] = {0};
    int count = 0;

    if (names && plan->reaping != REAP_WAITPID)
        die(STATUS_INVALID, "only waitpid can choose a child; add --reap=waitpid to --order");
    while (names) {
        const size_t length = strcspn(names, ",");
        const int node = named(&plan->shape, "order", names, length);

        if (placed[node])
            die(STATUS_INVALID, "--order has %s twice; name each process at most once",
                plan->shape.nodes[node].name);
        placed[node] = true;
        plan->order[count++] = node;
        names = names[length] ? names + length + 1 : NULL;
    }
    for (int node = 0; node < plan->shape.count; node++)
        if (!placed[node])
            plan->order[count++] = node;
}

void tree_plan_make(struct tree_plan *plan, const struct end_option ends[], size_t end_count)
{
    read_shape(&plan->shape, &plan->options);
    read_ends(plan, ends, end_count);
    read_order(plan, plan->options.order);
}
