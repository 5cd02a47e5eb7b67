/* A block of code is plain if it calls nothing, and comes to the next block of the same function.
 * An access to memory that others could see calls a hook, so it uses only its stack and constants.
 */
#ifndef PROGRAMS_CODE_PLAIN_BLOCKS_H
#define PROGRAMS_CODE_PLAIN_BLOCKS_H

#include "programs/space.h"

/* Given the site of a block, tell `found` of each block in that function. It tells of none if the
 * function is not understood. */
void plain_blocks_find(code_site block, void (*found)(code_site block, bool is_plain));

#endif
