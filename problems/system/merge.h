/* Merging local states that no sequence of results can tell apart.
 *
 * A stack holds dead values, such as the last ticket that a scan read, and how many depends on the
 * compiler. Each would multiply the global states. So give every local state every value that its
 * object is known to take, and minimise the result like a finite automaton.
 *
 * That is exact for as long as the search meets only those values. When it meets another in a
 * merged state, it must learn the value, merge again and start again. */
#ifndef PROBLEMS_SYSTEM_MERGE_H
#define PROBLEMS_SYSTEM_MERGE_H

#include "problems/system/locals.h"

/* Sets each local state's `representative` and `merged`. The more `merges` have come before for
 * this search, the further it guesses at values to come. After too many, or if a value `grows`,
 * each local state stands for itself. */
bool merge_locals(struct locals *locals, int merges, bool grows, struct error *error);

/* After a merge that has left the tables closed: number the local states so that those are equal
 * which differ only in whose they are. */
bool merge_across_workers(struct locals *locals, uint32_t shapes[], struct error *error);

#endif
