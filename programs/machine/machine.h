/* The model of a whole program as a machine: the moves of the state that is loaded, and a step.
 *
 * A thread stands at a call. Its step makes that call, and runs its code up to the next call that
 * other tasks could notice. */
#ifndef PROGRAMS_MACHINE_MACHINE_H
#define PROGRAMS_MACHINE_MACHINE_H

#include "programs/kernel/step.h"

enum {
    MAX_PROGRAM_MOVES = 4096
};

/* Once `world` is filled in. */
bool machine_open(struct error *error);

/* Forget every state, and load the first. */
void machine_start(void);

/* The same, to follow a schedule: its sites are the steps, and nothing more is learned. */
void machine_start_schedule(const struct schedule *schedule);

/* Those of one thread come together. With trusted sleeps, time passes only when nobody can move,
 * unless `time_may_pass`. */
size_t machine_moves(struct move moves[MAX_PROGRAM_MOVES], bool time_may_pass);

/* Whether a move is among those; but rand may give any number. */
bool machine_allows(struct move move, bool time_may_pass);

/* It fills in `step`. */
void machine_step(struct move move);

/* Whether a thread's only move is one that may be merged with its step before; and that move. */
bool machine_can_merge(const struct thread *thread, struct move *move);

/* How long a move lets time run on; 0 unless sleeps are trusted. */
int64_t move_delay(struct move move);

/* A measure of all the work that was ever done, which does not depend on the machine. Its unit is
 * about a nanosecond on a laptop. */
uint64_t machine_work(void);
extern uint64_t machine_steps;

#endif
