/* What a move makes of a state, for space.c alone. These fail as space_open says a search does. */
#ifndef PROBLEMS_SYSTEM_SPACE_MOVES_H
#define PROBLEMS_SYSTEM_SPACE_MOVES_H

#include "problems/system/space.h"

/* Take a worker to its first operation. No worker is renumbered, whatever the reduction. */
bool space_start_worker(struct space *space, struct state *state, int worker,
                        struct move_result *result, struct error *error);

bool space_make_move(struct space *space, struct state *state, const struct move *move,
                     struct move_result *result, struct error *error);

/* How many steps a move is made of, with or without the eager ones; or 0 on failure. */
int space_count_steps(struct space *space, const struct state *state, const struct move *move,
                      bool with_eager, struct error *error);

#endif
