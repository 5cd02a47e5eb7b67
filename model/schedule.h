/* A schedule: every choice that decides an interleaving, as moves and as text.
 *
 * The text is "v1:" and then moves between commas. Workers are numbered from 0, role by role.
 *
 *     2      worker 2 takes its next step        2x5    five such steps in a row
 *     2w0    ... and wakes worker 0              f2     worker 2's oldest delayed store is flushed
 *     2y 2n  ... and keeps spinning, or not      s2     worker 2 wakes spuriously
 *     loop   what follows repeats for ever
 *
 * With any-waiter queues, 2w0 also says that a post or an unlock hands over to worker 0.
 *
 * The schedule of a whole program numbers its threads in the order of their making, and adds these:
 *
 *     2v5    the step comes out as 5: the thread that it wakes, or what rand returns
 *     2t     the time of thread 2 is up          2a     the alarm of process 2 rings
 *
 * Before its moves it lists what makes a step, apart from calls:
 *
 *     @13.9      an access at line 13, column 9      @2:13.9    the same in file 2
 *     @13.9loop  the loop that passes there          @buffered  stdio's calls for the screen
 *     @clock     no step: sleeps move the clock */
#ifndef MODEL_SCHEDULE_H
#define MODEL_SCHEDULE_H

#include "base/error.h"

#include <stdint.h>

enum {
    MAX_SCHEDULED_WORKERS = 32,
    MAX_SCHEDULED_THREADS = 256,
    MAX_SCHEDULE_LENGTH = 100000,
};

typedef uint32_t worker_set;
#define WORKER_BIT(worker) ((worker_set)1 << (worker))

enum move_kind {
    MOVE_STEP,
    MOVE_FLUSH,
    MOVE_SPURIOUS,
};

/* Set only where the step could have gone more than one way. */
enum choice {
    CHOICE_NONE,
    CHOICE_WAKE,
    CHOICE_YES,
    CHOICE_NO,
    CHOICE_VALUE,
    CHOICE_TIMEOUT,
    CHOICE_ALARM,
};

struct move {
    enum move_kind kind;
    int worker;
    enum choice choice;
    worker_set wakes; /* for CHOICE_WAKE */
    int value;        /* for CHOICE_VALUE */
};

enum stop_kind {
    STOP_AT_ACCESS,
    STOP_IN_LOOP,
    STOP_BUFFERED,
    STOP_CLOCK,
};

struct schedule_stop {
    enum stop_kind kind;
    int file, line, column;
};

struct schedule {
    struct move *moves;
    size_t count, capacity;
    bool loops;
    size_t loop_start; /* it may equal `count`: nobody moves again */

    struct schedule_stop *stops; /* of a whole program */
    size_t stop_count, stop_capacity;
};

bool moves_equal(const struct move *a, const struct move *b);

enum {
    MOVE_TEXT_SIZE = 8 + 3 * MAX_SCHEDULED_WORKERS
};
#define move_text(move) move_format((char[MOVE_TEXT_SIZE]){0}, move)
const char *move_format(char buffer[MOVE_TEXT_SIZE], const struct move *move);

bool schedule_add(struct schedule *schedule, struct move move, struct error *error);
bool schedule_add_stop(struct schedule *schedule, struct schedule_stop stop, struct error *error);
void schedule_free(struct schedule *schedule);

/* Whatever it returns, free the schedule. */
bool schedule_parse(struct schedule *schedule, const char *text, struct error *error);
bool schedule_parse_program(struct schedule *schedule, const char *text, struct error *error);

/* Free the result. */
char *schedule_format(const struct schedule *schedule, struct error *error);

#endif
