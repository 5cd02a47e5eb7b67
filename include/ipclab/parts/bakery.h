/* The tickets of Lamport's bakery. A process with no ticket has the number 0. */
#ifndef IPCLAB_PARTS_BAKERY_H
#define IPCLAB_PARTS_BAKERY_H

#include <ipclab/mutex.h>

/* Takes and returns a number above all that I see. Two who draw at once may get the same one. */
static inline int lab_draw(lab_word number[], int me)
{
    int highest = 0;

    for (int other = 0; other < lab_procs(); other++) {
        if (other == me)
            continue;
        const int theirs = lab_load(&number[other]);
        if (theirs > highest)
            highest = theirs;
    }
    lab_store(&number[me], highest + 1);
    return highest + 1;
}

/* Is `other`, with the number `theirs`, served before me? The lower id wins a tie. */
static inline bool lab_is_ahead(int theirs, int other, int mine, int me)
{
    return theirs != 0 && (theirs < mine || (theirs == mine && other < me));
}

#endif
