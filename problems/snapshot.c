/* Snapshots: what each task is doing, and what each variable holds. */
#include "base/text.h"
#include "problems/scene.h"
#include "problems/story.h"
#include "shm/primitives.h"

static int larger(int a, int b)
{
    return a > b ? a : b;
}

enum phase shown_phase(const struct workload *workload, enum phase phase)
{
    if (phase != PHASE_INSIDE)
        return phase;
    for (size_t i = 0; i < workload->event_count; i++)
        if (workload->events[i].effect == EFFECT_LEAVES && !workload->events[i].unlisted)
            return PHASE_INSIDE;
    return PHASE_OUTSIDE;
}

static struct task_state describe_task(struct arena *arena, const struct moment *moment, int worker)
{
    const struct observer *observer = moment->observer;
    const struct doing *doing = &moment->doings[worker];
    char text[SENTENCE_SIZE];

    describe_doing(moment, worker, text);
    return (struct task_state){
        .phase = shown_phase(observer->workload, observer->phases[worker]),
        .stuck = doing->activity == ACTIVITY_BLOCKED || doing->activity == ACTIVITY_SPINNING,
        .doing = arena_text(arena, text),
        .op = op_info(doing->op.kind)->name,
        .variable = doing->op.object == NO_OBJECT ? NO_VARIABLE : doing->op.object,
        .location = source_at(arena, doing->op.site)};
}

static const char *describe_sleepers(struct arena *arena, const struct moment *moment, int object)
{
    int count = 0;

    for (int worker = workload_workers(moment->observer->workload); worker-- > 0;)
        count += moment->doings[worker].activity == ACTIVITY_BLOCKED &&
                 moment->doings[worker].op.object == object;
    return arena_format(arena, "%d asleep", count);
}

static const char *describe_holders(struct arena *arena, const struct moment *moment, int object)
{
    int count = 0, holder = NOBODY;

    for (size_t place = 0; place < MAX_HOLDERS; place++) {
        const int each = holders_at(moment->holders, object, place);
        bool repeated = false; /* a reader may hold an rwlock twice */

        for (size_t earlier = 0; earlier < place; earlier++)
            repeated |= holders_at(moment->holders, object, earlier) == each;
        count += each != NOBODY && !repeated;
        holder = each != NOBODY ? each : holder;
    }
    if (atomic_load(&moment->holders[object].unnamed) > 0)
        return arena_format(arena, "%d+ readers", larger(count, 1));
    if (count > 1)
        return arena_format(arena, "%d readers", count);
    return arena_text(arena, count ? worker_name(moment->observer->workload, holder) : "free");
}

/* Columns should stay put, so this goes by what an object can come to show. */
static int widest_value(const struct workload *workload, const struct object *object,
                        const char *now)
{
    int width = object->kind == OBJECT_COND     ? text_width("10 asleep")
                : object->kind == OBJECT_RWLOCK ? text_width("7+ readers")
                : object->kind == OBJECT_MUTEX  ? 0
                                                : larger(2, text_width(now));

    for (size_t i = 0; i < object->label_count; i++)
        width = larger(width, text_width(object->labels[i].text));
    if (object->kind == OBJECT_MUTEX || object->kind == OBJECT_RWLOCK)
        for (const struct role *role = workload->roles;
             role < workload->roles + workload->role_count; role++)
            width = larger(width, text_width(role->name) + 1 + digits_for(role->count));
    return width;
}

static const char *describe_holdings(struct arena *arena, const struct moment *moment, int worker)
{
    char held[SENTENCE_SIZE];

    describe_held(moment, worker, held);
    return held[0] ? arena_text(arena, held) : NULL;
}

