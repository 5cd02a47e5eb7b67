/* A C program that builds the tree. The characters of a name need no escaping in a string. */
#include "base/text.h"
#include "views/fork-tree/report.h"

enum {
    INDENT = 4
};

static const char includes[] = "#include <stdio.h>\n"
                               "#include <stdlib.h>\n"
                               "#include <sys/wait.h>\n"
                               "#include <unistd.h>\n";

static const char fork_or_exit[] =
    "/* Returns 0 in the child, and the child's pid in the parent. */\n"
    "static pid_t fork_or_exit(void)\n"
    "{\n"
    "    fflush(stdout); /* or the child would print what is in the buffer again */\n"
    "\n"
    "    pid_t pid = fork();\n"
    "    if (pid < 0) {\n"
    "        perror(\"fork\");\n"
    "        exit(EXIT_FAILURE);\n"
    "    }\n"
    "    return pid;\n"
    "}\n"
    "\n";

static const char wait_for_children[] = "static void wait_for_children(void)\n"
                                        "{\n"
                                        "    while (wait(NULL) > 0)\n"
                                        "        continue;\n"
                                        "}\n";

static const char introduce[] =
    "static void introduce(const char *name)\n"
    "{\n"
    "    printf(\"%s: pid %d, parent %d\\n\", name, (int)getpid(), (int)getppid());\n"
    "}\n";

static void print_process(const struct tree_plan *plan, int node, int indent)
{
    const struct shape_node *nodes = plan->shape.nodes;

    say("%*sintroduce(\"%s\");\n", indent, "", nodes[node].name);
    for (int child = nodes[node].eldest; child != SHAPE_NONE; child = nodes[child].younger) {
        say("%*sif (fork_or_exit() == 0) {\n", indent, "");
        print_process(plan, child, indent + INDENT);
        say("%*s}\n", indent, "");
    }
    if (nodes[node].eldest != SHAPE_NONE || node == SHAPE_ROOT)
        say("%*swait_for_children();\n", indent, "");
    say("%*sexit(%d);\n", indent, "", plan->ends[node].status);
}

static void print_loop(int forks)
{
    say("    int me = 0;\n"
        "\n"
        "    for (int i = 0; i < %d; i++)\n"
        "        if (fork_or_exit() == 0)\n"
        "            me += 1 << i; /* the child goes on with the loop too */\n"
        "    printf(\"p%%d: pid %%d, parent %%d\\n\", me, (int)getpid(), (int)getppid());\n"
        "    wait_for_children();\n"
        "    exit(0);\n",
        forks);
}

void tree_print_code(const struct tree_plan *plan)
{
    bool as_loop = plan->options.forks != SHAPE_NONE;

    for (int node = 0; node < plan->shape.count; node++)
        as_loop &= plan->ends[node].status == 0;
    say("/* A tree of %d %s. Each prints its pid and its parent's, and waits for its children. */\n"
        "%s\n%s%s\n",
        plan->shape.count, plan->shape.count == 1 ? "process" : "processes", includes,
        as_loop || plan->shape.count > 1 ? fork_or_exit : "", wait_for_children);
    if (!as_loop)
        say("%s\n", introduce);
    say("int main(void)\n{\n");
    if (as_loop)
        print_loop(plan->options.forks);
    else
        print_process(plan, SHAPE_ROOT, INDENT);
    say("}\n");
}
