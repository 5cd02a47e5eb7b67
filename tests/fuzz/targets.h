/* What the fuzzer tries. Each target takes any bytes, and aborts if its parser breaks a promise. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include <stddef.h>

struct fuzz_target {
    const char *name;                            /* also of its folder under tests/fuzz/corpus/ */
    void (*try)(const char *bytes, size_t size); /* a NUL follows the bytes */
};

enum {
    FUZZ_TARGET_COUNT = 7
};

extern const struct fuzz_target fuzz_targets[FUZZ_TARGET_COUNT];

void fuzz_try(const struct fuzz_target *target, const void *bytes, size_t size);

#endif
