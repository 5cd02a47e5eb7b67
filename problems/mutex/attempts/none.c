/* No lock at all: the race that every other solution sets out to prevent.
 *
 * Nothing in `enter` waits, so two processes can be inside together, and an update is lost. */
#include <ipclab/mutex.h>

static void init(void *shared)
{
    (void)shared;
}

static void enter(void *shared, int me)
{
    (void)shared;
    (void)me;
}

static void leave(void *shared, int me)
{
    (void)shared;
    (void)me;
}

LAB_MUTEX_SOLUTION = {
    .name = "none",
    .summary = "no lock at all",
    .breaks = {"mutual-exclusion"},
    .init = init,
    .enter = enter,
    .leave = leave,
};
