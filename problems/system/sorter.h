/* Symmetry: renumbering the workers that are alike, so that states which differ only in who is who
 * become one state.
 *
 * They are sorted by what the judge knows of them, then by what the model knows, and then by their
 * local states. Any renumbering gives a state that behaves the same, so a tie that is broken badly
 * only costs time.
 *
 * A renumbered schedule is a schedule too: the workers' tables are alike, the model treats all
 * workers the same (space-moves.c gives up symmetry in the one case where it does not), and the
 * problem says that its judge does.
 * - Safety, the -can- properties and the most workers inside do not ask who is who, so are kept.
 * - Deadlock and progress ask about every worker. They are kept because each edge has its renaming,
 *   and explore/symmetry.h follows each worker through those.
 * - Starvation and bypass ask about one worker. They are judged only for workers that are not
 *   renumbered, and reduce.c sees to it that one of each kind has such a search. */
#ifndef PROBLEMS_SYSTEM_SORTER_H
#define PROBLEMS_SYSTEM_SORTER_H

#include "problems/system/alike.h"

struct state {
    uint32_t memory;
    uint32_t judge;
    uint32_t locals[MAX_SCHEDULED_WORKERS]; /* only as many are stored as there are workers */
};

struct sorter {
    const struct workload *workload;
    const struct model *model;
    const struct alike *alike;
    struct intern *memories, *judges;

    worker_set sorted;                   /* the workers that may be renumbered */
    worker_set movable;                  /* those of them that have a `previous` */
    int previous[MAX_SCHEDULED_WORKERS]; /* the last one before each that is like it */
    struct intern renamings;             /* number 0 changes nothing */
    uint8_t *ranks;                      /* for each memory: see model_rank_workers */
    worker_set *ties;                    /* for each judge's state: who can swap with `previous` */
    uint32_t ranked, tied;               /* how many of each have been worked out */
    size_t rank_capacity, tie_capacity;
    void *scratch; /* for a memory or a judge's state */
};

/* Fill in the fields down to `sorted` first. Whatever it returns, end with sorter_close. */
bool sorter_open(struct sorter *sorter, struct error *error);
void sorter_close(struct sorter *sorter);

/* Renumber the workers in a judge's state. Returns the renaming, or NO_ID if memory ran out. */
uint32_t sort_judge(struct sorter *sorter, void *judge, struct error *error);

/* Renumber the rest of a state, whose judge's state has had *renaming. That becomes the renaming of
 * the whole. */
bool sort_state(struct sorter *sorter, struct state *state, uint32_t *renaming,
                struct error *error);

/* Call this when there may be new memories or judge's states, before asking for twins. */
bool sorter_catch_up(struct sorter *sorter, struct error *error);

/* The workers that are TASK_TWIN. */
worker_set sorter_twins(const struct sorter *sorter, const struct state *state);

size_t sorter_memory(const struct sorter *sorter);

#endif
