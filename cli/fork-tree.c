/* run-problem fork-tree */
#include "base/clock.h"
#include "base/interrupt.h"
#include "base/json.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "procs/fork-tree/tree.h"
#include "views/fork-tree/report.h"
#include "views/html/page.h"

#include <limits.h>
#include <unistd.h>

enum {
    LONGEST_WAIT = 86400
};

static struct tree_plan plan;
static struct tree tree = {.plan = &plan};
static struct page page;
static bool json, dot, code, quiet;

/* --exit and --kill may come before --shape, so they are kept until the names are known. */
static struct end_option ends[SHAPE_MAX_PROCESSES];
static size_t end_count;

static void add_end(const char *option, const char *text)
{
    if (end_count == COUNT_OF(ends))
        die(STATUS_INVALID, "too many uses of --exit and --kill; give at most one for a process");
    ends[end_count++] = (struct end_option){option, text};
}

static void add_exit(const char *text)
{
    add_end("exit", text);
}

static void add_kill(const char *text)
{
    add_end("kill", text);
}

static void parse(int argc, char **argv)
{
    int reaping = REAP_WAIT;
    double timeout = 10;
    char about[512];
    const struct option_row rows[] = {
        {.help = "The tree:"},
        {"shape", "SHAPE", "a tree such as 'a(b(d,e),c)', or chain, fan, balanced or loop",
         .text = &plan.options.shape},
        {"depth", "N", "chain, fan, balanced: generations below the root (default 3, 1, 2)",
         .integer = &plan.options.depth, .most = INT_MAX},
        {"width", "N", "chain, fan, balanced: children of the root (default 1, 3, 2)",
         .integer = &plan.options.width, .least = 1, .most = INT_MAX},
        {"forks", "N", "loop: iterations, which make 2^N processes (default 3)",
         .integer = &plan.options.forks, .most = INT_MAX},
        {.help = "Its end:"},
        {"reap", "HOW", "how parents collect children: wait (default), waitpid, nohang or none",
         .choice = &reaping, .choices = reaping_names},
        {"order", "NAME,...", "whom waitpid asks for first (default: the eldest)",
         .text = &plan.options.order},
        {"exit", "NAME:STATUS", "this process exits with this status; repeatable",
         .each = add_exit},
        {"kill", "NAME:SIGNAL", "this process dies of this signal, leaving orphans; repeatable",
         .each = add_kill},
        {"hold", "SECONDS", "stand still after each picture, to be looked at with ps",
         .real = &plan.options.hold, .most = LONGEST_WAIT},
        {"timeout", "SECONDS", "give up after this long without progress (default 10)",
         .real = &timeout, .most = LONGEST_WAIT},
        {.help = "Output:"},
        {"quiet", NULL, "the summary alone", .flag = &quiet},
        {"json", NULL, "one JSON object and nothing else", .flag = &json},
        {"dot", NULL, "a Graphviz graph and nothing else", .flag = &dot},
        {"code", NULL, "fork nothing, but print a C program that builds the tree", .flag = &code},
        page_option(&page),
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
    plan.options.depth = plan.options.width = plan.options.forks = SHAPE_NONE;
    options_parse(&options, argc, argv);

    if (json + dot + code > 1)
        die(STATUS_INVALID, "%s and %s both take all of the output; choose one",
            json ? "--json" : "--code", dot ? "--dot" : "--code");
    if (timeout <= 0)
        die(STATUS_INVALID, "--timeout=0 will not do: give a number above 0");
    plan.reaping = (enum reaping)reaping;
    plan.timeout = (int64_t)(timeout * SECOND);
    if (!tree_plan_make(&plan, ends, end_count, &tree.error))
        die_of(&tree.error);
}

static void on_picture(const struct tree *so_far)
{
    const bool story = !json && !dot && !quiet;

    if (story)
        tree_say_picture(so_far);
    (void)fflush(stdout); /* status_finish reports a failure */
    if (plan.options.hold > 0)
        tree_say_hold(so_far, getsid(0), story);
}

static void write_page(void)
{
    json_t *data = json_pack("{s:o}", "report", tree_json(&tree));
    struct error error = {0};

    if (page_write(&page, "tree", data, &error))
        return;
    if (tree.error.kind != ERROR_NONE)
        complain("%s", tree.error.message);
    tree.error = error;
    tree.timed_out = false;
}

static enum status print_code(void)
{
    const char *unheeded = page.path                   ? "--html"
                           : plan.reaping != REAP_WAIT ? "--reap"
                           : plan.options.hold > 0     ? "--hold"
                                                       : NULL;

    for (int node = 0; node < plan.shape.count; node++)
        unheeded = plan.ends[node].signal ? "--kill" : unheeded;
    if (unheeded)
        die(STATUS_INVALID,
            "--code prints a program that only forks, waits and exits: leave out %s", unheeded);
    tree_print_code(&plan);
    return STATUS_OK;
}

enum status command_fork_tree(int argc, char **argv)
{
    parse(argc, argv);
    if (code)
        return print_code();
    status_use_json(json);
    page_prepare(&page);
    tree.on_picture = on_picture;
    if (!interrupt_catch(&tree.error) || (!tree_run(&tree) && !tree.record))
        die_of(&tree.error);

    if (page.path)
        write_page();

    if (json)
        json_print(tree_json(&tree));
    else if (dot)
        tree_print_dot(&tree);
    else
        tree_say_end(&tree, quiet);
    if (tree.error.kind != ERROR_NONE)
        complain("%s", tree.error.message);
    return tree_status(&tree);
}
