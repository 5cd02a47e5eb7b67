/* run-problem fork-tree */
#include "base/interrupt.h"
#include "base/json.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/fork-tree/report.h"

#include <unistd.h>

/* Too big for the stack. */
static struct tree_request request;
static struct tree tree;

static bool tells_story(void)
{
    return !request.json && !request.dot && !request.quiet;
}

static void suggest_a_look(void)
{
    const pid_t session = getsid(0); /* 0 in a container that the session began outside */
    char selection[32] = "-e";

    if (session > 0)
        snprintf(selection, sizeof selection, "-s %d", session);
    fprintf(stderr,
            "%sHolding for %g s. In another terminal, try:\n"
            "  pstree -p %d\n"
            "  ps %s --forest -o pid,ppid,stat,comm\n",
            tells_story() ? "\n" : "", request.hold, getpid(), selection);
}

static void show(const struct tree *shown)
{
    if (tells_story())
        tree_say_picture(&request, shown);
    (void)fflush(stdout); /* status_finish reports a failure */
    if (request.hold > 0)
        suggest_a_look();
}

static void write_page(void)
{
    json_t *data = json_pack("{s:o}", "report", tree_json(&request, &tree));
    struct error error = {0};

    if (page_write(&request.page, "tree", data, &error))
        return;
    if (tree.error.kind != ERROR_NONE)
        complain("%s", tree.error.message);
    tree.error = error;
    tree.timed_out = false;
}

static void report(void)
{
    if (request.json) {
        json_print(tree_json(&request, &tree));
    } else if (request.dot) {
        tree_print_dot(&tree);
    } else {
        if (tells_story())
            tree_say_events(&tree);
        tree_say_summary(&tree);
    }
}

enum status command_fork_tree(int argc, char **argv)
{
    tree_request_read(&request, argc, argv);
    status_use_json(request.json);
    page_prepare(&request.page);
    tree.plan = &request.plan;
    tree.show = show;
    if (!interrupt_catch(&tree.error) || (!tree_run(&tree) && !tree.record))
        die_of(&tree.error);

    if (request.page.path)
        write_page();

    const enum status status = tree_status(&tree);
    report();
    if (tree.error.kind != ERROR_NONE)
        complain("%s", tree.error.message);
    tree_destroy(&tree);
    return status;
}
