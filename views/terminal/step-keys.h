/* The keys of --step. They become moves, and each gets a reply, whether it comes from the screen
 * (step-view.c) or from a pipe (step-lines.c). */
#ifndef VIEWS_TERMINAL_STEP_KEYS_H
#define VIEWS_TERMINAL_STEP_KEYS_H

#include "model/control.h"
#include "views/terminal/panels.h"

enum reply {
    REPLY_NONE,
    REPLY_NOTE,
    REPLY_QUESTION, /* the next key goes on with the move */
    REPLY_REFUSAL,  /* that cannot be done now */
    REPLY_MISTAKE,  /* the key never means anything */
};

struct step_keys {
    struct step_control *control;
    enum reply reply; /* to the latest key */
    char text[LINE_SIZE];
    struct move draft; /* during a question; its worker is NOBODY until that is known */
};

/* Returns false to leave: at 'q', or because the run cannot go on. */
bool step_press(struct step_keys *keys, int key);

#endif
