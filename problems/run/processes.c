#include "problems/run/processes.h"

#include "base/child.h"

#include <sys/wait.h>
#include <unistd.h>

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

static void add_process(struct report *report, const struct process *process, struct task task,
                        const char *leads)
{
    if (atomic_load(&process->state) != PROCESS_UNBORN)
        report->run.processes[report->run.process_count++] =
            (struct process_report){.task = task,
                                    .leads = leads,
                                    .depth = leads ? 0 : 1,
                                    .pid = process->pid,
                                    .ppid = process->ppid,
                                    .status = process->status,
                                    .end = arena_text(&report->arena, end_text(process)),
                                    .stopped = process->stopped,
                                    .died = process_died(process)};
}

void describe_processes(struct report *report, const struct process_tree *tree)
{
    const struct workload *workload = tree->workload;

    report->run.supervisor = getpid();
    report->run.processes =
        arena_allocate(&report->arena, workload->role_count + (size_t)tree->worker_count,
                       sizeof *report->run.processes);
    for (int i = 0, worker = 0; i < (int)workload->role_count; i++) {
        const struct role *role = &workload->roles[i];
        const char *name = arena_format(&report->arena, "%s leader", role->name);

        add_process(report, &tree->leaders[i], (struct task){name, "leader", i}, role->name);
        for (const int end = worker + role->count; worker < end; worker++)
            add_process(report, &tree->workers[worker], report->run.story->tasks[worker], NULL);
    }
}

/* A lock made of plain words has no recorded holder. Its holder is whoever is inside, or has left
 * and not yet done an operation that could give it up. */
static void describe_left_locked(const struct moment *moment, int worker, char text[SENTENCE_SIZE])
{
    const struct observer *observer = moment->observer;
    const struct numbered_event *recovery = &observer->recovered_from[worker];
    const char *holds = workload_role(observer->workload, worker, NULL)->holds;

    describe_held(moment, worker, text);
    if (recovery->seq)
        append(text, SENTENCE_SIZE, "%s%s, which %s recovered", text[0] ? " and " : "",
               observer->objects->items[recovery->event.values[0]].name,
               worker_name(observer->workload, recovery->event.worker));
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

    describe_left_locked(moment, worker, held);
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

json_t *describe_deaths(const struct process_tree *tree, const struct moment *moment)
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

json_t *describe_spared(const struct run_settings *settings, const struct process_tree *tree)
{
    json_t *all = json_array();

    for (size_t i = 0; i < settings->kill_count; i++) {
        const struct kill_point *point = &settings->kills[i];
        int type = 0;

        while (!point->at[type])
            type++;
        if (!process_died(&tree->workers[point->worker]))
            json_add(all, json_sprintf("%s had no event '%s' in this run, so --kill spared it",
                                       worker_name(tree->workload, point->worker),
                                       workload_event(tree->workload, type)->name));
    }
    return all;
}
