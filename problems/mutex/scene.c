/* For pages: the queue at the lock, and the critical section. */
#include "problems/scene.h"

#include "problems/mutex/mutex.h"

#include <inttypes.h>

void mutex_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene)
{
    (void)values;
    (void)scene_add_lock(scene, tally, "critical section",
                         tally->inside > 1 ? TONE_WRONG : TONE_BUSY, 0);
    append(scene->totals, sizeof scene->totals, "entries %" PRIu64, tally->entries);
}
