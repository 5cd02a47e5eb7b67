#include "programs/space.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* Far from the lab's own memory, so that no index of type int reaches that. It is only a wish. */
#define FAR_AWAY 0x200000000000L

unsigned char *space;

/* The kernel counts these addresses as data, though hardly any are used. So a soft limit on data,
 * such as grade sets, grows by as much. If it cannot, mmap says so. */
static void make_room(size_t size)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_max - limit.rlim_cur > size) {
        limit.rlim_cur += size;
        (void)setrlimit(RLIMIT_DATA, &limit);
    }
}

static void *map(void *wish, size_t size, struct error *error)
{
    make_room(size);

    void *const base = mmap(wish, size, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

    if (base == MAP_FAILED) {
        error_failed(error,
                     "cannot reserve %zu MB of addresses for the program: %s; hardly any of them "
                     "are used, so raise 'ulimit -v'",
                     size / MEGABYTE, strerror(errno));
        return NULL;
    }
    (void)madvise(base, size, MADV_NOHUGEPAGE); /* only advice: few bytes of a page are used */
    return base;
}

void *space_table(size_t size, struct error *error)
{
    return map(NULL, size, error);
}

bool space_reserve(struct error *error)
{
    if (space)
        return true;
    if (!(space = map(as_pointer(FAR_AWAY), SPACE_SIZE + SECOND_ADDRESS, error)))
        return false;
    for (size_t stack = 0; stack < MAX_THREADS; stack++) /* a guard page below each */
        if (mprotect(stack_top(stack) - STACK_SIZE, (size_t)getpagesize(), PROT_NONE) != 0)
            return error_call(error, "mprotect", errno);
    return true;
}

bool space_add_second_address(size_t resource)
{
    static bool has_one[MAX_RESOURCES];
    unsigned char *const first = space + SHARED_START + resource * RESOURCE_SIZE,
                         *const second = first + SECOND_ADDRESS;

    /* mremap with an old size of 0 makes a second mapping of shared memory. */
    return has_one[resource] ||
           (has_one[resource] = mmap(second, RESOURCE_SIZE, PROT_READ | PROT_WRITE,
                                     MAP_SHARED | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == second &&
                                mremap(memcpy(second, first, RESOURCE_SIZE), 0, RESOURCE_SIZE,
                                       MREMAP_MAYMOVE | MREMAP_FIXED, first) == first);
}

bool offer_signal_stack(void *stack, size_t size)
{
    stack_t old;

    return sigaltstack(NULL, &old) == 0 &&
           (!(old.ss_flags & SS_DISABLE) ||
            sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = size}, NULL) == 0);
}

/* AddressSanitizer, where the lab has it. */
void __asan_unpoison_memory_region(const volatile void *address, size_t size) __attribute__((weak));
void __sanitizer_start_switch_fiber(void **fake, const void *bottom, size_t size)
    __attribute__((weak));
void __sanitizer_finish_switch_fiber(void *fake, const void **old_bottom, size_t *old_size)
    __attribute__((weak));

/* The sanitizer must know which stack is in use. And it must forget the red zones in the frames of
 * library/, since stacks are copied, put back and abandoned. */
void space_switch(size_t stack, struct context *from, const struct context *to)
{
    unsigned char *const top = stack_top(stack);
    const void *own_bottom;
    size_t own_size;

    if (!__asan_unpoison_memory_region) {
        context_switch(from, to);
        return;
    }
    __sanitizer_start_switch_fiber(NULL, top - STACK_SIZE, STACK_SIZE);
    __sanitizer_finish_switch_fiber(NULL, &own_bottom, &own_size);
    context_switch(from, to);
    __sanitizer_start_switch_fiber(NULL, own_bottom, own_size);
    __sanitizer_finish_switch_fiber(NULL, NULL, NULL);

    const unsigned char *const bottom =
        stack_of(context_bottom) == stack ? context_bottom : top - STACK_SIZE;
    __asan_unpoison_memory_region(bottom, (size_t)(top - bottom));
}
