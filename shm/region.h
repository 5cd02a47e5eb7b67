/* A POSIX shared-memory region, for a process and those that it forks afterwards. */
#ifndef SHM_REGION_H
#define SHM_REGION_H

#include "base/error.h"

struct region {
    void *base; /* page-aligned and zeroed */
    size_t size;
};

/* The region's name is unlinked at once. The mapping outlives it, and so /dev/shm is clean however
 * the processes end. */
bool region_create(struct region *region, size_t size, struct error *error);

/* Does nothing to a region that was never created. */
bool region_contains(struct region region, const void *address);
void region_destroy(struct region *region);

/* A name for shm_open or sem_open that no other run is likely to have. Open it with O_EXCL. */
enum {
    REGION_NAME_SIZE = 64
};
void region_fresh_name(char name[REGION_NAME_SIZE]);

#endif
