/* A process's memory is a list of mappings, which /proc/self/maps shows. Code comes from the
 * program's file, and can be executed (x) but not written (w). Initialised variables come from the
 * file too; zeroed ones need no room in it. malloc takes small blocks from the heap, and local
 * variables live on the stack.
 *
 * Only the region is shared (s). The rest are private (p), so a child gets copies. The addresses
 * change from run to run because the kernel places the mappings at random. */
#define LESSON lesson_memory_layout
#include "lesson.h"

#include <inttypes.h>

static const char constant[] = "never changes";
static int initialised = 42;
static int zeroed;

/* A line of the file reads "start-end permissions offset device inode name". */
static void locate(const char *part, const char *example, uintptr_t address)
{
    FILE *maps = fopen("/proc/self/maps", "r");
    char line[4352];

    require(maps != NULL, "fopen");
    while (fgets(line, sizeof line, maps)) {
        char permissions[5] = "", name[256] = "(anonymous)";
        char *rest;
        const uintptr_t start = strtoul(line, &rest, 16);
        const uintptr_t end = strtoul(rest + 1, &rest, 16);

        if (address < start || address >= end)
            continue;
        require(sscanf(rest, "%4s %*s %*s %*s%*[ ]%255[^\n]", permissions, name) >= 1, "sscanf");
        printf("%s: %s is at %#" PRIxPTR ", in\n", part, example, address);
        printf("    %" PRIxPTR "-%" PRIxPTR " %s %s\n", start, end, permissions, name);
    }
    CHECK(fclose(maps));
}

int main(void)
{
    int local = 0;
    int *block = malloc(sizeof *block);

    require(block != NULL, "malloc");
    locate("text", "a function", (uintptr_t)locate);
    locate("rodata", "a constant", (uintptr_t)constant);
    locate("data", "an initialised global", (uintptr_t)&initialised);
    locate("bss", "a zeroed global", (uintptr_t)&zeroed);
    locate("heap", "a block from malloc", (uintptr_t)block);
    locate("region", "memory from shm_open", (uintptr_t)shared_region(sizeof(int)));
    locate("stack", "a local variable", (uintptr_t)&local);
    free(block);
    return 0;
}
