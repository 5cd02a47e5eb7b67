/* How a view follows a run that is still going on. It draws a report, which is kept up to date, and
 * asks for the next step or frame through these callbacks. */
#ifndef MODEL_CONTROL_H
#define MODEL_CONTROL_H

#include "model/model.h"
#include "model/report.h"

/* A run that moves only when it is told to, with at most MAX_SCHEDULED_WORKERS tasks. A callback
 * that returns false cannot go on. */
struct step_control {
    const struct report *report;
    struct picture picture;
    struct error *error; /* for a view that cannot go on */

    /* The moves made, and after them those that lie ahead: undone, given, or hinted at. If it
     * loops, the position after its last move is followed by one more, where the loop goes on for
     * ever. */
    struct schedule line;
    size_t position;
    bool finished;
    bool can_flush, can_wake; /* whether there are ever moves of those kinds */

    void *context;
    size_t (*moves)(void *context, int task, struct move moves[MAX_MOVES]);
    /* Make one of those. Unless it is the next on the line, it replaces all that lay ahead. */
    bool (*move)(void *context, struct move move);
    bool (*go)(void *context, size_t position);
    /* Say where the nearest violation is, and have the way there lie ahead. */
    bool (*hint)(void *context, char *text, size_t size);
    /* Whether the processes are all still there. */
    bool (*is_sound)(void *context);
};

enum pause {
    PAUSE_NONE,
    PAUSE_NOW,
    PAUSE_AT_EVENT, /* the next one */
};

/* A run that moves by itself. */
struct live_control {
    const struct report *report;
    struct picture picture;
    double pace;
    const char *ending; /* in a word or three; NULL while it runs */
    bool finished, failed;

    void *context;
    /* Wait at most so many nanoseconds for events. Returns false once the run has ended. */
    bool (*poll)(void *context, int64_t patience);
    /* Bring the report and the members above up to date. Returns false if the run cannot go on. */
    bool (*update)(void *context);
    void (*set_pace)(void *context, double pace);
    void (*set_pause)(void *context, enum pause pause);
};

/* The key that moves a task: 0 to 9, and then A to V. */
char task_key(int task);

/* The keys that make a move, as in "1", "f0" or "2w0". */
#define move_keys(move) move_spell((char[MOVE_TEXT_SIZE]){0}, move)
const char *move_spell(char buffer[MOVE_TEXT_SIZE], const struct move *move);

#endif
