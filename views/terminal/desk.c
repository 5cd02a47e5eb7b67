#include "views/terminal/desk.h"

#include "views/steps.h"
#include "views/terminal/screen.h"

#include <ctype.h>
#include <unistd.h>

static const char worker_keys[MAX_SCHEDULED_WORKERS + 1] = "0123456789ABCDEFGHIJKLMNOPQRSTUV";

char worker_key(int worker)
{
    return worker_keys[worker];
}

static int worker_of(const struct walk *walk, int key)
{
    for (int worker = 0; worker < walk->model.workers; worker++)
        if (worker_keys[worker] == key)
            return worker;
    return NOBODY;
}

PRINTF_LIKE(3) static bool answer(struct desk *desk, enum reply kind, const char *format, ...)
{
    va_list arguments;

    desk->answer = kind;
    va_start(arguments, format);
    vsnprintf(desk->text, sizeof desk->text, format, arguments);
    va_end(arguments);
    return true;
}

static bool refuse(struct desk *desk)
{
    struct walk *walk = &desk->history.stepper.walk;
    const struct move *draft = &desk->draft;
    const char *name = worker_name(walk->workload, draft->worker);
    char why[SENTENCE_SIZE];

    if (draft->kind == MOVE_FLUSH)
        return answer(desk, REPLY_REFUSAL, "%s holds back no store.", name);
    if (draft->kind == MOVE_SPURIOUS)
        return answer(desk, REPLY_REFUSAL, "%s is not asleep.", name);
    if (draft->choice == CHOICE_WAKE)
        return answer(desk, REPLY_REFUSAL, "%s cannot wake that one, so it has not moved.", name);
    describe_next(walk, draft->worker, why);
    return answer(desk, REPLY_REFUSAL, "%s cannot move: it %s.", name, why);
}

static bool fits(const struct move *draft, const struct move *move)
{
    return move->kind == draft->kind && (move->wakes & draft->wakes) == draft->wakes &&
           (draft->choice == CHOICE_NONE || draft->choice == move->choice);
}

/* Make the drafted move if only one fits it, and otherwise ask what is still open. */
static bool try_draft(struct desk *desk)
{
    const struct walk *walk = &desk->history.stepper.walk;
    struct move *draft = &desk->draft, moves[MAX_MOVES];
    const char *name = worker_name(walk->workload, draft->worker);
    const size_t count = walk_moves(walk, draft->worker, moves);
    worker_set sleepers = 0;
    size_t fitting = 0;

    for (size_t i = 0; i < count; i++) {
        if (fits(draft, &moves[i])) {
            sleepers |= moves[i].wakes & ~draft->wakes;
            moves[fitting++] = moves[i];
        }
    }
    if (fitting == 0)
        return refuse(desk);
    if (walk->step_count >= MAX_SCHEDULE_LENGTH)
        return answer(desk, REPLY_REFUSAL, "A schedule has at most %d steps.", MAX_SCHEDULE_LENGTH);
    if (fitting == 1)
        return history_move(&desk->history, moves[0]);
    if (!sleepers)
        return answer(desk, REPLY_QUESTION, "Does %s keep spinning?  [y] yes  [n] no", name);

    draft->choice = CHOICE_WAKE;
    answer(desk, REPLY_QUESTION, "Whom%s does %s wake?", draft->wakes ? " else" : "", name);
    for (; sleepers; sleepers &= sleepers - 1)
        append(desk->text, sizeof desk->text, "  [%c] %s", worker_key(__builtin_ctz(sleepers)),
               worker_name(walk->workload, __builtin_ctz(sleepers)));
    return true;
}

/* For a flush or a spurious wake-up, which are the machine's doing. */
static bool ask_whose(struct desk *desk, enum move_kind kind)
{
    const struct walk *walk = &desk->history.stepper.walk;
    const bool flush = kind == MOVE_FLUSH;
    struct move moves[MAX_MOVES];
    char list[2 * SENTENCE_SIZE] = "";

    if (flush ? !walk->model.rules.tso : !walk->model.rules.spurious)
        return answer(desk, REPLY_MISTAKE, "The key '%c' needs %s.", flush ? 'f' : 's',
                      flush ? "--memory=tso" : "--spurious");
    for (int worker = 0; worker < walk->model.workers; worker++)
        for (size_t i = walk_moves(walk, worker, moves); i-- > 0;)
            if (moves[i].kind == kind)
                append(list, sizeof list, "  [%c] %s", worker_key(worker),
                       worker_name(walk->workload, worker));
    desk->draft = (struct move){.kind = kind, .worker = NOBODY};
    return answer(desk, REPLY_QUESTION, "%s%s",
                  flush ? "Whose oldest held-back store reaches memory?" : "Who wakes spuriously?",
                  list[0] ? list : "  There is nobody: u takes the question back.");
}

