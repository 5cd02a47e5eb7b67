#include "shm/region.h"

#include "base/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void region_fresh_name(char name[REGION_NAME_SIZE])
{
    static unsigned serial;

    /* The pid alone would not do: containers that share /dev/shm do not share pids. */
    snprintf(name, REGION_NAME_SIZE, "/ipclab-%ld-%" PRIx64 "-%u", (long)getpid(),
             (uint64_t)clock_now(), serial++);
}

static bool map(struct region *region, int fd, size_t size, struct error *error)
{
    int refusal;

    /* After ftruncate alone, a full /dev/shm would show only as SIGBUS at the first access. */
    while ((refusal = posix_fallocate(fd, 0, (off_t)size)) == EINTR)
        continue;
    if (refusal)
        return error_failed(error, "posix_fallocate failed for %zu bytes in /dev/shm: %s", size,
                            strerror(refusal));

    void *base = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (base == MAP_FAILED)
        return error_call(error, "mmap", errno);
    *region = (struct region){base, size};
    return true;
}

bool region_create(struct region *region, size_t size, struct error *error)
{
    char name[REGION_NAME_SIZE];

    *region = (struct region){0};
    region_fresh_name(name);

    const int fd = shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600);
    if (fd < 0)
        return error_call(error, "shm_open", errno);

    bool ok = shm_unlink(name) == 0 ? map(region, fd, size ? size : 1, error)
                                    : error_call(error, "shm_unlink", errno);
    if (close(fd) != 0 && ok) {
        ok = error_call(error, "close", errno);
        region_destroy(region);
    }
    return ok;
}

bool region_contains(struct region region, const void *address)
{
    return (uintptr_t)address - (uintptr_t)region.base < region.size;
}

void region_destroy(struct region *region)
{
    if (region->base)
        (void)munmap(region->base, region->size); /* fails only for a range that was never mapped */
    *region = (struct region){0};
}
