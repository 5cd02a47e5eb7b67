/* All that a random program can do, found by trying every interleaving of its operations. It
 * shares no code with programs/, and reduces nothing. */
#ifndef TESTS_PROGRAMS_ENUMERATION_H
#define TESTS_PROGRAMS_ENUMERATION_H

#include "tests/programs/random-program.h"

#include <jansson.h>

struct outcomes {
    json_t *outputs; /* an object whose keys are the texts */
    bool deadlocks, races, crashes, ends_untidily;
    bool interrupts; /* a task may be ended or signalled by another */
};

struct outcomes enumerate(const struct random_program *given);

#endif