/* `values` are the model's, or NULL to read the real objects. */
static struct snapshot describe_all(struct arena *arena, const struct moment *moment,
                                    const int32_t values[])
{
    const struct objects *objects = moment->observer->objects;
    const int workers = workload_workers(moment->observer->workload);
    const struct snapshot snapshot = {
        .tasks = arena_allocate(arena, (size_t)workers, sizeof *snapshot.tasks),
        .variables = arena_allocate(arena, objects->count, sizeof *snapshot.variables)};

    for (int worker = 0; worker < workers; worker++)
        snapshot.tasks[worker] = describe_task(arena, moment, worker);
    for (int i = 0; i < (int)objects->count; i++) {
        const struct object *object = &objects->items[i];
        struct variable_state *variable = &snapshot.variables[i];

        if (object->kind == OBJECT_MUTEX || object->kind == OBJECT_RWLOCK)
            variable->value = describe_holders(arena, moment, i);
        else if (object->kind == OBJECT_COND)
            variable->value = describe_sleepers(arena, moment, i);
        else
            variable->value = arena_text(
                arena, value_text(object, values ? values[i] : primitives_peek(objects, i)));
        variable->detail = variable->value;
        variable->width = widest_value(moment->observer->workload, object, variable->value);
    }
    return snapshot;
}

struct snapshot describe_moment(struct arena *arena, const struct moment *moment)
{
    const struct snapshot snapshot = describe_all(arena, moment, NULL);
    const int workers = workload_workers(moment->observer->workload);

    /* With thousands of workers and objects, it would take too long to look for all. */
    for (int worker = 0, listed = 0; worker < workers && listed < MOST_STUCK; worker++) {
        if (snapshot.tasks[worker].stuck) {
            snapshot.tasks[worker].holds = describe_holdings(arena, moment, worker);
            listed++;
        }
    }
    return snapshot;
}

static const char *describe_in_detail(struct arena *arena, const struct walk *walk, int index)
{
    const struct object *object = &walk->model.objects->items[index];
    const worker_set waiters = model_waiters(&walk->model, walk->state, index);
    char text[SENTENCE_SIZE] = "";

    if (object->kind == OBJECT_MUTEX || object->kind == OBJECT_RWLOCK) {
        worker_set holders = 0;

        for (size_t place = 0; place < MAX_HOLDERS; place++)
            if (holders_at(walk->holders, index, place) != NOBODY)
                holders |= WORKER_BIT(holders_at(walk->holders, index, place));
        if (!holders)
            append(text, sizeof text, "%s", walk->state[index] ? "held for reading" : "free");
        append_workers(text, "held by ", walk, holders);
    } else if (object->kind == OBJECT_COND) {
        append(text, sizeof text, "%s", waiters ? "" : "nobody waits");
    } else {
        append(text, sizeof text, "%s", value_text(object, walk->state[index]));
    }
    append_workers(text, text[0] ? "; waiting: " : "waiting: ", walk, waiters);
    return arena_text(arena, text);
}

static const char *describe_delayed(struct arena *arena, const struct walk *walk, int worker)
{
    char text[3 * SENTENCE_SIZE] = "";
    int index, value;

    for (int i = 0; model_buffered(&walk->model, walk->state, worker, i, &index, &value); i++) {
        const struct object *object = &walk->model.objects->items[index];

        append(text, sizeof text, "%s%s := %s", i ? ", " : "", object->name,
               value_text(object, value));
    }
    return text[0] ? arena_text(arena, text) : NULL;
}

struct snapshot describe_walk(struct arena *arena, struct walk *walk)
{
    const struct moment moment = walk_moment(walk);
    struct snapshot snapshot = describe_all(arena, &moment, walk->state);

    for (int worker = 0; worker < walk->model.workers; worker++) {
        snapshot.tasks[worker].holds = describe_holdings(arena, &moment, worker);
        snapshot.tasks[worker].delayed = describe_delayed(arena, walk, worker);
    }
    for (int i = 0; i < (int)walk->model.objects->count; i++)
        snapshot.variables[i].detail = describe_in_detail(arena, walk, i);
    return snapshot;
}

void describe_for_page(struct story *story, struct walk *walk, const struct problem *problem,
                       const struct tally *tally)
{
    if (walk->laps > 0 || story->snapshot_count == MOST_SNAPSHOTS) /* a loop is shown once */
        return;

    struct snapshot *snapshot = story_add_snapshot(story);
    *snapshot = describe_walk(&story->arena, walk);
    snapshot->scene = scene_copy(&story->arena, describe_scene(problem, tally, walk));
}
