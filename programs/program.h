/* A whole program, and how it is to be checked or run. */
#ifndef PROGRAMS_PROGRAM_H
#define PROGRAMS_PROGRAM_H

#include "base/clock.h"
#include "model/model.h"
#include "model/report.h"

enum {
    MAX_WORDS = 128 /* in each list */
};

/* It ends with NULL. */
struct words {
    const char *items[MAX_WORDS + 1];
    size_t count;
};

/* All zeros, and a file, is the default. docs/programs.md says what each means. */
struct program {
    struct words files, flags, arguments;
    struct words with, exec;
    const char *atomic, *idle, *input, *expect, *judge, *require;
    enum queues queues;
    bool trusts_sleep, spurious, prints_to_file, lists_outputs;
    bool is_unreduced;
    double timeout; /* in seconds; 0 for the default */
    long long max_states;
    size_t max_memory; /* for the search; 0 for the usual limit */

    bool is_stepped; /* by hand, so a run's story has every step */
    bool for_page;   /* stories get snapshots */

    /* Optional: as in struct search_limits. */
    bool (*progress)(void *context, const char *doing, uint64_t states);
};

static inline int64_t program_time(const struct program *program)
{
    return (int64_t)((program->timeout > 0 ? program->timeout : 10) * (double)SECOND);
}

/* False if the list is full. */
bool words_add(struct words *words, const char *word, struct error *error);

/* The words of a --with: "other.c 3", or "other.c helper.c 3". A backslash before a space, or
 * before another backslash, makes that part of a word. */
bool program_split_with(const char *text, struct words *files, struct words *arguments,
                        struct error *error);

/* The part of program_load that fills in the report. It needs no file. */
bool program_begin_report(const struct program *program, struct report *report,
                          struct error *error);

/* Compile it, and make it the program that the model runs. A process can do this only a few times,
 * as what is loaded stays. It fills in the report's heading, and its properties but no answer. */
bool program_load(const struct program *program, struct report *report, struct error *error);

/* The arguments that name it and its options, with `extra` among those unless that is NULL. */
json_t *program_arguments(const struct program *program, const char *extra);

#endif
