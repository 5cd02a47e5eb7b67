#include "base/memory-limit.h"

#include "base/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum {
    LINE_SIZE = 4096
};

/* What follows `prefix` on the first line of a file that starts with it. */
static bool read_field(const char *path, const char *prefix, char value[LINE_SIZE])
{
    FILE *file = fopen(path, "re");
    char line[LINE_SIZE];
    bool found = false;

    if (!file)
        return false;
    while (!found && fgets(line, sizeof line, file))
        found = strncmp(line, prefix, strlen(prefix)) == 0;
    if (found)
        snprintf(value, LINE_SIZE, "%.*s", (int)strcspn(line + strlen(prefix), "\n"),
                 line + strlen(prefix));
    return fclose(file) == 0 && found;
}

/* Lower `least` to a number in a file, if the file is there and has one. */
static void heed(size_t *least, const char *path, const char *prefix, size_t unit)
{
    char value[LINE_SIZE];
    const unsigned long long number =
        read_field(path, prefix, value) ? strtoull(value, NULL, 10) : 0;

    if (number > 0 && number < *least / unit)
        *least = (size_t)number * unit;
}

size_t memory_limit(void)
{
    static const unsigned resources[] = {RLIMIT_AS, RLIMIT_DATA};
    size_t least = (size_t)1 << 40;
    char group[LINE_SIZE] = "";

    heed(&least, "/proc/meminfo", "MemAvailable:", 1024);
    heed(&least, "/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1);

    /* Any control group above this process's may have a limit. */
    (void)read_field("/proc/self/cgroup", "0::", group);
    for (char *slash = group + strlen(group); slash; slash = strrchr(group, '/')) {
        char path[LINE_SIZE + 32];

        *slash = '\0';
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group);
        heed(&least, path, "", 1);
    }
    for (size_t i = 0; i < COUNT_OF(resources); i++) {
        struct rlimit limit;

        if (getrlimit(resources[i], &limit) == 0 && limit.rlim_cur < least)
            least = limit.rlim_cur;
    }
    return least / 2;
}
