#include "programs/story/scene.h"

#include "programs/story/snapshot.h"
#include "programs/story/words.h"

enum {
    FEW_TASKS = 10 /* among more, those that are gone are not drawn */
};

/* NULL once its place has been given to a later task. */
static const struct thread *thread_of(const struct teller *teller, int task)
{
    FOR_THREADS(thread)
        if (teller->task_of[thread_number(thread)] == task)
            return thread;
    return NULL;
}

/* The process that a task is the first thread of, unless that has been waited for. */
static const struct process *own_process(const struct teller *teller, int task)
{
    const struct thread *const thread = thread_of(teller, task);
    const struct process *const process =
        thread && teller->tasks[task].is_process ? &kernel->processes[thread_number(thread)] : NULL;

    return process && process->life != LIFE_NONE ? process : NULL;
}

/* Whether a task had a part in breaking one of these properties. */
static bool is_at_fault(const struct teller *teller, int task, uint32_t broken)
{
    for (uint32_t left = broken; left; left &= left - 1) {
        const int *const culprits = teller->culprits[__builtin_ctz(left)];

        if (culprits[0] == task || culprits[1] == task)
            return true;
    }
    return false;
}

static void note_wait(const struct teller *teller, const struct task_state *state,
                      struct thing *person)
{
    const struct thread *const thread = thread_of(teller, person->id);
    const struct thread *const awaited = awaited_thread(thread);
    char call[WORDS_SIZE];

    person->tone = TONE_WAITING;
    person->waits_for = awaited ? teller->task_of[thread_number(awaited)] : NO_TASK;
    if (process_of(thread)->is_stopped) {
        thing_note(person, "is stopped");
    } else if (state->variable == NO_VARIABLE) {
        describe_call(thread, NULL, call);
        thing_note(person, "waits in %s", call);
    } else {
        thing_note(person, "waits for %s", teller->story->variables[state->variable]);
    }
}

static void add_task(const struct teller *teller, const struct task_state *state, int task,
                     uint32_t broken, struct scene *scene)
{
    const struct process *const process = own_process(teller, task);
    const bool has_ended = state->presence == PRESENCE_ENDED;
    const bool is_orphan = process && process->parent == NO_PLACE && !process->was_started;

    if (has_ended && !process && !is_at_fault(teller, task, broken) &&
        teller->story->task_count > FEW_TASKS)
        return;

    struct thing *const person =
        scene_add(scene, (struct thing){SHAPE_PERSON, task, .seat = scene_next_seat(scene, 0)},
                  "%s", teller->story->tasks[task].name);
    person->parent =
        is_orphan || teller->tasks[task].parent < 0 ? NO_TASK : teller->tasks[task].parent;
    person->is_thread = !teller->tasks[task].is_process;
    if (has_ended) {
        person->tone = TONE_FAINT;
        thing_note(person, "%s",
                   process && process->life == LIFE_ENDED && process->parent != NO_PLACE
                       ? "is a zombie"
                       : "has ended");
    } else if (!state->can_move && !kernel->is_halted) {
        note_wait(teller, state, person);
    } else if (state->stuck) {
        person->tone = TONE_WAITING;
        thing_note(person, "loops for ever");
    } else if (is_at_fault(teller, task, broken & 1U << NO_DATA_RACE)) {
        thing_note(person, "%s", state->next);
    } else if (is_orphan) {
        thing_note(person, "is an orphan");
    }
    if (is_at_fault(teller, task, broken))
        person->tone = TONE_WRONG;
}

/* `broken` is what has just been broken. */
static const struct scene *scene_of(const struct teller *teller, const struct snapshot *snapshot,
                                    uint32_t broken)
{
    const struct scene_place tree = {
        .layout = LAYOUT_TREE, .width = SCENE_ACROSS, .height = SCENE_DOWN, .seats = MOST_SEATS};
    struct scene *const scene = scene_begin();

    (void)scene_add_place(scene, tree, "%s", "");
    for (size_t task = 0; task < teller->story->task_count; task++)
        add_task(teller, &snapshot->tasks[task], (int)task, broken, scene);
    return scene_copy(&teller->story->arena, scene);
}

void scene_take_snapshot(struct teller *teller)
{
    struct story *const story = teller->story;
    const size_t at = story->snapshot_count;

    snapshot_add(teller);
    if (story->snapshot_count > at)
        story->snapshots[at].scene =
            scene_of(teller, &story->snapshots[at], at > 0 ? story->steps[at - 1].broken : 0);
}

void scene_show_end(struct teller *teller)
{
    struct story *const story = teller->story;
    uint32_t broken = teller->broken;

    if (story->snapshot_count == 0)
        scene_take_snapshot(teller);
    if (story->snapshot_count != story->step_count + 1 || !story->end.tasks)
        return;
    for (size_t i = 0; i + 1 < story->step_count; i++)
        broken &= ~story->steps[i].broken;
    story->snapshots[story->step_count].scene = scene_of(teller, &story->end, broken);
}
