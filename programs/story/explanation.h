/* A story's closing words, while they are being written. */
#ifndef PROGRAMS_STORY_EXPLANATION_H
#define PROGRAMS_STORY_EXPLANATION_H

#include "programs/story/teller.h"

enum {
    TEXT_SIZE = 2000
};

struct explanation {
    struct teller *teller;
    char sentence[TEXT_SIZE], advice[TEXT_SIZE];
    bool has_part[MOST_TASKS];
};

#define ADVISE(explanation, ...)                                                                   \
    (append((explanation)->advice, TEXT_SIZE, "%s", (explanation)->advice[0] ? " " : ""),          \
     append((explanation)->advice, TEXT_SIZE, __VA_ARGS__))

#endif
