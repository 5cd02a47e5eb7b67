/* A request, its tasks and their steps. snapshot.c has the snapshots. */
#include "problems/story.h"

#include <string.h>

static struct location source_of(struct arena *arena, const struct lab_solution *solution)
{
    size_t count;
    const struct registration *all = registrations(&count);

    for (size_t i = 0; i < count; i++)
        if (all[i].solution == solution)
            return source_file(arena, all[i].file);
    return source_file(arena, NULL);
}

void describe_request(struct report *report, const struct request *request)
{
    const struct problem *problem = request->problem;
    struct arena *arena = &report->arena;

    report->heading = (struct heading){problem->name, arena_text(arena, request->solution_argument),
                                       arena_text(arena, request->workload.solution->summary),
                                       request_options(request, &request->workload),
                                       source_of(arena, request->workload.solution)};
    report->property_count = problem->property_count;
    report->properties = arena_allocate(arena, problem->property_count, sizeof *report->properties);
    for (size_t i = 0; i < problem->property_count; i++)
        report->properties[i] =
            (struct property_report){problem->properties[i].name, problem->properties[i].summary,
                                     .required = request->required & PROPERTY_BIT(i)};
}

struct story *describe_tasks(const struct request *request, const struct observer *observer)
{
    struct story *story = story_new();
    struct arena *arena = &story->arena;

    story->options = request_options(request, &request->workload);
    story->source = source_of(arena, request->workload.solution);
    story->task_count = (size_t)workload_workers(observer->workload);
    story->tasks = arena_allocate(arena, story->task_count, sizeof *story->tasks);
    for (int worker = 0; worker < (int)story->task_count; worker++) {
        struct task *task = &story->tasks[worker];

        task->name = arena_text(arena, worker_name(observer->workload, worker));
        task->role = workload_role(observer->workload, worker, &task->index)->name;
    }
    story->variable_count = observer->objects->listed;
    story->variables = arena_allocate(arena, observer->objects->count, sizeof *story->variables);
    for (size_t i = 0; i < observer->objects->count; i++)
        story->variables[i] = arena_text(arena, observer->objects->items[i].name);
    return story;
}

void append_workers(char text[SENTENCE_SIZE], const char *lead, const struct walk *walk,
                    worker_set set)
{
    for (; set; set &= set - 1, lead = ", ")
        append(text, SENTENCE_SIZE, "%s%s", lead, worker_name(walk->workload, __builtin_ctz(set)));
}

const char *unlisted_words(const struct walk *walk, const struct op *op)
{
    return op->object >= (int)walk->model.objects->listed ? walk->workload->unlisted_step : NULL;
}

static void describe_call(const struct walk *walk, const struct step *step,
                          char text[SENTENCE_SIZE])
{
    const struct op *op = &step->op;
    const struct object *object = &walk->model.objects->items[op->object];
    const int result = step->effect.result;

    append(text, SENTENCE_SIZE, "%s", op_text(walk->model.objects, op));
    switch (op->kind) {
    case LAB_OP_COMPARE_EXCHANGE:
        if (result == op->a)
            append(text, SENTENCE_SIZE, " succeeds");
        else
            append(text, SENTENCE_SIZE, " fails: it is %s", value_text(object, result));
        break;
    case LAB_OP_SEM_TRYWAIT:
    case LAB_OP_MUTEX_TRYLOCK:
        append(text, SENTENCE_SIZE, result ? " succeeds" : " fails");
        break;
    case LAB_OP_SEM_WAIT:
    case LAB_OP_SEM_POST:
        if (step->effect.remark == REMARK_NONE && !step->effect.handed)
            append(text, SENTENCE_SIZE, ", now %d", step->value);
        break;
    case LAB_OP_FUTEX_WAIT:
        if (step->effect.remark == REMARK_NONE)
            append(text, SENTENCE_SIZE, " returns: it is %s", value_text(object, step->value));
        break;
    case LAB_OP_COND_SIGNAL:
    case LAB_OP_COND_BROADCAST:
    case LAB_OP_FUTEX_WAKE:
        if (!step->effect.woken)
            append(text, SENTENCE_SIZE, " wakes nobody");
        break;
    default:
        if (op_info(op->kind)->returns_value)
            append(text, SENTENCE_SIZE, " returns %s", value_text(object, result));
        else if (result != 0)
            append(text, SENTENCE_SIZE, " fails with %s", strerrorname_np(result));
    }
}

