/* --step without a screen: keys from standard input, and plain lines in answer. */
#include "model/source.h"
#include "views/picture.h"
#include "views/terminal/desk.h"
#include "views/terminal/panels.h"
#include "views/terminal/variables.h"

#include <ctype.h>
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
    property_set broken;
    bool state_is_stale;
};

static void say_state(struct history *history)
{
    static struct canvas canvas;
    struct walk *walk = &history->stepper.walk;
    const struct moment moment = walk_moment(walk);
    char text[SENTENCE_SIZE];

    for (int worker = 0; worker < walk->model.workers; worker++) {
        struct source_place place;

        describe_next(walk, worker, text);
        source_locate(history->sites[worker], &place);
        say_in(STYLE_ACCENT, can_move(walk, worker) ? "%*s[%c]" : "%*s %c ", INDENT, "",
               worker_key(worker));
        say(" %s %s", worker_name(walk->workload, worker), text);
        if (place.line)
            say_in(STYLE_DIM, "   %s%s:%d  %s",
                   walk->pending[worker].site == NO_SITE ? "then " : "", place.name, place.line,
                   place.code);
        say("\n");
    }
    for (size_t object = 0; object < walk->model.objects->count; object++) {
        describe_object(&moment, (int)object, text);
        say("%*s%s = %s%s", object ? 1 : INDENT, "", walk->model.objects->items[object].name, text,
            object + 1 < walk->model.objects->count ? "," : "\n");
    }
    canvas_clear(&canvas, text_columns() - INDENT - 1, 1);
    history->show->request.problem->draw_line(&history->show->tally, &canvas);
    say("%*s", INDENT, "");
    picture_say_row(&canvas, 0);
    say("\n");
    describe_outlook(history, "r", text);
    if (text[0])
        say("%*s%s\n", INDENT, "", text);
}

static void say_changes(struct history *history, struct account *account)
{
    const struct walk *walk = &history->stepper.walk;
    const property_set broken = show_broken(history->show);
    char text[2 * SENTENCE_SIZE];

    account->state_is_stale |= account->steps != walk->step_count;
    if (walk->step_count < account->steps)
        say_in(STYLE_BOLD, walk->step_count ? "Back to step %zu.\n" : "Back to the beginning.\n",
               walk->step_count);
    for (size_t step = account->steps; step < walk->step_count; step++) {
        describe_step(walk, step, text);
        say_in(STYLE_BOLD, "%*zu  %s", INDENT - 2, step + 1, text);
        say("\n");
    }
    if (broken & ~account->broken) {
        describe_broken(&history->show->request, &walk->observer, broken & ~account->broken, text);
        say_in(STYLE_BAD, "%s", text);
        say("\n");
    }
    account->steps = walk->step_count;
    account->broken = broken;
}

static void refresh_state(struct history *history, struct account *account)
{
    if (account->wanted && account->state_is_stale)
        say_state(history);
    account->state_is_stale = false;
}

/* Returns false to leave. */
static bool take_key(struct desk *desk, struct account *account, int key)
{
    struct history *history = &desk->history;

    if (key == '\n' || key == 'q')
        refresh_state(history, account);
    if (isspace(key) || key == ',')
        return true;
    if (!desk_press(desk, key))
        return false;

    /* A person can try again. A script's later keys were meant for some other state. */
    if (desk->answer == REPLY_MISTAKE && !isatty(STDIN_FILENO))
        return error_invalid(&history->show->error, "after step %zu: %s",
                             history->stepper.walk.step_count, desk->text);
    if (account->wanted)
        say_changes(history, account);
    if (account->wanted && desk->answer != REPLY_NONE)
        say("%s\n", desk->text);
    else if (desk->answer == REPLY_REFUSAL || desk->answer == REPLY_MISTAKE)
        complain("%s", desk->text);
    return true;
}

/* The next byte; or EOF, also if the run cannot go on. It never reads ahead of the last key. */
static int next_key(struct history *history)
{
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    unsigned char key;

    while (show_flush(history->show) && history_is_sound(history)) {
        const int ready = poll(&input, 1, LOOK_EVERY_MS);
        const ssize_t length = ready > 0 ? read(STDIN_FILENO, &key, 1) : -1;

        if (length >= 0)
            return length ? key : EOF;
        if (ready != 0 && errno != EINTR && errno != EAGAIN)
            error_failed(&history->show->error, "read from standard input failed: %s",
                         strerror(errno));
    }
    return EOF;
}

void desk_on_lines(struct desk *desk)
{
    struct history *history = &desk->history;
    const struct request *request = &history->show->request;
    struct account account = {.wanted = !request->quiet && !request->json, .state_is_stale = true};

    show_say_heading(history->show);
    if (account.wanted) {
        say("A [key] moves its process. u undoes, r redoes, h hints and q leaves.\n\n");
        say_changes(history, &account);
        refresh_state(history, &account);
    }
    for (int key; (key = next_key(history)) != EOF;)
        if (!take_key(desk, &account, key))
            return;
    if (history->show->error.kind == ERROR_NONE)
        refresh_state(history, &account);
}
