/* What the searches have learned of a program. It only grows, and each addition starts the search
 * anew. search/conflicts.c says why that finds everything. */
#ifndef PROGRAMS_KERNEL_LEARNED_H
#define PROGRAMS_KERNEL_LEARNED_H

#include "programs/kernel/kernel.h"

enum {
    SITE_STOPS = 1 << 0,  /* the access here is a step */
    SITE_LOOPS = 1 << 1,  /* so is each time round the loop that passes here */
    SITE_SPLITS = 1 << 2, /* the call here is not merged with the step before it */
    SITE_POLLS = 1 << 3,  /* time may pass while a thread goes round here */

    /* These are not learned, but read from the code: see machine/busy-loops.h. */
    SITE_IS_DECODED = 1 << 4,
    SITE_IS_PLAIN = 1 << 5,
};

/* What goes to the screen waits in stdio's buffer, as it really does; and a sleep moves the clock.
 */
extern bool screen_is_buffered, sleeps_move_clock;

enum key_fact {
    IS_NO_LOCK,      /* a task has released it without holding it */
    IS_AWAITED_ZERO, /* a semop waits for a semaphore of this set to be 0 */
    IS_OUTER_LOCK,   /* see search/inner-locks.c */
    IS_INNER_LOCK,
};

extern uint8_t *site_flags;
extern uint64_t learned_count; /* how much has been learned */

/* Forget everything. */
bool learned_open(struct error *error);

void learn_site(code_site site, unsigned flag);
void learn_stop(struct schedule_stop stop);
void learn_key(use_key key, enum key_fact fact);
void note_key(use_key key, enum key_fact fact); /* the same, where the search may go on */
bool key_is(use_key key, enum key_fact fact);

/* Give a schedule all that decides what a step is: those two facts, and the first two flags. */
void learned_save_stops(struct schedule *schedule);

/* The other way. No more of that is learned until learned_resume. */
void learned_fix_stops(const struct schedule *schedule);
void learned_resume(void);

#endif
