#include "views/terminal/step-keys.h"

#include "views/terminal/screen.h"
#include "views/terminal/step-words.h"

#include <ctype.h>

static int task_of(const struct story *story, int key)
{
    for (int task = 0; task < (int)story->task_count; task++)
        if (task_key(task) == key)
            return task;
    return NOBODY;
}

PRINTF_LIKE(3) static bool reply(struct step_keys *keys, enum reply kind, const char *format, ...)
{
    va_list arguments;

    keys->reply = kind;
    va_start(arguments, format);
    vsnprintf(keys->text, sizeof keys->text, format, arguments);
    va_end(arguments);
    return true;
}

static bool refuse(struct step_keys *keys)
{
    const struct story *story = keys->control->report->run.story;
    const struct move *draft = &keys->draft;
    const char *name = story->tasks[draft->worker].name;
    char why[LINE_SIZE];

    if (draft->kind == MOVE_FLUSH)
        return reply(keys, REPLY_REFUSAL, "%s holds back no store.", name);
    if (draft->kind == MOVE_SPURIOUS)
        return reply(keys, REPLY_REFUSAL, "%s is not asleep.", name);
    if (draft->choice == CHOICE_WAKE)
        return reply(keys, REPLY_REFUSAL, "%s cannot wake that one, so it has not moved.", name);
    describe_next(story, draft->worker, why);
    return reply(keys, REPLY_REFUSAL, "%s cannot move: it %s.", name, why);
}

static bool fits(const struct move *draft, const struct move *move)
{
    return move->kind == draft->kind && move->choice != CHOICE_ALARM &&
           (move->wakes & draft->wakes) == draft->wakes &&
           (draft->choice == CHOICE_NONE || draft->choice == move->choice);
}

/* Make the drafted move if only one fits it, and otherwise ask what is still open. */
static bool try_draft(struct step_keys *keys)
{
    const struct story *story = keys->control->report->run.story;
    struct move *draft = &keys->draft, moves[MAX_MOVES];
    const char *name = story->tasks[draft->worker].name;
    const size_t count = keys->control->moves(keys->control->context, draft->worker, moves);
    worker_set sleepers = 0;
    size_t fitting = 0;

    for (size_t i = 0; i < count; i++) {
        if (fits(draft, &moves[i])) {
            sleepers |= moves[i].wakes & ~draft->wakes;
            moves[fitting++] = moves[i];
        }
    }
    if (fitting == 0)
        return refuse(keys);
    if (story->step_count >= MAX_SCHEDULE_LENGTH)
        return reply(keys, REPLY_REFUSAL, "A schedule has at most %d steps.", MAX_SCHEDULE_LENGTH);
    if (fitting == 1)
        return keys->control->move(keys->control->context, moves[0]);
    if (!sleepers)
        return reply(keys, REPLY_QUESTION, "Does %s keep spinning?  [y] yes  [n] no", name);

    draft->choice = CHOICE_WAKE;
    reply(keys, REPLY_QUESTION, "Whom%s does %s wake?", draft->wakes ? " else" : "", name);
    for (; sleepers; sleepers &= sleepers - 1)
        append(keys->text, sizeof keys->text, "  [%c] %s", task_key(__builtin_ctz(sleepers)),
               story->tasks[__builtin_ctz(sleepers)].name);
    return true;
}

/* For a flush or a spurious wake-up, which are the machine's doing. */
static bool ask_whose(struct step_keys *keys, enum move_kind kind)
{
    const struct story *story = keys->control->report->run.story;
    const bool flush = kind == MOVE_FLUSH;
    struct move moves[MAX_MOVES];
    char list[LINE_SIZE] = "";

    if (flush ? !keys->control->can_flush : !keys->control->can_wake)
        return reply(keys, REPLY_MISTAKE, "The key '%c' needs %s.", flush ? 'f' : 's',
                     flush ? "--memory=tso" : "--spurious");
    for (int task = 0; task < (int)story->task_count; task++)
        for (size_t i = keys->control->moves(keys->control->context, task, moves); i-- > 0;)
            if (moves[i].kind == kind)
                append(list, sizeof list, "  [%c] %s", task_key(task), story->tasks[task].name);
    keys->draft = (struct move){.kind = kind, .worker = NOBODY};
    return reply(keys, REPLY_QUESTION, "%s%s",
                 flush ? "Whose oldest held-back store reaches memory?" : "Who wakes spuriously?",
                 list[0] ? list : "  There is nobody: u takes the question back.");
}

