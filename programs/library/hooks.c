/* The functions that a compiler calls for -fsanitize=thread and -fsanitize-coverage=trace-pc. An
 * access is announced before it is made, so the platform can let other tasks go first. */
#include "programs/kernel/calls.h"
#include "programs/library/library.h"

static void nothing(void)
{
}

static void block(void)
{
    if (platform.block(CALLER))
        call_make();
}

void library_loop(code_site site, unsigned char *frame)
{
    for (;;)
        CALL(((struct caller){site, frame}), &call_loop, 0);
}

static void read_range(const void *address, size_t size)
{
    announce(CALLER, address, size, ACCESS_READ);
}

static void write_range(const void *address, size_t size)
{
    announce(CALLER, address, size, ACCESS_WRITE);
}

static void fence(void)
{
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
}

// clang-format off
#define ACCESSES(size) \
    static void read##size(const void *at) { announce(CALLER, at, size, ACCESS_READ); } \
    static void write##size(const void *at) { announce(CALLER, at, size, ACCESS_WRITE); }
#define ACCESS_ROWS(size) \
    FUNCTION("__tsan_read" #size, read##size), FUNCTION("__tsan_write" #size, write##size), \
    FUNCTION("__tsan_unaligned_read" #size, read##size), \
    FUNCTION("__tsan_unaligned_write" #size, write##size)

/* Every atomic is sequentially consistent, and a weak compare-and-swap never fails by chance. */
#define ANNOUNCE(at, kind) announce(CALLER, at, sizeof *(at), ACCESS_ATOMIC | (kind))
#define UPDATE(bits, name, builtin) \
    static uint##bits##_t name##bits(uint##bits##_t *at, uint##bits##_t value) \
    { ANNOUNCE(at, ACCESS_WRITE); return builtin(at, value, __ATOMIC_SEQ_CST); }
#define ATOMIC(bits) \
    static uint##bits##_t load##bits(uint##bits##_t *at) \
    { ANNOUNCE(at, ACCESS_READ); return __atomic_load_n(at, __ATOMIC_SEQ_CST); } \
    static uint##bits##_t swap_old##bits(uint##bits##_t *at, uint##bits##_t old, uint##bits##_t new) \
    { ANNOUNCE(at, ACCESS_WRITE); return __sync_val_compare_and_swap(at, old, new); } \
    static int swap##bits(uint##bits##_t *at, uint##bits##_t *old, uint##bits##_t new) \
    { ANNOUNCE(at, ACCESS_WRITE); \
      return __atomic_compare_exchange_n(at, old, new, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST); } \
    UPDATE(bits, exchange, __atomic_exchange_n) UPDATE(bits, fetch_add, __atomic_fetch_add) \
    UPDATE(bits, fetch_sub, __atomic_fetch_sub) UPDATE(bits, fetch_and, __atomic_fetch_and) \
    UPDATE(bits, fetch_or, __atomic_fetch_or) UPDATE(bits, fetch_xor, __atomic_fetch_xor) \
    UPDATE(bits, fetch_nand, __atomic_fetch_nand)
#define ONE(bits, name, ours) FUNCTION("__tsan_atomic" #bits "_" #name, ours##bits)
#define ATOMIC_ROWS(bits) \
    ONE(bits, load, load), ONE(bits, store, exchange), ONE(bits, exchange, exchange), \
    ONE(bits, fetch_add, fetch_add), ONE(bits, fetch_sub, fetch_sub), \
    ONE(bits, fetch_and, fetch_and), ONE(bits, fetch_or, fetch_or), \
    ONE(bits, fetch_xor, fetch_xor), ONE(bits, fetch_nand, fetch_nand), \
    ONE(bits, compare_exchange_strong, swap), ONE(bits, compare_exchange_weak, swap), \
    ONE(bits, compare_exchange_val, swap_old)

ACCESSES(1) ACCESSES(2) ACCESSES(4) ACCESSES(8) ACCESSES(16)
ATOMIC(8) ATOMIC(16) ATOMIC(32) ATOMIC(64)

const struct call *const hook_functions[] = {
    ACCESS_ROWS(1), ACCESS_ROWS(2), ACCESS_ROWS(4), ACCESS_ROWS(8), ACCESS_ROWS(16),
    ATOMIC_ROWS(8), ATOMIC_ROWS(16), ATOMIC_ROWS(32), ATOMIC_ROWS(64),
    FUNCTION("__tsan_read_range", read_range),
    FUNCTION("__tsan_write_range", write_range),
    FUNCTION("__tsan_atomic_thread_fence", fence),
    FUNCTION("__tsan_atomic_signal_fence", nothing),
    FUNCTION("__tsan_init", nothing),
    FUNCTION("__tsan_func_entry", nothing),
    FUNCTION("__tsan_func_exit", nothing),
    FUNCTION("__sanitizer_cov_trace_pc", block),
    NULL,
};
// clang-format on
