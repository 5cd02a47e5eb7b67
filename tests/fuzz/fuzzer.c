/* libFuzzer's way in. $LAB_FUZZ_TARGET names the target. */
#include "tests/fuzz/targets.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const struct fuzz_target *target;

    for (size_t i = 0; !target; i++) {
        const char *name = getenv("LAB_FUZZ_TARGET");

        if (!name || i == FUZZ_TARGET_COUNT)
            abort();
        if (strcmp(fuzz_targets[i].name, name) == 0)
            target = &fuzz_targets[i];
    }
    fuzz_try(target, bytes, size);
    return 0;
}
