/* The process that starts a program's real processes, and clears up after them. It waits for the
 * lab to close a pipe, so it does its work even if the lab is killed. */
#ifndef PROGRAMS_REAL_KEEPER_H
#define PROGRAMS_REAL_KEEPER_H

#include "programs/real/channel.h"

struct keeper {
    pid_t pid;
    int pipe;
    int folder; /* the temporary one */
};

/* It also makes the channel. If it succeeds, end with keeper_stop. */
bool keeper_start(struct keeper *keeper, struct error *error);

/* When this returns, no process, System V object or file of the program is left. */
void keeper_stop(struct keeper *keeper);

#endif
