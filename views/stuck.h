/* The list of who is waiting for what, in a deadlock or behind a death. */
#ifndef VIEWS_STUCK_H
#define VIEWS_STUCK_H

#include "base/json.h"
#include "model/waits.h"

void stuck_say(const struct moment *moment);
json_t *stuck_json(const struct moment *moment);

#endif
