/* Saving and loading the contents of `space`, as numbers. Equal contents have equal numbers.
 *
 * Memory is cut into chunks, and each different chunk is kept once. A version of the memory is a
 * list of leaves, and a leaf is a list of chunks. So a step costs only the chunks that it wrote. */
#ifndef PROGRAMS_KERNEL_MEMORY_H
#define PROGRAMS_KERNEL_MEMORY_H

#include "programs/space.h"

typedef uint32_t memory_version; /* 0 is all zeros */

bool memory_open(struct error *error);

/* Say that some bytes have been written, or are about to be. */
void memory_touch(const void *address, size_t size);

/* A stack now ends at `bottom`, and used to end at `old_bottom`. What lies below is forgotten. */
void memory_keep_stack(unsigned char *bottom, const unsigned char *old_bottom,
                       const unsigned char *top);

/* The memory that each process has for itself. Saving dies if the lab has no memory left. */
memory_version memory_save(void);
void memory_load(memory_version version);

/* The kernel's tables, shared memory, files and pipes, with such a version for each process. */
memory_version memory_save_whole(const memory_version privates[], size_t count);
void memory_load_whole(memory_version version, memory_version privates[]);

/* Forget every version, and make all of the memory zeros. */
void memory_reset(void);

/* The bytes that the versions take, and the chunks that were ever compared or copied. */
size_t memory_used(void);
uint64_t memory_work(void);

#endif
