/* What a thread would do if it were moved. */
#ifndef PROGRAMS_MACHINE_ACTION_H
#define PROGRAMS_MACHINE_ACTION_H

#include "programs/kernel/step.h"

enum action {
    ACTION_NONE,
    ACTION_CALL,
    ACTION_TIME_OUT, /* or the end of a sleep */
    ACTION_ENTER,    /* it begins to wait, where a signal could tell the difference */
    ACTION_SIGNAL,
    ACTION_CANCEL,
};

enum action next_action(const struct thread *thread);

#endif
