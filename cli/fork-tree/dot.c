/* The tree for Graphviz. Nodes go by pid. The characters of a name need no escaping in a label. */
#include "base/text.h"
#include "cli/fork-tree/report.h"

static void print_process(const struct tree *tree, int node)
{
    const struct shape_node *planned = &tree->plan->shape.nodes[node];
    const struct life *life = &tree->record->lives[node];
    const bool zombie = record_has(tree->record, node, TREE_ZOMBIE);

    say("    %d [label=\"%s\\npid %d", life->pid, planned->name, life->pid);
    if (record_has(tree->record, node, TREE_REAPED))
        say("\\n%s", tree_decode(life->status));
    say("%s\"%s];\n", zombie ? "\\nwas a zombie" : "", zombie ? ", style=\"rounded,filled\"" : "");

    if (life->ppid == tree->record->supervisor)
        return;
    say("    %d -> %d", life->ppid, life->pid);
    if (planned->iteration != SHAPE_NONE)
        say(" [label=\" i=%d\"]", planned->iteration);
    say(";\n");
}

/* As in the JSON, the supervisor is no part of the tree: it appears only where it adopts. */
static void print_adoptions(const struct tree *tree)
{
    bool introduced = false;

    for (int node = 0; node < tree->plan->shape.count; node++) {
        const struct life *life = &tree->record->lives[node];

        if (!record_has(tree->record, node, TREE_ADOPTED))
            continue;
        if (!introduced)
            say("    %d [label=\"%s\\npid %d\", style=\"rounded,dashed\"];\n", life->adopter,
                tree_name_of(tree, life->adopter), life->adopter);
        introduced = true;
        say("    %d -> %d [label=\" adopts\", style=dashed];\n", life->adopter, life->pid);
    }
}

void tree_print_dot(const struct tree *tree)
{
    say("digraph fork_tree {\n");
    say("    ordering=out;\n");
    say("    node [shape=box, style=rounded, fontname=\"sans-serif\"];\n");
    say("    edge [fontname=\"sans-serif\"];\n");
    for (int node = 0; node < tree->plan->shape.count; node++)
        if (record_has(tree->record, node, TREE_FORKED))
            print_process(tree, node);
    print_adoptions(tree);
    say("}\n");
}
