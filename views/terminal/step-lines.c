/* --step without a screen: keys from standard input, and plain lines in reply. */
#include "views/picture.h"
#include "views/terminal/step-keys.h"
#include "views/terminal/step-words.h"
#include "views/terminal/step.h"

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    LOOK_EVERY_MS = 100,
    INDENT = 6,
};

/* What has been said so far. */
struct account {
    bool wanted;
    size_t steps;
    uint32_t broken;
    bool state_is_stale;
};

static void say_state(const struct step_control *control)
{
    static struct canvas canvas;
    const struct story *story = control->report->run.story;
    char text[LINE_SIZE];

    for (int task = 0; task < (int)story->task_count; task++) {
        const struct task_state *state = &story->end.tasks[task];

        describe_next(story, task, text);
        say_in(STYLE_ACCENT, state->can_move ? "%*s[%c]" : "%*s %c ", INDENT, "", task_key(task));
        say(" %s %s", story->tasks[task].name, text);
        if (state->upcoming.line)
            say_in(STYLE_DIM, "   %s%s  %s", state->location.line ? "" : "then ",
                   state->upcoming.label, location_code(&state->upcoming));
        say("\n");
    }
    for (size_t i = 0; i < story->variable_count; i++)
        say("%*s%s = %s%s", i ? 1 : INDENT, "", story->variables[i], story->end.variables[i].value,
            i + 1 < story->variable_count ? "," : "\n");
    canvas_clear(&canvas, text_columns() - INDENT - 1, 1);
    control->picture.draw(control->picture.context, true, &canvas);
    say("%*s", INDENT, "");
    picture_say_row(&canvas, 0);
    say("\n");
    describe_outlook(control, "r", text);
    if (text[0])
        say("%*s%s\n", INDENT, "", text);
}

static void say_changes(const struct step_control *control, struct account *account)
{
    const struct story *story = control->report->run.story;
    const uint32_t broken = report_broken(control->report);
    char text[LINE_SIZE];

    account->state_is_stale |= account->steps != story->step_count;
    if (story->step_count < account->steps)
        say_in(STYLE_BOLD, story->step_count ? "Back to step %zu.\n" : "Back to the beginning.\n",
               story->step_count);
    for (size_t step = account->steps; step < story->step_count; step++) {
        describe_step(story, step, text);
        say_in(STYLE_BOLD, "%*zu  %s", INDENT - 2, step + 1, text);
        say("\n");
    }
    if (broken & ~account->broken) {
        describe_broken(control->report, broken & ~account->broken, text);
        say_in(STYLE_BAD, "%s", text);
        say("\n");
    }
    account->steps = story->step_count;
    account->broken = broken;
}

static void refresh_state(const struct step_control *control, struct account *account)
{
    if (account->wanted && account->state_is_stale)
        say_state(control);
    account->state_is_stale = false;
}

/* Returns false to leave. */
static bool take_key(struct step_keys *keys, struct account *account, int key)
{
    const struct step_control *control = keys->control;

    if (key == '\n' || key == 'q')
        refresh_state(control, account);
    if (isspace(key) || key == ',')
        return true;
    if (!step_press(keys, key))
        return false;

    /* A person can try again. A script's later keys were meant for some other state. */
    if (keys->reply == REPLY_MISTAKE && !isatty(STDIN_FILENO))
        return error_invalid(control->error, "after step %zu: %s",
                             control->report->run.story->step_count, keys->text);
    if (account->wanted)
        say_changes(control, account);
    if (account->wanted && keys->reply != REPLY_NONE)
        say("%s\n", keys->text);
    else if (keys->reply == REPLY_REFUSAL || keys->reply == REPLY_MISTAKE)
        complain("%s", keys->text);
    return true;
}

/* The next byte; or EOF, also if the run cannot go on. It never reads ahead of the last key. */
static int next_key(const struct step_control *control)
{
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    unsigned char key;

    while (control->is_sound(control->context)) {
        const int ready = poll(&input, 1, LOOK_EVERY_MS);
        const ssize_t length = ready > 0 ? read(STDIN_FILENO, &key, 1) : -1;

        if (length >= 0)
            return length ? key : EOF;
        if (ready != 0 && errno != EINTR && errno != EAGAIN)
            error_failed(control->error, "read from standard input failed: %s", strerror(errno));
    }
    return EOF;
}

void step_on_lines(struct step_control *control, bool quiet)
{
    struct step_keys keys = {.control = control};
    struct account account = {.wanted = !quiet, .state_is_stale = true};

    if (account.wanted) {
        say("A [key] moves its process. u undoes, r redoes, h hints and q leaves.\n\n");
        say_changes(control, &account);
        refresh_state(control, &account);
    }
    for (int key; (key = next_key(control)) != EOF;)
        if (!take_key(&keys, &account, key))
            return;
    if (control->error->kind == ERROR_NONE)
        refresh_state(control, &account);
}
