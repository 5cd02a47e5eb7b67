/* Steps that come again and again, as in a spin loop, and so need not all be shown. */
#ifndef VIEWS_REPEATS_H
#define VIEWS_REPEATS_H

#include "model/story.h"

/* Steps to leave out. They repeat the `period` steps just before them. */
struct repeat {
    size_t start, period, times;
    bool exact; /* with the same values too */
};

/* The first repeat of steps from `from` on. If there is none, its `start` is the number of steps.
 * It never hides the start of the story's loop, or a step that breaks a property. */
struct repeat repeat_find(const struct story *story, size_t from);

#endif
