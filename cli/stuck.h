/* The list of who is waiting for what, in a deadlock or behind a death. */
#ifndef CLI_STUCK_H
#define CLI_STUCK_H

#include "cli/json.h"
#include "procs/waits.h"

void stuck_say(const struct moment *moment);
json_t *stuck_json(const struct moment *moment);

/* A sentence as a paragraph of its own: with a capital letter and a full stop. */
void say_sentence(const char *sentence);

#endif
