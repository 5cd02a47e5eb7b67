/* How much memory a search may take. */
#ifndef BASE_MEMORY_LIMIT_H
#define BASE_MEMORY_LIMIT_H

#include <stddef.h>

/* Half of what the machine, its control group and the process's limits leave free. */
size_t memory_limit(void);

#endif
