/* The tree for Graphviz. Nodes go by pid. The characters of a name need no escaping in a label. */
#include "base/text.h"
#include "views/fork-tree/report.h"

static void print_process(const struct tree *tree, int node)
{
    const struct shape_node *planned = &tree->plan->shape.nodes[node];
    const struct process_record *entry = &tree->record->processes[node];
    const bool zombie = record_has(tree->record, node, TREE_ZOMBIE);

    say("    %d [label=\"%s\\npid %d", entry->pid, planned->name, entry->pid);
    if (record_has(tree->record, node, TREE_REAPED))
        say("\\n%s", tree_decode(entry->status));
    say("%s\"%s];\n", zombie ? "\\nwas a zombie" : "", zombie ? ", style=\"rounded,filled\"" : "");

    if (entry->ppid == tree->record->supervisor)
        return;
    say("    %d -> %d", entry->ppid, entry->pid);
    if (planned->iteration != SHAPE_NONE)
        say(" [label=\" i=%d\"]", planned->iteration);
    say(";\n");
}

/* As in the JSON, the supervisor is no part of the tree: it appears only where it adopts. */
static void print_adoptions(const struct tree *tree)
{
    bool introduced = false;

    for (int node = 0; node < tree->plan->shape.count; node++) {
        const struct process_record *entry = &tree->record->processes[node];

        if (!record_has(tree->record, node, TREE_ADOPTED))
            continue;
        if (!introduced)
            say("    %d [label=\"%s\\npid %d\", style=\"rounded,dashed\"];\n", entry->adopter,
                tree_name_of(tree, entry->adopter), entry->adopter);
        introduced = true;
        say("    %d -> %d [label=\" adopts\", style=dashed];\n", entry->adopter, entry->pid);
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
