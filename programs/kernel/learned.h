/* What the searches have learned of a program. It only grows, and each addition starts the search
 * anew. search/conflicts.c says why that finds everything. */
#ifndef PROGRAMS_KERNEL_LEARNED_H
#define PROGRAMS_KERNEL_LEARNED_H

#include "programs/kernel/kernel.h"

enum {
    SITE_STOPS = 1 << 0,  /* the access or the loop here is a step; a schedule lists these */
    SITE_SPLITS = 1 << 1, /* the call here is not merged with the step before it */
    SITE_POLLS = 1 << 2,  /* time may pass while a thread goes round here */

    /* These are not learned, but read from the code: see machine/busy-loops.h. */
    SITE_IS_DECODED = 1 << 3,
    SITE_IS_PLAIN = 1 << 4,
};

/* Two facts have SITE_STOPS at a place where no code is, so that they travel in a schedule too. */
enum {
    SITE_OF_BUFFERING = 1, /* what goes to the screen waits in stdio's buffer, as it really does */
    SITE_OF_CLOCK = 2,     /* a sleep moves the clock */
};

enum key_fact {
    IS_NO_LOCK,      /* a task has released it without holding it */
    IS_AWAITED_ZERO, /* a semop waits for a semaphore of this set to be 0 */
};

extern uint8_t *site_flags;
extern uint64_t learned_count; /* how much has been learned */

/* Forget everything. */
bool learned_open(struct error *error);

void learn_site(code_site site, unsigned flag);
void learn_key(use_key key, enum key_fact fact);
bool key_is(use_key key, enum key_fact fact);

/* Give a schedule the sites that have SITE_STOPS. */
void learned_save_stops(struct schedule *schedule);

/* The other way. No more sites get that flag until learned_resume. */
void learned_fix_stops(const struct schedule *schedule);
void learned_resume(void);

#endif
