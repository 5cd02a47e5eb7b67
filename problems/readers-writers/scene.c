/* For pages: the room that holds the data, and the queue for it. */
#include "problems/scene.h"

#include "problems/readers-writers/readers-writers.h"

#include <inttypes.h>

void rw_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene)
{
    const struct rw_judge *judge = tally->observer->judge;
    const enum tone tone = judge->writing && tally->inside > 1 ? TONE_WRONG : TONE_BUSY;
    const int room = scene_add_lock(scene, tally, "reading room", tone, 1);

    (void)values;
    for (struct thing *each = scene->things; each < scene->things + scene->thing_count; each++)
        thing_note(each, each->id < tally->workload->sizes[RW_READERS]
                             ? (each->place == room ? "reads" : "reader")
                             : (each->place == room ? "writes" : "writer"));

    const struct thing book = {SHAPE_BOOK, .place = room,
                               .tone = tally->inside ? tone : TONE_PLAIN};
    thing_note(scene_add(scene, book, "%s", ""), "the data");
    append(scene->totals, sizeof scene->totals, "reads %" PRIu64 ", writes %" PRIu64,
           tally->events[READER_ENTER], tally->events[WRITER_ENTER]);
}
