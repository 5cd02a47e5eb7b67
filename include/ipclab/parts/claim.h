/* Knuth's claiming loop, which de Bruijn, and Eisenberg and McGuire, kept.
 *
 * The processes stand in a ring, and rank by their distance from `turn`. The flags alone give
 * mutual exclusion; how a lock moves the turn decides how long a process can wait. */
#ifndef IPCLAB_PARTS_CLAIM_H
#define IPCLAB_PARTS_CLAIM_H

#include <ipclab/parts/scan.h>

enum {
    LAB_PASSIVE,
    LAB_REQUESTING,
    LAB_CLAIMING,
};

struct lab_ring {
    lab_word flag[LAB_MAX_PROCS];
    lab_word turn;
};

static inline void lab_ring_init(void *shared)
{
    struct lab_ring *ring = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&ring->flag[i], LAB_PASSIVE, "flag[%d]", i);
        lab_word_label(&ring->flag[i], LAB_PASSIVE, "passive");
        lab_word_label(&ring->flag[i], LAB_REQUESTING, "requesting");
        lab_word_label(&ring->flag[i], LAB_CLAIMING, "claiming");
    }
    lab_word_init(&ring->turn, 0, "turn");
}

/* Returns once I am the only one claiming. */
static inline void lab_claim(struct lab_ring *ring, int me)
{
    for (;;) {
        lab_store(&ring->flag[me], LAB_REQUESTING);

        /* Walk from the turn round to me, and start again on meeting anyone who is not passive. */
        int ahead = lab_load(&ring->turn);
        while (ahead != me) {
            if (lab_load(&ring->flag[ahead]) != LAB_PASSIVE) {
                lab_pause();
                ahead = lab_load(&ring->turn);
            } else {
                ahead = (ahead + 1) % lab_procs();
            }
        }

        /* Someone may have woken up behind the walk, and have come this far too. */
        lab_store(&ring->flag[me], LAB_CLAIMING);
        if (!lab_someone_has(ring->flag, LAB_CLAIMING, me))
            return;
        lab_pause();
    }
}

#endif
