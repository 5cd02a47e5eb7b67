/* fork gives the child a copy of its parent's address space: the same addresses, but from then on
 * its own contents. An address is virtual, and means something only within one process. The kernel
 * copies a page when either side first writes to it.
 *
 * A MAP_SHARED mapping is the exception. Both processes keep the same physical page, so each sees
 * what the other writes. */
#define LESSON lesson_address_space
#include "lesson.h"

static int global;

static void show(const char *who, const int *shared)
{
    printf("%-14s global at %p holds %d, region at %p holds %d\n", who, (void *)&global, global,
           (const void *)shared, *shared);
}

int main(void)
{
    int *shared = shared_region(sizeof *shared);
    int written[2], seen[2];

    CHECK(pipe(written));
    CHECK(pipe(seen));
    global = *shared = 1;
    show("before fork:", shared);

    const pid_t child = CHECK(fork());
    if (child == 0) {
        global = *shared = 2;
        printf("the child writes 2 to both\n");
        pass_baton(written);
        await_baton(seen);
        show("in the child:", shared);
        leave();
    }
    await_baton(written);
    show("in the parent:", shared);
    pass_baton(seen);
    reap(child);
    return 0;
}
