#include "cli/fork-tree/request.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/names.h"
#include "base/number.h"
#include "base/status.h"
#include "cli/options.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LOOP = SHAPE_BALANCED + 1,
    DEFAULT_FORKS = 3,
    LONGEST_WAIT = 86400,
    EXCERPT = 36, /* bytes shown on each side of a fault */
};

const char *const reaping_names[] = {"wait", "waitpid", "nohang", "none", NULL};
static const char *const shape_names[] = {"chain", "fan", "balanced", "loop", NULL};

/* --exit and --kill may come before --shape, so they are kept until the names are known. */
static struct wish {
    const char *option;
    const char *text;
} wishes[SHAPE_MAX_PROCESSES];
static size_t wish_count;

static void add_wish(const char *option, const char *text)
{
    if (wish_count == COUNT_OF(wishes))
        die(STATUS_INVALID, "too many uses of --exit and --kill; give at most one for a process");
    wishes[wish_count++] = (struct wish){option, text};
}

static void wish_exit(const char *text)
{
    add_wish("exit", text);
}

static void wish_kill(const char *text)
{
    add_wish("kill", text);
}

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

static const char *default_shape(const struct tree_request *request)
{
    if (request->forks != SHAPE_NONE)
        return "loop";
    return request->depth != SHAPE_NONE || request->width != SHAPE_NONE ? "balanced"
                                                                        : "a(b(d,e),c)";
}

static void read_shape(struct tree_request *request)
{
    static const struct {
        int depth, width;
    } usual[] = {[SHAPE_CHAIN] = {3, 1}, [SHAPE_FAN] = {1, 3}, [SHAPE_BALANCED] = {2, 2}};
    const char *text = request->shape = request->shape ? request->shape : default_shape(request);
    struct shape *shape = &request->plan.shape;
    struct error error = {0};
    size_t kind = 0, fault;

    while (shape_names[kind] && !names_match(text, shape_names[kind]))
        kind++;
    if (kind != LOOP)
        refuse_size("forks", request->forks, "loop", text);
    if (kind >= LOOP) {
        refuse_size("depth", request->depth, "chain, fan or balanced", text);
        refuse_size("width", request->width, "chain, fan or balanced", text);
    }

    if (kind < LOOP) {
        request->depth = or_default(request->depth, usual[kind].depth);
        request->width = or_default(request->width, usual[kind].width);
        if (!shape_family(shape, (enum shape_family)kind, request->depth, request->width, &error))
            die_of(&error);
    } else if (kind == LOOP) {
        request->forks = or_default(request->forks, DEFAULT_FORKS);
        if (!shape_loop(shape, request->forks, &error))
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

static void read_fates(struct tree_plan *plan)
{
    bool decided[SHAPE_MAX_PROCESSES] = {0};

    for (const struct wish *wish = wishes; wish < wishes + wish_count; wish++) {
        const bool kills = strcmp(wish->option, "kill") == 0;
        const char *colon = strchr(wish->text, ':');

        if (!colon)
            die(STATUS_INVALID, "--%s=%s will not do: give %s, as in --%s=%s:%s", wish->option,
                wish->text, kills ? "NAME:SIGNAL" : "NAME:STATUS", wish->option,
                plan->shape.nodes[plan->shape.count - 1].name, kills ? "TERM" : "3");

        const int node =
            named(&plan->shape, wish->option, wish->text, (size_t)(colon - wish->text));
        if (decided[node])
            die(STATUS_INVALID, "process %s can end only once; give it one --exit or one --kill",
                plan->shape.nodes[node].name);
        decided[node] = true;
        if (kills)
            plan->fates[node].signal = fatal_signal(colon + 1);
        else
            plan->fates[node].status = exit_status(colon + 1);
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

void tree_request_read(struct tree_request *request, int argc, char **argv)
{
    int reaping = REAP_WAIT;
    double timeout = 10;
    char about[512];
    const struct option_row rows[] = {
        {.help = "The tree:"},
        {"shape", "SHAPE", "a tree such as 'a(b(d,e),c)', or chain, fan, balanced or loop",
         .text = &request->shape},
        {"depth", "N", "chain, fan, balanced: generations below the root (default 3, 1, 2)",
         .integer = &request->depth, .most = INT_MAX},
        {"width", "N", "chain, fan, balanced: children of the root (default 1, 3, 2)",
         .integer = &request->width, .least = 1, .most = INT_MAX},
        {"forks", "N", "loop: iterations, which make 2^N processes (default 3)",
         .integer = &request->forks, .most = INT_MAX},
        {.help = "Its end:"},
        {"reap", "HOW", "how parents collect children: wait (default), waitpid, nohang or none",
         .choice = &reaping, .choices = reaping_names},
        {"order", "NAME,...", "whom waitpid asks for first (default: the eldest)",
         .text = &request->order},
        {"exit", "NAME:STATUS", "this process exits with this status; repeatable",
         .each = wish_exit},
        {"kill", "NAME:SIGNAL", "this process dies of this signal, leaving orphans; repeatable",
         .each = wish_kill},
        {"hold", "SECONDS", "stand still after each picture, to be looked at with ps",
         .real = &request->hold, .most = LONGEST_WAIT},
        {"timeout", "SECONDS", "give up after this long without progress (default 10)",
         .real = &timeout, .most = LONGEST_WAIT},
        {.help = "Output:"},
        {"quiet", NULL, "the summary alone", .flag = &request->quiet},
        {"json", NULL, "one JSON object and nothing else", .flag = &request->json},
        {"dot", NULL, "a Graphviz graph and nothing else", .flag = &request->dot},
        page_option(&request->page),
    };
    struct options options = {.command = "fork-tree", .about = about};

    snprintf(about, sizeof about,
             "Fork a tree of real processes, draw it as the kernel sees it, and show it being "
             "reaped.\vA tree may have %d processes, and %d generations below its root. Those of a "
             "chain, fan, balanced or loop are named p0, p1 and so on.\n\nExamples:\n"
             "  run-problem fork-tree --shape='a(b(d,e),c)' --kill=b:TERM\n"
             "  run-problem fork-tree --shape=loop --forks=3\n"
             "  run-problem fork-tree --reap=none --hold=30",
             SHAPE_MAX_PROCESSES, SHAPE_MAX_DEPTH);
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        options_add(&options, rows[i]);
    request->depth = request->width = request->forks = SHAPE_NONE;
    options_parse(&options, argc, argv);

    if (request->json && request->dot)
        die(STATUS_INVALID, "--json and --dot both take all of the output; choose one");
    if (timeout <= 0)
        die(STATUS_INVALID, "--timeout=0 will not do: give a number above 0");
    request->plan.reaping = (enum reaping)reaping;
    request->plan.hold = (int64_t)(request->hold * SECOND);
    request->plan.timeout = (int64_t)(timeout * SECOND);
    read_shape(request);
    read_fates(&request->plan);
    read_order(&request->plan, request->order);
}