static void describe_step(const struct walk *walk, const struct step *step,
                          char text[SENTENCE_SIZE])
{
    static const char *const remarks[] = {[REMARK_NONE] = "",
                                          [REMARK_QUEUES] = " joins the queue",
                                          [REMARK_SLEEPS] = " sleeps",
                                          [REMARK_RESUMES] = " returns",
                                          [REMARK_WAKES] = " wakes spuriously",
                                          [REMARK_BUFFERS] = " (held back)",
                                          [REMARK_FORWARDS] = " (its own, held back)",
                                          [REMARK_FLUSHES] = " (flushed)"};
    const struct op *op = &step->op;
    const struct object *objects = walk->model.objects->items;
    const char *work = workload_role(walk->workload, step->move.worker, NULL)->work;

    text[0] = '\0';
    if (unlisted_words(walk, op))
        append(text, SENTENCE_SIZE, "%s", unlisted_words(walk, op));
    else if (op->kind == LAB_OP_LOAD)
        append(text, SENTENCE_SIZE, "reads %s = %s", objects[op->object].name,
               value_text(&objects[op->object], step->effect.result));
    else if (op->kind == LAB_OP_STORE)
        append(text, SENTENCE_SIZE, "%s := %s", objects[op->object].name,
               value_text(&objects[op->object], op->a));
    else if (op->kind == LAB_OP_KEEP_SPINNING)
        append(text, SENTENCE_SIZE, step->effect.result ? "keeps spinning" : "gives up spinning");
    else if (op->kind == LAB_OP_WORK)
        append(text, SENTENCE_SIZE, "%s", work ? work : "works");
    else if (op->kind == LAB_OP_FENCE)
        append(text, SENTENCE_SIZE, "fence");
    else if (op->kind != LAB_OP_IDLE)
        describe_call(walk, step, text);
    append(text, SENTENCE_SIZE, "%s", remarks[step->effect.remark]);
    append_workers(text, " wakes ", walk, step->effect.woken);
    append_workers(text, ", hands over to ", walk, step->effect.handed);
}

void describe_latest_step(struct story *story, const struct walk *walk)
{
    const struct step *step = &walk->latest;
    struct arena *arena = &story->arena;
    const struct op *op = &step->op;
    struct story_event *events =
        step->event_count ? arena_allocate(arena, step->event_count, sizeof *events) : NULL;
    char text[SENTENCE_SIZE];

    for (size_t i = 0; i < step->event_count; i++)
        events[i] = (struct story_event){
            workload_event(walk->workload, step->events[i].type)->name,
            arena_text(arena, event_text(walk->workload, walk->model.objects, &step->events[i]))};
    describe_step(walk, step, text);
    *story_add_step(story) = (struct story_step){
        .task = step->move.worker,
        .variable = op->object == NO_OBJECT ? NO_VARIABLE : op->object,
        .move = arena_text(arena, move_text(&step->move)),
        .op = step->move.kind == MOVE_FLUSH ? "flush" : op_info(op->kind)->name,
        .text = arena_text(arena, text),
        .location = source_at(arena, op->site),
        .events = events,
        .event_count = step->event_count,
        .value = op->kind == LAB_OP_STORE ? op->a : step->effect.result,
        .has_value = op->kind == LAB_OP_STORE || op_info(op->kind)->returns_value,
        .broken = step->broken};
}

void describe_steps(struct story *story, const struct walk *walk, size_t most)
{
    story->loops = walk->laps > 0;
    story->loop_start = walk->lap.start;
    story->length = story->loops ? walk->lap.start + walk->lap.length : walk->step_count;
    if (story->step_count < story->length && story->step_count < most)
        describe_latest_step(story, walk);
}

void describe_starving(struct story *story, const struct walk *walk)
{
    const struct lap *lap = &walk->lap;
    const worker_set victims = lap->waiting || lap->entered ? lap->waiting : lap->busy;
    worker_set moved = 0;

    if (!story->loops || !lap->fair || walk->insight.deadlocked)
        return;
    for (size_t i = story->loop_start; i < story->step_count; i++)
        moved |= WORKER_BIT(story->steps[i].task);
    for (int worker = 0; worker < walk->model.workers; worker++) {
        struct task_state *task = &story->end.tasks[worker];

        task->stuck = victims & WORKER_BIT(worker);
        if (task->stuck)
            task->doing = arena_format(&story->arena, "%s %s",
                                       moved & WORKER_BIT(worker) ? "keeps coming back to"
                                                                  : "stays blocked in",
                                       op_text(walk->model.objects, &walk->doings[worker].op));
    }
    story->ends_stuck = true;
}

struct timed_event describe_event(struct arena *arena, const struct observer *observer,
                                  const struct numbered_event *numbered, property_set broken)
{
    const struct event *event = &numbered->event;
    const struct story_event what = {
        workload_event(observer->workload, event->type)->name,
        arena_text(arena, event_text(observer->workload, observer->objects, event))};

    return (struct timed_event){numbered->seq, event->ns, event->worker, broken, what};
}
