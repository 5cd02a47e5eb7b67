/* How much memory a search may take. */
#ifndef BASE_MEMORY_LIMIT_H
#define BASE_MEMORY_LIMIT_H

#include <stddef.h>

/* Half of what the machine, its control group and the process's limits leave free. */
size_t memory_limit(void);

/* The lowest limit on the process's control groups, of version 1 or 2, or SIZE_MAX. The arguments
 * are the paths of /proc/self/cgroup and /proc/self/mountinfo. */
size_t cgroup_memory_limit(const char *groups, const char *mounts);

#endif