static bool ring_alarm(struct step_keys *keys)
{
    const struct step_control *control = keys->control;
    struct move moves[MAX_MOVES];

    for (int task = 0; task < (int)control->report->run.story->task_count; task++)
        for (size_t i = control->moves(control->context, task, moves); i-- > 0;)
            if (moves[i].choice == CHOICE_ALARM)
                return control->move(control->context, moves[i]);
    return reply(keys, REPLY_REFUSAL, "No alarm is set.");
}

static bool take_choice(struct step_keys *keys, int key)
{
    const int task = task_of(keys->control->report->run.story, key);
    struct move *draft = &keys->draft;
    const bool yes_or_no = draft->kind == MOVE_STEP && draft->choice == CHOICE_NONE;

    if (key == 'w' && draft->choice == CHOICE_WAKE)
        return try_draft(keys); /* as a schedule spells it: 2w0 */
    if (yes_or_no ? key != 'y' && key != 'n' : task == NOBODY)
        return reply(keys, key == 'u' || key == '\033' ? REPLY_NOTE : REPLY_REFUSAL,
                     "No choice was made, so nobody has moved.");
    if (yes_or_no)
        draft->choice = key == 'y' ? CHOICE_YES : CHOICE_NO;
    else if (draft->worker == NOBODY)
        draft->worker = task;
    else
        draft->wakes |= WORKER_BIT(task);
    return try_draft(keys);
}

static bool go_back(struct step_keys *keys, bool all_the_way)
{
    const struct step_control *control = keys->control;

    if (control->position == 0)
        return reply(keys, REPLY_NOTE, "This is the beginning: there is no move to undo.");
    return control->go(control->context, all_the_way ? 0 : control->position - 1);
}

static bool go_forward(struct step_keys *keys, bool all_the_way)
{
    const struct step_control *control = keys->control;
    const size_t end = control->line.count + control->line.loops;

    if (control->position == end)
        return reply(keys, REPLY_NOTE, "No move lies ahead: make one, or ask for a hint with h.");
    return control->go(control->context, all_the_way ? end : control->position + 1);
}

bool step_press(struct step_keys *keys, int key)
{
    const struct story *story = keys->control->report->run.story;
    const bool asked = keys->reply == REPLY_QUESTION;
    const int task = task_of(story, key);

    reply(keys, REPLY_NONE, "%s", "");
    if (key == 'q')
        return false;
    if (asked)
        return take_choice(keys, key);
    if (task != NOBODY) {
        keys->draft = (struct move){.kind = MOVE_STEP, .worker = task};
        return try_draft(keys);
    }
    if (key == 'a' && !keys->control->report->heading.problem)
        return ring_alarm(keys);
    switch (key) {
    case 'f':
    case 's':
        return ask_whose(keys, key == 'f' ? MOVE_FLUSH : MOVE_SPURIOUS);
    case 'u':
    case PRESS_LEFT:
    case '<':
    case PRESS_HOME:
        return go_back(keys, key == '<' || key == PRESS_HOME);
    case 'r':
    case PRESS_RIGHT:
    case '>':
    case PRESS_END:
        return go_forward(keys, key == '>' || key == PRESS_END);
    case 'h':
        keys->reply = REPLY_NOTE;
        return keys->control->hint(keys->control->context, keys->text, sizeof keys->text);
    default:
        return reply(keys, REPLY_MISTAKE,
                     "'%c' is no key here. Use 0 to %c to move a process, u to undo, r to redo, < "
                     "and > for the beginning and the end, h for a hint, or q to leave.",
                     key < PRESS_LEFT && isgraph(key) ? key : '?',
                     task_key((int)story->task_count - 1));
    }
}
