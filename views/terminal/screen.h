/* The whole terminal, borrowed through ncurses and given back on every way out: screen_close, exit,
 * a complaint, Ctrl-Z, or a signal that kills. */
#ifndef VIEWS_TERMINAL_SCREEN_H
#define VIEWS_TERMINAL_SCREEN_H

#include <stdbool.h>
#include <stdint.h>

/* A key is a character, or one of these. */
enum {
    PRESS_NONE = -1,
    PRESS_LEFT = 256,
    PRESS_RIGHT,
    PRESS_UP,
    PRESS_DOWN,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_HOME,
    PRESS_END,
    PRESS_OTHER,
};

/* Why standard output cannot be drawn on, or NULL if it can. */
const char *screen_obstacle(void);

/* Call interrupt_catch first. A process that is forked while the screen is open has /dev/null for
 * its standard streams. */
void screen_open(void);
void screen_close(void);

/* Begin a frame on a blank screen of the terminal's present size, and show it when painted. */
void screen_begin(int *width, int *height);
void screen_show(void);

/* The next key, waiting at most `patience` nanoseconds. A terminal that has gone gives 'q'. */
int screen_key(int64_t patience);

#endif
