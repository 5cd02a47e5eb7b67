/* The tree for people: pictures drawn from the parents that /proc gave, and the story between. */
#include "base/text.h"
#include "base/child.h"
#include "views/fork-tree/report.h"

#include <limits.h>
#include <string.h>
#include <sys/param.h>

static const char supervisor_name[] = "run-problem";

enum {
    INDENT = 2,        /* columns for each generation */
    WIDEST_NAMES = 48, /* a deeper row pushes its own columns aside, and not everyone's */
    BRANCH_SIZE = sizeof "│ " - 1,
};

struct drawing {
    const struct tree *tree;
    const struct picture *picture;
    int names_width, pid_width;
    char trunk[(SHAPE_MAX_DEPTH + 2) * BRANCH_SIZE]; /* the lines that pass left of this row */
};

static const char *plural(int count, const char *one, const char *many)
{
    return count == 1 ? one : many;
}

static const char *state_name(char state)
{
    static const char *const names[UCHAR_MAX + 1] = {['R'] = "running",
                                                     ['S'] = "sleeping",
                                                     ['T'] = "stopped",
                                                     ['t'] = "stopped",
                                                     ['Z'] = "zombie"};
    const char *name = names[(unsigned char)state];

    return name ? name : "";
}

/* The first process after node `after` that has this parent in the picture, or SHAPE_NONE. */
static int next_child(const struct drawing *drawing, pid_t parent, int after)
{
    for (int node = after + 1; node < drawing->tree->plan->shape.count; node++)
        if (drawing->picture->processes[node].state &&
            drawing->picture->processes[node].ppid == parent)
            return node;
    return SHAPE_NONE;
}

static void measure(struct drawing *drawing, const char *name, pid_t pid, int depth)
{
    const struct tree *tree = drawing->tree;
    const int width = depth * INDENT + text_width(name);

    if (width <= WIDEST_NAMES)
        drawing->names_width = MAX(drawing->names_width, width);
    drawing->pid_width = MAX(drawing->pid_width, snprintf(NULL, 0, "%d", pid));
    for (int node = SHAPE_NONE; (node = next_child(drawing, pid, node)) != SHAPE_NONE;)
        measure(drawing, tree->plan->shape.nodes[node].name, tree->record->processes[node].pid,
                depth + 1);
}

static void draw_row(const struct drawing *drawing, int node, bool last)
{
    const struct shape_node *planned = &drawing->tree->plan->shape.nodes[node];
    const struct process_record *entry = &drawing->tree->record->processes[node];
    const struct proc_entry *seen = &drawing->picture->processes[node];

    say("  %s%s", drawing->trunk, last ? "└─" : "├─");
    say_padded(STYLE_BOLD, drawing->names_width - text_width(drawing->trunk) - INDENT,
               planned->name);
    say("  pid %-*d  parent %-*d  ", drawing->pid_width, entry->pid, drawing->pid_width,
        seen->ppid);
    say_in(seen->state == 'Z' ? STYLE_WARN : STYLE_PLAIN, "%c %s", seen->state,
           state_name(seen->state));
    if (planned->iteration != SHAPE_NONE)
        say(", made in iteration i=%d", planned->iteration);
    if (seen->ppid != entry->ppid)
        say_in(STYLE_ACCENT, ", %s %s", entry->orphan ? "orphan of" : "left by",
               tree_name_of(drawing->tree, entry->ppid));
    say("\n");
}

static void draw_children(struct drawing *drawing, pid_t parent)
{
    const size_t trunk_length = strlen(drawing->trunk);

    for (int node = next_child(drawing, parent, SHAPE_NONE), next; node != SHAPE_NONE;
         node = next) {
        next = next_child(drawing, parent, node);
        draw_row(drawing, node, next == SHAPE_NONE);
        append(drawing->trunk, sizeof drawing->trunk, "%s", next == SHAPE_NONE ? "  " : "│ ");
        draw_children(drawing, drawing->tree->record->processes[node].pid);
        drawing->trunk[trunk_length] = '\0';
    }
}

static void draw(const struct tree *tree, const struct picture *picture)
{
    struct drawing drawing = {.tree = tree, .picture = picture};
    const pid_t supervisor = tree->record->supervisor;

    measure(&drawing, supervisor_name, supervisor, 0);
    say_in(STYLE_DIM, "  %-*s  pid %-*d  the supervisor", drawing.names_width, supervisor_name,
           drawing.pid_width, supervisor);
    say("\n");
    draw_children(&drawing, supervisor);
}

