/* A report that no problem, search or process has had a part in: two goats on a narrow bridge. */
#ifndef TESTS_VIEWS_HAND_MADE_H
#define TESTS_VIEWS_HAND_MADE_H

#include "model/report.h"

enum {
    HAND_MADE_TASKS = 40, /* more than a schedule can have; the first and the last take part */
    HAND_MADE_STEPS = 2,
};

/* Each goat steps onto the bridge, and then neither can go on. Free it. */
struct story *hand_made_story(size_t tasks);

/* Fill in an empty report, as a check that found that story or as a run that followed it. */
void hand_made_check(struct report *report);
void hand_made_run(struct report *report, size_t tasks);

extern const struct picture hand_made_picture;

#endif
