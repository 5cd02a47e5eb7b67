/* The sentences that the screen and the plain lines of --step share. */
#include "views/steps.h"
#include "views/terminal/desk.h"

const char *move_spell(char buffer[MOVE_TEXT_SIZE], const struct move *move)
{
    static const char *const kinds[] = {
        [MOVE_STEP] = "", [MOVE_FLUSH] = "f", [MOVE_SPURIOUS] = "s"};
    static const char *const choices[] = {
        [CHOICE_NONE] = "", [CHOICE_WAKE] = "w", [CHOICE_YES] = "y", [CHOICE_NO] = "n"};

    snprintf(buffer, MOVE_TEXT_SIZE, "%s%c%s", kinds[move->kind], worker_key(move->worker),
             choices[move->choice]);
    for (worker_set left = move->wakes; left; left &= left - 1)
        append(buffer, MOVE_TEXT_SIZE, "%c", worker_key(__builtin_ctz(left)));
    return buffer;
}

static void describe_operation(const struct walk *walk, int worker, const struct op *op,
                               char text[SENTENCE_SIZE])
{
    const struct object *items = walk->model.objects->items;
    const char *work = workload_role(walk->workload, worker, NULL)->work;

    if (op->kind == LAB_OP_IDLE)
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

bool can_move(const struct walk *walk, int worker)
{
    struct move moves[MAX_MOVES];

    return walk_moves(walk, worker, moves) > 0 && moves[0].kind == MOVE_STEP;
}

void describe_next(struct walk *walk, int worker, char text[SENTENCE_SIZE])
{
    const struct moment moment = walk_moment(walk);
    const struct doing *doing = &moment.doings[worker];
    const struct object *items = walk->model.objects->items;
    int object, value;

    text[0] = '\0';
    if (can_move(walk, worker))
        describe_operation(walk, worker, &doing->op, text);
    else
        describe_doing(&moment, worker, text);
    for (int place = 0; model_buffered(&walk->model, walk->state, worker, place, &object, &value);
         place++)
        append(text, SENTENCE_SIZE, "%s%s := %s", place ? ", " : "; holds back ",
               items[object].name, value_text(&items[object], value));
}

void describe_step(const struct walk *walk, size_t number, char text[SENTENCE_SIZE])
{
    const struct step *step = &walk->steps[number];
    char action[SENTENCE_SIZE];

    step_describe(walk, step, action);
    for (size_t i = 0; i < step->event_count; i++)
        append(action, sizeof action, "%s%s", action[0] ? "; " : "",
               event_text(walk->workload, walk->model.objects, &step->events[i]));
    text[0] = '\0';
    append(text, SENTENCE_SIZE, "%s: %s", worker_name(walk->workload, step->move.worker),
           action[0] ? action : "begins");
}

void describe_outlook(struct history *history, const char *forward, char text[SENTENCE_SIZE])
{
    const struct walk *walk = &history->stepper.walk;
    const struct schedule *line = &history->line;
    const size_t position = history->position, ahead = line->count - position;

    text[0] = '\0';
    if (position < line->count)
        append(text, SENTENCE_SIZE, "%zu %s ahead%s. Next, with %s: %s (key %s).", ahead,
               ahead == 1 ? "step lies" : "steps lie",
               line->loops && position >= line->loop_start ? ", in the loop" : "", forward,
               worker_name(walk->workload, line->moves[position].worker),
               move_keys(&line->moves[position]));
    else if (line->loops && line->loop_start == line->count)
        append(text, SENTENCE_SIZE, "Nobody has to move from here on%s%s%s.",
               position == line->count ? ": " : "", position == line->count ? forward : "",
               position == line->count ? " leaves it so for ever" : "");
    else if (line->loops && position == line->count)
        append(text, SENTENCE_SIZE,
               "All is as it was after step %zu: %s repeats the loop for ever.", line->loop_start,
               forward);
    else if (line->loops)
        append(text, SENTENCE_SIZE, "What follows step %zu repeats for ever.", line->loop_start);
    else if (walk_has_finished(walk))
        append(text, SENTENCE_SIZE, "Everyone has finished: u goes back, and q leaves.");
}
