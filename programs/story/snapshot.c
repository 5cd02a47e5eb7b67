#include "programs/story/snapshot.h"

#include "programs/code/lines.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/object.h"
#include "programs/kernel/system-v.h"
#include "programs/machine/action.h"
#include "programs/machine/naming.h"
#include "programs/story/values.h"
#include "programs/story/words.h"

#include <string.h>
#include <sys/sem.h>

static bool is_lock(const struct call *call)
{
    return strstr(call->name, "pthread_") && strstr(call->name, "lock");
}

int teller_subject(struct teller *teller, const struct thread *thread)
{
    struct story *const story = teller->story;

    char name[NAME_SIZE];
    size_t i = 0;

    if (!name_subject(thread, name))
        return NO_VARIABLE;
    while (i < teller->story->variable_count && strcmp(story->variables[i], name) != 0)
        i++;
    if (i == teller->story->variable_count) {
        i = i < MOST_VARIABLES ? teller->story->variable_count++ : MOST_VARIABLES - 1;
        story->variables[i] = arena_text(&story->arena, name);
    }
    variable_note(&teller->variables[i], thread);
    return (int)i;
}

static const struct thread *pipe_holder(const struct thread *thread, const struct resource *pipe,
                                        bool writes)
{
    const struct thread *found = NULL;

    FOR_THREADS(other) {
        for (long fd = 0; other->life == LIFE_RUNNING && fd < MAX_DESCRIPTORS; fd++) {
            const struct open_file *const file = file_at(process_of(other), fd);

            if (file && resource_of(file) == pipe &&
                (writes ? file_writes(file) : file_reads(file)) && found != thread)
                found = other;
        }
    }
    return found;
}

static const struct thread *awaited_child(const struct thread *thread)
{
    FOR_THREADS(other)
        if (other->life == LIFE_RUNNING && process_of(other)->parent == thread->process &&
            (thread->arguments[0] <= 0 || thread->arguments[0] == FIRST_PID + other->process))
            return other;
    return NULL;
}

static const struct thread *noted_holder(use_key key)
{
    FOR_THREADS(other)
        if (other->life == LIFE_RUNNING && lock_is_noted(other, key))
            return other;
    return NULL;
}

/* Of a semaphore, only a task that is inside what it guards is called its holder. */
const struct thread *awaited_thread(const struct thread *thread)
{
    const struct call *const call = thread->call;
    const long *const a = thread->arguments;
    const struct open_file *const file =
        call->arguments[0] == 'f' ? file_at(process_of(thread), a[0]) : NULL;
    const int lock = (call->flags & CALL_SLEEPS) && thread->phase != PHASE_ASLEEP;
    const struct thread *holder = NULL;

    process_enter(thread->process);
    if (call == &call_waitpid)
        return awaited_child(thread);
    if (strcmp(call->name, "pthread_join") == 0)
        return &kernel->threads[a[0] - 1];
    if (file && resource_of(file)->kind == RESOURCE_PIPE)
        return pipe_holder(thread, resource_of(file), file_reads(file));
    if ((lock || is_lock(call)) && object_peek(thread, lock)->owner)
        return object_owner(thread, object_peek(thread, lock));
    if (call->arguments[0] == 'o')
        holder = noted_holder(object_key(thread, 0));
    if (call->arguments[0] == 'k' && call->arguments[1] == 'u')
        holder = noted_holder(resource_key(system_v_find(RESOURCE_SEMAPHORE_SET, a[0])) +
                              ((const struct sembuf *)as_pointer(a[1]))->sem_num);
    return holder == thread && !is_lock(call) ? NULL : holder;
}

static const char *describe_wait(struct teller *teller, const struct thread *thread,
                                 const char *call)
{
    const struct thread *const other = awaited_thread(thread);
    const char *const name = other == thread ? "itself"
                             : other         ? teller_name(teller, thread_number(other))
                                             : NULL;
    struct arena *const arena = &teller->story->arena;

    if (process_of(thread)->is_stopped)
        return "is stopped by a signal";
    if (other == thread && thread->call->arguments[0] == 'f')
        return arena_format(arena, "waits in %s, but has the other end open itself", call);
    if (!name && is_lock(thread->call) && object_peek(thread, 0)->owner)
        return arena_format(
            arena, "waits in %s, held by a task that has ended or is in another process", call);
    if (!name)
        return arena_format(arena, "waits in %s", call);
    return arena_format(
        arena,
        thread->call->flags & CALL_OUTLASTS ? "waits in %s for %s"
        : thread->call->arguments[0] == 'f' ? "waits in %s, whose other end is open in %s"
        : thread->call->flags & CALL_SLEEPS ? "waits in %s for the mutex, held by %s"
                                            : "waits in %s, held by %s",
        call, name);
}

