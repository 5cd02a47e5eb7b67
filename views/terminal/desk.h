/* --step: the scheduler's desk. It turns keys into moves and has an answer to each, whether they
 * come from the screen (step-view.c) or from a pipe (step-lines.c). */
#ifndef VIEWS_TERMINAL_DESK_H
#define VIEWS_TERMINAL_DESK_H

#include "views/terminal/history.h"
#include "views/terminal/paint.h"

enum {
    ANSWER_SIZE = 3 * SENTENCE_SIZE
};

enum reply {
    REPLY_NONE,
    REPLY_NOTE,
    REPLY_QUESTION, /* the next key goes on with the move */
    REPLY_REFUSAL,  /* that cannot be done now */
    REPLY_MISTAKE,  /* the key never means anything */
};

struct desk {
    struct history history;

    enum reply answer; /* to the latest key */
    char text[ANSWER_SIZE];
    struct move draft; /* during a question; its worker is NOBODY until that is known */

    /* For the screen. */
    bool picture_toggled;
    bool scrolled; /* since the last move; if not, the list follows whoever made it */
    int first_process, variables_page;
};

/* Returns false to leave: at 'q', or because the run cannot go on. */
bool desk_press(struct desk *desk, int key);

/* Ask the explorer for the nearest violation, and have the way there lie ahead. */
bool desk_hint(struct desk *desk);

/* A worker's key: 0 to 9, and then A to V. */
char worker_key(int worker);

/* The keys that make a move, as in "1", "f0" or "2w0". */
#define move_keys(move) move_spell((char[MOVE_TEXT_SIZE]){0}, move)
const char *move_spell(char buffer[MOVE_TEXT_SIZE], const struct move *move);

/* Whether a worker's own key moves it. */
bool can_move(const struct walk *walk, int worker);

/* What a worker does next, or why it cannot move. */
void describe_next(struct walk *walk, int worker, char text[SENTENCE_SIZE]);

/* "worker 1 reads turn = 0; enters" */
void describe_step(const struct walk *walk, size_t number, char text[SENTENCE_SIZE]);

/* What lies ahead, or that it is all over; or "". `forward` names the key that goes on. */
void describe_outlook(struct history *history, const char *forward, char text[SENTENCE_SIZE]);

/* With a first frame, since the start can take a moment. */
void desk_open_screen(const struct request *request);

/* The two ways to sit at the desk. Each returns when the keys end or the run does. */
void desk_on_screen(struct desk *desk);
void desk_on_lines(struct desk *desk);

enum status show_step(struct show *show);

#endif
