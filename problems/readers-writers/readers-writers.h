/* What the files of the readers-writers problem share. */
#ifndef PROBLEMS_READERS_WRITERS_READERS_WRITERS_H
#define PROBLEMS_READERS_WRITERS_READERS_WRITERS_H

#include "problems/problem.h"

#include <ipclab/readers-writers.h>

enum rw_size {
    RW_READERS,
    RW_WRITERS,
    RW_ROUNDS,
};

enum rw_event {
    READER_REQUEST,
    READER_ENTER,
    READER_LEAVE,
    WRITER_REQUEST,
    WRITER_ENTER,
    WRITER_LEAVE,
};

enum rw_property {
    RW_WRITER_EXCLUSION,
    RW_NO_DEADLOCK,
    RW_UNLOCK_BY_OWNER,
    RW_READERS_CAN_OVERLAP,
    RW_NO_READER_STARVATION,
    RW_NO_WRITER_STARVATION,
    RW_PROGRESS,
};

/* Who is inside: a bit for each index within its class. */
struct rw_judge {
    uint64_t reading, writing;
};

void rw_judge(const struct workload *workload, void *state, struct event *event,
              struct ruling *ruling);
void rw_rename(const struct workload *workload, const void *state, const uint8_t to[],
               void *renamed);
uint64_t rw_sort_key(const struct workload *workload, const void *state, int worker);

void rw_draw_line(const struct tally *tally, struct canvas *canvas);
void rw_draw_scene(const struct tally *tally, struct canvas *canvas);
void rw_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene);

#endif
