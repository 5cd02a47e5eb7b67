#include "problems/run/stepping.h"

#include "problems/run/hint.h"
#include "problems/run/replay.h"
#include "problems/run/summary.h"
#include "problems/story.h"

static struct step_control control;
static struct history history;

static void describe_next(const struct walk *walk, int worker, const struct op *op,
                          char text[SENTENCE_SIZE])
{
    const struct object *items = walk->model.objects->items;
    const char *work = workload_role(walk->workload, worker, NULL)->work;

    if (unlisted_words(walk, op))
        append(text, SENTENCE_SIZE, "%s, and can end", unlisted_words(walk, op));
    else if (op->kind == LAB_OP_IDLE)
        append(text, SENTENCE_SIZE, "is idle, and can begin");
    else if (op->kind == LAB_OP_WORK)
        append(text, SENTENCE_SIZE, "%s", work ? work : "is at work");
    else if (op->kind == LAB_OP_KEEP_SPINNING)
        append(text, SENTENCE_SIZE, "will spin on, or give up");
    else if (op->kind == LAB_OP_LOAD)
        append(text, SENTENCE_SIZE, "will read %s", items[op->object].name);
    else if (op->kind == LAB_OP_STORE)
        append(text, SENTENCE_SIZE, "will set %s := %s", items[op->object].name,
               value_text(&items[op->object], op->a));
    else
        append(text, SENTENCE_SIZE, "will %s %s",
               model_has_begun(&walk->model, walk->state, worker) ? "return from" : "call",
               op_text(walk->model.objects, &walk->pending[worker]));
}

static size_t list_moves(void *context, int task, struct move moves[MAX_MOVES])
{
    const struct session *session = context;

    return walk_moves(session->walk, task, moves);
}

/* Bring the report up to date. Returns true, so that it can end a chain of conditions. */
static bool update(struct session *session)
{
    struct story *story = session->report.run.story;
    struct arena *arena = &session->latest;
    struct walk *walk = session->walk;

    arena_free(arena);
    describe_steps(story, walk, SIZE_MAX);
    story->end = describe_walk(arena, walk);
    for (int worker = 0; worker < walk->model.workers; worker++) {
        struct task_state *task = &story->end.tasks[worker];
        struct move moves[MAX_MOVES];
        char next[SENTENCE_SIZE] = "";

        task->can_move = walk_moves(walk, worker, moves) > 0 && moves[0].kind == MOVE_STEP;
        if (task->can_move)
            describe_next(walk, worker, &walk->doings[worker].op, next);
        task->next = task->can_move ? arena_text(arena, next) : task->doing;
        task->pid = session->tree->workers[worker].pid;
        task->presence = walk->pending[worker].kind == LAB_OP_NONE ? PRESENCE_ENDED : PRESENCE_HERE;
        task->upcoming = source_at(arena, history.sites[worker]);
    }
    summary_update(session);
    control.finished = walk_has_finished(walk);
    return true;
}

static bool go(void *context, size_t position)
{
    return history_go(&history, position) && update(context);
}

static bool make_move(void *context, struct move move)
{
    const bool on_line = control.position < control.line.count &&
                         moves_equal(&move, &control.line.moves[control.position]);

    return (on_line || history_plan(&history, &(struct schedule){.moves = &move, .count = 1})) &&
           go(context, control.position + 1);
}

static bool hint(void *context, char *text, size_t size)
{
    return hint_find(&history, text, size) && update(context);
}

static bool is_sound(void *context)
{
    return session_flush(context) && replay_is_sound(context);
}

struct step_control *stepping_start(struct session *session)
{
    control = (struct step_control){.report = &session->report,
                                    .picture = session_picture(session),
                                    .error = &session->error,
                                    .can_flush = session->request.rules.tso,
                                    .can_wake = session->request.rules.spurious,
                                    .context = session,
                                    .moves = list_moves,
                                    .move = make_move,
                                    .go = go,
                                    .hint = hint,
                                    .is_sound = is_sound};
    return history_start(&history, session, &control) && update(session) ? &control : NULL;
}

void stepping_stop(struct session *session)
{
    replay_stop(session);
    history_close(&history);
}