static bool reply(struct desk *desk, int key)
{
    const int worker = worker_of(&desk->history.stepper.walk, key);
    struct move *draft = &desk->draft;
    const bool yes_or_no = draft->kind == MOVE_STEP && draft->choice == CHOICE_NONE;

    if (key == 'w' && draft->choice == CHOICE_WAKE)
        return try_draft(desk); /* as a schedule spells it: 2w0 */
    if (yes_or_no ? key != 'y' && key != 'n' : worker == NOBODY)
        return answer(desk, key == 'u' || key == '\033' ? REPLY_NOTE : REPLY_REFUSAL,
                      "No choice was made, so nobody has moved.");
    if (yes_or_no)
        draft->choice = key == 'y' ? CHOICE_YES : CHOICE_NO;
    else if (draft->worker == NOBODY)
        draft->worker = worker;
    else
        draft->wakes |= WORKER_BIT(worker);
    return try_draft(desk);
}

static bool go_back(struct desk *desk, bool all_the_way)
{
    struct history *history = &desk->history;

    if (history->position == 0)
        return answer(desk, REPLY_NOTE, "This is the beginning: there is no move to undo.");
    return history_go(history, all_the_way ? 0 : history->position - 1);
}

static bool go_forward(struct desk *desk, bool all_the_way)
{
    struct history *history = &desk->history;

    if (history->position == history_end(history))
        return answer(desk, REPLY_NOTE, "No move lies ahead: make one, or ask for a hint with h.");
    return history_go(history, all_the_way ? history_end(history) : history->position + 1);
}

bool desk_press(struct desk *desk, int key)
{
    const struct walk *walk = &desk->history.stepper.walk;
    const bool asked = desk->answer == REPLY_QUESTION;
    const int worker = worker_of(walk, key);

    answer(desk, REPLY_NONE, "%s", "");
    if (key == 'q')
        return false;
    if (asked)
        return reply(desk, key);
    if (worker != NOBODY) {
        desk->draft = (struct move){.kind = MOVE_STEP, .worker = worker};
        return try_draft(desk);
    }
    switch (key) {
    case 'f':
    case 's':
        return ask_whose(desk, key == 'f' ? MOVE_FLUSH : MOVE_SPURIOUS);
    case 'u':
    case PRESS_LEFT:
    case '<':
    case PRESS_HOME:
        return go_back(desk, key == '<' || key == PRESS_HOME);
    case 'r':
    case PRESS_RIGHT:
    case '>':
    case PRESS_END:
        return go_forward(desk, key == '>' || key == PRESS_END);
    case 'h':
        return desk_hint(desk);
    default:
        return answer(desk, REPLY_MISTAKE,
                      "'%c' is no key here. Use 0 to %c to move a process, u to undo, r to redo, < "
                      "and > for the beginning and the end, h for a hint, or q to leave.",
                      key < PRESS_LEFT && isgraph(key) ? key : '?',
                      worker_key(walk->model.workers - 1));
    }
}

static struct desk desk;

static void close_desk(void)
{
    history_close(&desk.history);
}

enum status show_step(struct show *show)
{
    const bool on_screen = isatty(STDIN_FILENO) && !screen_obstacle();

    status_at_exit(close_desk);
    history_open(&desk.history, show);
    if (on_screen)
        desk_open_screen(&show->request);
    if (history_start(&desk.history)) {
        (on_screen ? desk_on_screen : desk_on_lines)(&desk);
        screen_close();
        if (on_screen && show->error.kind != ERROR_INVALID) {
            show_say_heading(show);
            if (!show->request.quiet && !show->request.json && desk.history.position > 0) {
                say("\n");
                steps_say(&desk.history.stepper.walk);
            }
        }
    }
    screen_close();
    history_hand_over(&desk.history);
    return show_finish_stepped(show, &desk.history.stepper);
}
