/* The shared objects of one run or check: where each one is, what it is, and what it is called.
 *
 * The table is filled before any fork and never changes afterwards, so each process has a copy. */
#ifndef SHM_OBJECTS_H
#define SHM_OBJECTS_H

#include "shm/region.h"

#include <stdint.h>

#define NO_OBJECT (-1)

enum object_kind {
    OBJECT_NONE,
    OBJECT_WORD,
    OBJECT_DISPENSER,
    OBJECT_SEM,
    OBJECT_MUTEX,
    OBJECT_COND,
    OBJECT_RWLOCK,
};

enum {
    MAX_LABELS = 8,
    VALUE_LABEL_SIZE = 32,
    OBJECT_NAME_SIZE = 48,
};

struct object {
    enum object_kind kind;
    size_t offset;
    int initial;          /* of a word or a semaphore */
    int flavour;          /* a mutex's or rwlock's kind; a dispenser's number of tickets */
    size_t rwlock_number; /* of an rwlock: how many come before it in the table */
    char name[OBJECT_NAME_SIZE];
    size_t label_count;
    struct {
        int value;
        char text[VALUE_LABEL_SIZE];
    } labels[MAX_LABELS];
};

/* The arena holds the problem's objects, a gap, and then the solution's struct. */
struct objects {
    struct region arena;
    void *of_problem;
    void *of_solution;
    size_t solution_size;
    struct object *items;
    size_t count, capacity;
    size_t listed; /* the items after so many are left out of lists of variables */
    size_t rwlock_count;
    int32_t *index_at; /* for each int of the arena, 1 + the object that starts there */
    size_t realised;   /* how many of the items exist as POSIX objects */
};

bool objects_open(struct objects *objects, size_t problem_size, size_t solution_size,
                  struct error *error);

/* Between these two, lab_word_init and its kin add to `objects`, and report to `error`. */
void objects_begin_init(struct objects *objects, struct error *error);
void objects_end_init(void);

/* After primitives_create, call primitives_release first. */
void objects_close(struct objects *objects);

/* Whether an object of this size, at this address, lies wholly in one of the two structs. */
bool objects_have_room(const struct objects *objects, const void *address, size_t size);

/* There must be room at the address, and no other object. */
bool objects_add(struct objects *objects, const void *address, struct object object,
                 struct error *error);

int objects_find(const struct objects *objects, const void *address);
void *objects_address(const struct objects *objects, int index);

/* The last object that starts at or before an address in the solution's struct, if any. */
int objects_nearest(const struct objects *objects, const void *address);

bool objects_in_arena(const struct objects *objects, const void *address);

/* "lab_word", "lab_sem", ... */
const char *object_type_name(enum object_kind kind);

/* A word's value as reports show it: its label, or its digits. */
#define value_text(object, value) object_value_text((char[16]){0}, object, value)
const char *object_value_text(char buffer[16], const struct object *object, int value);

#endif
