/* The processes of a run: who forked whom, and how each ended. */
#include "base/child.h"
#include "base/text.h"
#include "cli/run/report.h"

#include <sys/wait.h>
#include <unistd.h>

/* Of a big role, so many are shown of those that ended as expected, and so many of the others. */
enum {
    MOST_SHOWN = 24,
    SHOWN_OF_MANY = 8,
    NAME_WIDTH = 28,
};

static bool was_born(const struct process *process)
{
    return atomic_load(&process->state) != PROCESS_UNBORN;
}

#define end_text(process) describe_end((char[64]){0}, process)
static const char *describe_end(char text[64], const struct process *process)
{
    if (process->stopped)
        append(text, 64, "stopped by the lab");
    else if (WIFSIGNALED(process->status))
        append(text, 64, "killed by %s (signal %d)", signal_name(WTERMSIG(process->status)),
               WTERMSIG(process->status));
    else
        append(text, 64, "exit %d", WEXITSTATUS(process->status));
    return text;
}

static void say_process(const char *trunk, bool last, const char *name,
                        const struct process *process)
{
    char label[128] = "";

    append(label, sizeof label, "%s%s %s", trunk, last ? "└─" : "├─", name);
    say_padded(STYLE_PLAIN, NAME_WIDTH, label);
    say(" pid %-8ld", (long)process->pid);
    say_in(process_died(process) ? STYLE_BAD : STYLE_DIM, "%s", end_text(process));
    say("\n");
}

static void say_workers(const struct process_tree *tree, const char *trunk, int first, int count)
{
    int born = 0, shown[2] = {0}, hidden_deaths = 0;

    while (born < count && was_born(&tree->workers[first + born]))
        born++;
    for (int i = 0; i < born; i++) {
        const struct process *worker = &tree->workers[first + i];
        const bool died = process_died(worker);

        if (born > MOST_SHOWN && shown[died] == SHOWN_OF_MANY) {
            hidden_deaths += died;
            continue;
        }
        shown[died]++;
        say_process(trunk, shown[0] + shown[1] == born, worker_name(tree->workload, first + i),
                    worker);
    }
    if (shown[0] + shown[1] < born)
        say("%s└─ %s more, of which %d died; --json lists them all\n", trunk,
            grouped((unsigned)(born - shown[0] - shown[1])), hidden_deaths);
}

void family_say(const struct process_tree *tree)
{
    const struct workload *workload = tree->workload;
    size_t last = 0;
    int first = 0;

    for (size_t i = 0; i < workload->role_count; i++)
        last = was_born(&tree->leaders[i]) ? i : last;
    say("  ");
    say_padded(STYLE_PLAIN, NAME_WIDTH - 2, "supervisor");
    say(" pid %ld\n", (long)getpid());
    for (size_t i = 0; i < workload->role_count; first += workload->roles[i++].count) {
        char name[WORKER_NAME_SIZE] = "";

        if (!was_born(&tree->leaders[i]))
            continue;
        append(name, sizeof name, "%s leader", workload->roles[i].name);
        say_process("  ", i == last, name, &tree->leaders[i]);
        say_workers(tree, i == last ? "     " : "  │  ", first, workload->roles[i].count);
    }
}

static json_t *process_json(const char *role, int index, const struct process *process)
{
    const bool killed = WIFSIGNALED(process->status);
    json_t *json = json_pack("{s:s, s:i, s:i, s:i, s:i}", "role", role, "index", index, "pid",
                             process->pid, "ppid", process->ppid, killed ? "signal" : "exit",
                             killed ? WTERMSIG(process->status) : WEXITSTATUS(process->status));

    if (process->stopped)
        json_put(json, "stopped", json_true());
    return json;
}

json_t *family_json(const struct process_tree *tree)
{
    const struct workload *workload = tree->workload;
    const struct process *worker = tree->workers;
    json_t *all = json_array();

    for (size_t i = 0; i < workload->role_count; i++) {
        if (was_born(&tree->leaders[i])) {
            json_t *leader = process_json("leader", (int)i, &tree->leaders[i]);

            json_put(leader, "leads", json_string(workload->roles[i].name));
            json_add(all, leader);
        }
        for (int index = 0; index < workload->roles[i].count; index++, worker++)
            if (was_born(worker))
                json_add(all, process_json(workload->roles[i].name, index, worker));
    }
    return all;
}

/* A lock made of plain words is in no ledger. Its holder is whoever is inside, or has left and not
 * yet done an operation that could give it up. */
static void describe_estate(const struct moment *moment, int worker, char text[SENTENCE_SIZE])
{
    const struct observer *observer = moment->observer;
    const struct numbered_event *heir = &observer->heirs[worker];
    const char *holds = workload_role(observer->workload, worker, NULL)->holds;

    describe_held(moment, worker, text);
    if (heir->seq)
        append(text, SENTENCE_SIZE, "%s%s, which %s recovered", text[0] ? " and " : "",
               observer->objects->items[heir->event.values[0]].name,
               worker_name(observer->workload, heir->event.worker));
    if (!text[0] && holds &&
        (observer->phases[worker] == PHASE_INSIDE || moment->doings[worker].op.kind == LAB_OP_WORK))
        append(text, SENTENCE_SIZE, "%s", holds);
}

static json_t *death_json(const struct process_tree *tree, const struct moment *moment, int worker)
{
    static const char *const phases[] = {"", " while it was trying", " while it was inside"};
    const struct observer *observer = moment->observer;
    const struct process *process = &tree->workers[worker];
    const struct numbered_event *last = &observer->last[worker];
    char text[3 * SENTENCE_SIZE] = "", held[SENTENCE_SIZE];

    describe_estate(moment, worker, held);
    append(text, sizeof text, "%s (pid %ld) %s %s%s", worker_name(tree->workload, worker),
           (long)process->pid, WIFSIGNALED(process->status) ? "was" : "ended with",
           end_text(process), phases[observer->phases[worker]]);
    if (last->seq)
        append(text, sizeof text, ", after its event '%s'",
               workload_event(tree->workload, last->event.type)->name);
    if (held[0])
        append(text, sizeof text, "; it held %s", held);
    return json_text(text);
}

json_t *family_deaths(const struct process_tree *tree, const struct moment *moment)
{
    json_t *all = json_array();

    for (size_t i = 0; i < tree->workload->role_count; i++)
        if (process_died(&tree->leaders[i]))
            json_add(all,
                     json_sprintf("the %s leader (pid %ld) %s %s, and its workers went with it",
                                  tree->workload->roles[i].name, (long)tree->leaders[i].pid,
                                  WIFSIGNALED(tree->leaders[i].status) ? "was" : "ended with",
                                  end_text(&tree->leaders[i])));
    for (int worker = 0; worker < tree->worker_count; worker++)
        if (process_died(&tree->workers[worker]))
            json_add(all, death_json(tree, moment, worker));
    return all;
}
