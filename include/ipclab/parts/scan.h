/* Looking at the other processes' flags. */
#ifndef IPCLAB_PARTS_SCAN_H
#define IPCLAB_PARTS_SCAN_H

#include <ipclab/mutex.h>

/* Does anyone but me have this value? The scan goes upwards and stops at the first hit. Each read
 * is a step of its own, so a flag may change once the scan has passed it. */
static inline bool lab_someone_has(lab_word flag[], int value, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&flag[other]) == value)
            return true;
    return false;
}

#endif
