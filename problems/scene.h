/* Scenes for pages: the parts that problems share. */
#ifndef PROBLEMS_SCENE_H
#define PROBLEMS_SCENE_H

#include "model/walk.h"
#include "problems/problem.h"

/* The problem's scene. `walk` is NULL in a free run, which knows less. The result lasts until the
 * next call. */
struct scene *describe_scene(const struct problem *problem, const struct tally *tally,
                             struct walk *walk);

/* Say what each blocked person waits for, and for whom. */
void scene_add_waits(struct scene *scene, const struct moment *moment);

/* A worker as a person, labelled with its role's initial and its index: "c3". */
struct thing *scene_add_worker(struct scene *scene, const struct tally *tally, int worker,
                               int place, int seat, enum tone tone);

/* A room for those inside, the queue for it in order of asking, and a place for the rest. The room
 * has `spare` seats before theirs, and its number is returned. */
int scene_add_lock(struct scene *scene, const struct tally *tally, const char *title,
                   enum tone tone, int spare);

/* A box with the name and the value of a shared object, in the next seat of a place. */
void scene_add_value(struct scene *scene, const struct tally *tally, const int32_t values[],
                     int object, int place);

#endif