static void say_heading(const char *text)
{
    say_wrapped(STYLE_BOLD, 0, text);
    say("\n");
}

static void say_reaped(const struct tree *tree, const char *name,
                       const struct process_record *entry)
{
    say("  %s reaps %s (pid %d): ", tree_name_of(tree, entry->reaper), name, entry->pid);
    say_in(entry->status == 0 ? STYLE_GOOD : STYLE_BAD, "%s", tree_decode(entry->status));
    if (entry->polls_before > 0)
        say(", after %d empty %s", entry->polls_before,
            plural(entry->polls_before, "poll", "polls"));
    say("\n");
}

static void say_event(const struct tree *tree, const struct tree_event *event)
{
    const char *name = tree->plan->shape.nodes[event->node].name;
    const struct process_record *entry = &tree->record->processes[event->node];
    const enum tree_event_kind what = event->what;

    if (what == TREE_REAPED) {
        say_reaped(tree, name, entry);
        return;
    }
    if (what == TREE_ENDED)
        say_in(STYLE_DIM, "  %s ends", name);
    else if (what == TREE_ZOMBIE)
        say_in(STYLE_WARN, "  %s is a zombie (state Z): nobody has collected its status", name);
    else if (what == TREE_ADOPTED)
        say_in(STYLE_ACCENT, "  %s%s: its new parent is %s (pid %d)", name,
               entry->orphan ? " is an orphan" : " is handed on as a zombie",
               tree_name_of(tree, entry->adopter), entry->adopter);
    else
        return;
    say("\n");
}

/* The events that follow one picture, up to but not including event `end`. */
static void say_events_after(const struct tree *tree, int picture, int end)
{
    static const char *const headings[] = {
        [REAP_WAIT] = "Parents call wait, and get their children as they end:",
        [REAP_WAITPID] = "Parents call waitpid, and get their children in the order they ask:",
        [REAP_NOHANG] = "Parents poll for their children, with waitpid and WNOHANG:",
        [REAP_NONE] = "No parent collects its children:",
    };

    say("\n");
    say_heading(picture == PICTURE_WHOLE ? headings[tree->plan->reaping]
                                         : "The rest of the story:");
    for (int i = tree->pictures[picture].event_count; i < end; i++)
        say_event(tree, &tree->record->events[i]);
    say("\n");
}

void tree_say_picture(const struct tree *tree)
{
    const int newest = tree->picture_count - 1;
    const int count = tree_totals(tree).forked;
    char heading[160] = "";

    if (newest == PICTURE_WHOLE) {
        if (tree->plan->options.forks != SHAPE_NONE)
            append(heading, sizeof heading, "for (i = 0; i < %d; i++) fork();\n",
                   tree->plan->options.forks);
        append(heading, sizeof heading, "%d %s, as the kernel sees %s:", count,
               plural(count, "process", "processes"), plural(count, "it", "them"));
        say_heading(heading);
    } else {
        say_events_after(tree, newest - 1, tree->pictures[newest].event_count);
        say_heading("The tree now:");
    }
    draw(tree, &tree->pictures[newest]);
}

void tree_say_hold(const struct tree *tree, pid_t session, bool after_picture)
{
    char selection[32] = "-e";

    if (session > 0) /* it is 0 in a container that the session began outside */
        snprintf(selection, sizeof selection, "-s %d", session);
    fprintf(stderr,
            "%sHolding for %g s. In another terminal, try:\n"
            "  pstree -p %d\n"
            "  ps %s --forest -o pid,ppid,stat,comm\n",
            after_picture ? "\n" : "", tree->plan->options.hold, tree->record->supervisor,
            selection);
}

void tree_say_end(const struct tree *tree, bool quiet)
{
    const struct tree_totals totals = tree_totals(tree);

    if (!quiet && tree->picture_count > 0)
        say_events_after(tree, tree->picture_count - 1, tree->record->event_count);
    if (tree->interrupted)
        say("Interrupted by %s: the supervisor took the tree down.\n",
            signal_name(tree->interrupted));
    say("%d %s forked, %d reaped; %d %s and %d %s seen.\n", totals.forked,
        plural(totals.forked, "process", "processes"), totals.reaped, totals.zombies,
        plural(totals.zombies, "zombie", "zombies"), totals.orphans,
        plural(totals.orphans, "orphan", "orphans"));
    if (!quiet)
        say_wrapped(STYLE_DIM, 0,
                    "Every process is a zombie from its end until it is reaped. Those that were "
                    "reaped at once are not counted.");
}
