/* For pages: the table, with a plate for each philosopher and a fork between each two. */
#include "problems/scene.h"

#include "problems/philosophers/philosophers.h"

#include <inttypes.h>

static void add_fork(const struct tally *tally, struct scene *scene, int table, int fork)
{
    const struct hands *hands = tally->own;
    const int count = tally->workload->sizes[PHILOSOPHERS_COUNT];
    const int before = (fork + count - 1) % count;
    const bool mine = hands[fork].left, theirs = hands[before].right;
    struct thing thing = {SHAPE_FORK, fork, table, fork, .side = -2};

    if (mine != theirs)
        thing = (struct thing){SHAPE_FORK,           fork,          table,
                               mine ? fork : before, mine ? -1 : 1, .tone = TONE_BUSY};
    else if (mine) /* both claim it */
        thing.tone = TONE_WRONG;
    (void)scene_add(scene, thing, "%d", fork);
}

void philosophers_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene)
{
    static const char *const doings[] = {
        [PHASE_OUTSIDE] = "thinks", [PHASE_TRYING] = "is hungry", [PHASE_INSIDE] = "eats"};
    const int count = tally->workload->sizes[PHILOSOPHERS_COUNT];
    const bool fits = count <= MOST_SEATS;
    const int table =
        scene_add_place(scene,
                        (struct scene_place){.layout = fits ? LAYOUT_TABLE : LAYOUT_ROWS,
                                             .width = SCENE_ACROSS,
                                             .height = SCENE_DOWN,
                                             .seats = count,
                                             .taken = count},
                        fits ? "" : "the table");

    (void)values;
    for (int seat = 0; seat < count; seat++) {
        const enum tone tone = philosopher_tone(tally, seat);
        const enum phase phase = tally->records[seat].phase;
        const struct thing plate = {SHAPE_PLATE, seat, table, seat,
                                    .tone = phase == PHASE_INSIDE ? tone : TONE_PLAIN};

        thing_note(scene_add_worker(scene, tally, seat, table, seat, tone), "%s", doings[phase]);
        if (fits) {
            (void)scene_add(scene, plate, "%s", "");
            add_fork(tally, scene, table, seat);
        }
    }
    append(scene->totals, sizeof scene->totals, "meals %" PRIu64, tally->entries);
}