static const char *describe_held(struct teller *teller, const struct thread *thread)
{
    char text[WORDS_SIZE] = "";

    for (size_t i = 0; i < teller->story->variable_count; i++)
        if (teller->variables[i].key && lock_is_noted(thread, teller->variables[i].key))
            append(text, sizeof text, "%s%s", text[0] ? ", " : "", teller->story->variables[i]);
    return text[0] ? arena_text(&teller->story->arena, text) : NULL;
}

static struct task_state state_of(struct teller *teller, const struct thread *thread,
                                  enum stuck stuck)
{
    struct arena *const arena = &teller->story->arena;
    const bool can_move = next_action(thread) != ACTION_NONE;
    struct task_state state = {.stuck = stuck != STUCK_NOT && stuck != STUCK_IDLE,
                               .op = thread->call->name,
                               .variable = teller_subject(teller, thread),
                               .location = thread_location(thread),
                               .holds = describe_held(teller, thread),
                               .phase =
                                   can_move && stuck == STUCK_NOT ? PHASE_OUTSIDE : PHASE_TRYING,
                               .can_move = can_move};
    char call[WORDS_SIZE];

    describe_call(thread,
                  state.variable == NO_VARIABLE ? NULL : teller->story->variables[state.variable],
                  call);
    state.upcoming = state.location;
    state.next = arena_format(arena, strchr(call, '(') ? "will call %s" : "next it %s", call);
    state.doing = stuck == STUCK_SPINNING ? "spins on a condition that never changes"
                  : stuck == STUCK_OUTLASTING && can_move ? "goes round a loop that has no way out"
                  : can_move || kernel->is_halted         ? "can move"
                                                          : describe_wait(teller, thread, call);
    return state;
}

static struct snapshot snapshot_take(struct teller *teller, const uint8_t stuck[MAX_THREADS])
{
    struct story *const story = teller->story;
    struct snapshot snapshot = {
        .tasks = arena_allocate(&story->arena, story->task_count, sizeof *snapshot.tasks)};

    for (size_t i = 0; i < story->task_count; i++)
        snapshot.tasks[i] = (struct task_state){.doing = "has ended",
                                                .op = "",
                                                .next = "",
                                                .variable = NO_VARIABLE,
                                                .presence = PRESENCE_ENDED};
    FOR_THREADS(thread)
        if (thread->life == LIFE_RUNNING)
            snapshot.tasks[teller->task_of[thread_number(thread)]] =
                state_of(teller, thread, stuck ? stuck[thread_number(thread)] : STUCK_NOT);
    snapshot.variables =
        arena_allocate(&story->arena, story->variable_count, sizeof *snapshot.variables);
    for (size_t i = 0; i < story->variable_count; i++)
        snapshot.variables[i] = variable_describe(teller, &teller->variables[i]);
    return snapshot;
}

void snapshot_add(struct teller *teller)
{
    struct story *const story = teller->story;

    if (!teller->program->for_page || story->snapshot_count == MOST_SNAPSHOTS)
        return;

    const struct snapshot snapshot = snapshot_take(teller, NULL);
    teller->counts[story->snapshot_count].tasks = story->task_count;
    teller->counts[story->snapshot_count].variables = story->variable_count;
    *story_add_snapshot(story) = snapshot;
}

static void complete(struct story *story, struct snapshot *snapshot, size_t known,
                     size_t known_variables)
{
    struct variable_state *const variables =
        arena_allocate(&story->arena, story->variable_count, sizeof *variables);
    struct task_state *const tasks =
        arena_allocate(&story->arena, story->task_count, sizeof *tasks);

    for (size_t i = 0; i < story->task_count; i++)
        tasks[i] = i < known ? snapshot->tasks[i]
                             : (struct task_state){.doing = "does not exist yet",
                                                   .op = "",
                                                   .next = "",
                                                   .variable = NO_VARIABLE,
                                                   .presence = PRESENCE_TO_COME};
    for (size_t i = 0; i < story->variable_count; i++)
        variables[i] = i < known_variables ? snapshot->variables[i]
                                           : (struct variable_state){"?", "not used yet", 1};
    snapshot->tasks = tasks;
    snapshot->variables = variables;
}

void snapshots_finish(struct teller *teller, const uint8_t stuck[MAX_THREADS])
{
    struct story *const story = teller->story;

    story->end = snapshot_take(teller, stuck);
    for (size_t i = 0; i < story->snapshot_count; i++)
        complete(story, &story->snapshots[i], teller->counts[i].tasks, teller->counts[i].variables);
}
