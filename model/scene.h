/* A scene: places, and the things that are in them, at one moment. A problem says who is where, and
 * a page draws that. A thing that has the same shape and id in two scenes is seen to move.
 *
 * It holds no pointer and no padding, so equal scenes have equal bytes. */
#ifndef MODEL_SCENE_H
#define MODEL_SCENE_H

#include "base/arena.h"
#include "model/canvas.h"

enum {
    SCENE_ACROSS = 160, /* the units that places are measured in */
    SCENE_DOWN = 94,
    MOST_PLACES = 8,
    MOST_SEATS = 32, /* of one place */
    MOST_THINGS = 192,
    NO_TASK = -1,
};

/* How a place's seats are arranged. */
enum scene_layout {
    LAYOUT_ROWS,
    LAYOUT_QUEUE, /* the first seat is on the right */
    LAYOUT_TABLE, /* people sit round it, and all else lies on it */
    LAYOUT_RING,
    LAYOUT_LIST, /* one below the other */
    LAYOUT_TREE, /* each below its `parent` */
};

enum thing_shape {
    SHAPE_PERSON,
    SHAPE_CHAIR,
    SHAPE_PLATE,
    SHAPE_FORK,
    SHAPE_SLOT,
    SHAPE_ITEM,
    SHAPE_BOOK,
    SHAPE_VALUE, /* a box that shows the label */
    SHAPE_BAR,
};

struct scene_place {
    char title[48];
    enum scene_layout layout;
    int x, y, width, height;
    int seats;
    enum tone tone;
    int taken; /* by scene_next_seat; those beyond `seats` are only counted */
};

struct thing {
    enum thing_shape shape;
    int id; /* for a person, its task */
    int place, seat;
    int side; /* so many quarters of the way to the next seat, or back */
    enum tone tone;
    int percent;   /* for a bar */
    int parent;    /* in a tree: a task, or NO_TASK */
    int waits_for; /* likewise */
    int is_thread; /* in a tree: its parent created it, and did not fork it */
    char label[24];
    char note[40]; /* below it */
};

struct scene {
    char totals[96]; /* all that only counts up, and so tells nothing of the state */
    struct scene_place places[MOST_PLACES];
    int place_count, thing_count;
    struct thing things[]; /* the later cover the earlier */
};

/* An empty scene, with room for MOST_THINGS. It lasts until the next call. */
struct scene *scene_begin(void);

/* Returns the place's number. It gets at least one seat, and at most MOST_SEATS. */
int scene_add_place(struct scene *scene, struct scene_place place, const char *format, ...)
    PRINTF_LIKE(3);

/* The seats of a place, in turn. */
int scene_next_seat(struct scene *scene, int place);

/* Add a thing, with its label. One that has no seat is left out, but the result can always be
 * written to. */
struct thing *scene_add(struct scene *scene, struct thing thing, const char *format, ...)
    PRINTF_LIKE(3);
void thing_note(struct thing *thing, const char *format, ...) PRINTF_LIKE(2);

size_t scene_size(const struct scene *scene);

/* A copy in an arena or, if that is NULL, from malloc. */
struct scene *scene_copy(struct arena *arena, const struct scene *scene);

#endif
