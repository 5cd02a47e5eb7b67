#include "base/memory-limit.h"

#include "base/error.h"

#include <stdint.h>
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

/* Whether a list with commas has this word. */
static bool lists(const char *list, const char *word)
{
    for (; *list; list += strspn(list, ",")) {
        const size_t length = strcspn(list, ",");

        if (length == strlen(word) && strncmp(list, word, length) == 0)
            return true;
        list += length;
    }
    return false;
}

/* Its lines are "NUMBER:CONTROLLERS:GROUP". The one hierarchy of version 2 names no controllers. */
static void find_group(const char *groups, bool version_2, char group[LINE_SIZE])
{
    FILE *file = fopen(groups, "re");

    group[0] = '\0';
    if (!file)
        return;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, file);) {
        char *rest = line;

        (void)strsep(&rest, ":");
        const char *const controllers = strsep(&rest, ":");
        if (rest && (version_2 ? !controllers[0] : lists(controllers, "memory")))
            snprintf(group, LINE_SIZE, "%.*s", (int)strcspn(rest, "\n"), rest);
    }
    (void)fclose(file); /* nothing was written */
}

/* The group `root` is mounted on `folder`. The process's own group may have a limit, and so may any
 * above it. */
static void heed_groups(size_t *least, const char *groups, bool version_2, const char *root,
                        const char *folder)
{
    const size_t length = strlen(root);
    char whole[LINE_SIZE] = "", *group = whole;

    find_group(groups, version_2, whole);
    if (strncmp(whole, root, length) == 0 && (whole[length] == '/' || !whole[length]))
        group += length;
    for (char *slash = group + strlen(group); slash; slash = strrchr(group, '/')) {
        char path[LINE_SIZE] = "";

        *slash = '\0';
        append(path, sizeof path, "%s%s/memory.%s", folder, group,
               version_2 ? "max" : "limit_in_bytes");
        heed(least, path, "", 1);
    }
}

size_t cgroup_memory_limit(const char *groups, const char *mounts)
{
    FILE *file = fopen(mounts, "re");
    size_t least = SIZE_MAX;

    if (!file)
        return least;

    /* "ID PARENT DEVICE ROOT FOLDER ... - TYPE SOURCE OPTIONS" */
    for (char line[LINE_SIZE]; fgets(line, sizeof line, file);) {
        const char *const dash = strstr(line, " - ");
        char root[LINE_SIZE], folder[LINE_SIZE], type[LINE_SIZE], options[LINE_SIZE];

        if (!dash || sscanf(line, "%*s %*s %*s %4095s %4095s", root, folder) != 2 ||
            sscanf(dash, " - %4095s %*s %4095s", type, options) != 2)
            continue;

        const bool version_2 = strcmp(type, "cgroup2") == 0;
        if (version_2 || (strcmp(type, "cgroup") == 0 && lists(options, "memory")))
            heed_groups(&least, groups, version_2, root, folder);
    }
    (void)fclose(file); /* nothing was written */
    return least;
}

size_t memory_limit(void)
{
    static const unsigned resources[] = {RLIMIT_AS, RLIMIT_DATA};
    const size_t of_group = cgroup_memory_limit("/proc/self/cgroup", "/proc/self/mountinfo");
    size_t least = (size_t)1 << 40;

    if (of_group < least)
        least = of_group;
    heed(&least, "/proc/meminfo", "MemAvailable:", 1024);

    /* Some containers have these files in a folder that is no mount of control groups. */
    heed_groups(&least, "/proc/self/cgroup", false, "/", "/sys/fs/cgroup/memory");
    heed_groups(&least, "/proc/self/cgroup", true, "/", "/sys/fs/cgroup");
    for (size_t i = 0; i < COUNT_OF(resources); i++) {
        struct rlimit limit;

        if (getrlimit(resources[i], &limit) == 0 && limit.rlim_cur < least)
            least = limit.rlim_cur;
    }
    return least / 2;
}
