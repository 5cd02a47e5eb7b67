#include "shm/spin-detector.h"

#include <ipclab/lab.h>

/* It reads other functions' frames whole, with the gaps that AddressSanitizer would guard. */
__attribute__((no_sanitize_address)) static uint64_t mix(uint64_t hash, const unsigned char *bytes,
                                                         size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ bytes[i]) * UINT64_C(0x100000001b3); /* FNV-1a */
    return hash;
}

/* Brent's method: keep one state, and exchange it for the present one at each power of two. */
__attribute__((noinline)) bool spin_repeats(struct spin_detector *detector)
{
    const unsigned char *const bottom = __builtin_frame_address(0);
    const uint64_t fingerprint = mix(mix(1, lab_own(), detector->own_size), bottom,
                                     (uintptr_t)detector->stack_top - (uintptr_t)bottom);

    if (detector->steps > 0 && fingerprint == detector->anchor)
        return true;
    if ((detector->steps & (detector->steps - 1)) == 0)
        detector->anchor = fingerprint;
    detector->steps++;
    return false;
}
