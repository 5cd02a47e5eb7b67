/* For pages: the ring of slots, between the producers and the consumers. */
#include "problems/scene.h"

#include "problems/producer-consumer/buffer.h"

#include <inttypes.h>

enum {
    SIDE_WIDTH = 38
};

/* A producer carries its item until it writes that, and a consumer until it wants the next. */
static void add_worker(const struct tally *tally, struct scene *scene, int worker, int place)
{
    const struct numbered_event *last = &tally->observer->last[worker];
    const int type = last->seq ? last->event.type : -1, seat = scene_next_seat(scene, place);
    const int item = type == BUFFER_PRODUCE ? last->event.values[0] : last->event.values[1];
    const bool trying = tally->records[worker].phase == PHASE_TRYING;
    struct thing *person =
        scene_add_worker(scene, tally, worker, place, seat, trying ? TONE_WAITING : TONE_PLAIN);

    person->side = -1;
    if (trying)
        thing_note(person, type == BUFFER_PRODUCE ? "wants to put" : "wants to take");
    if (type != BUFFER_PRODUCE && type != BUFFER_READ)
        return;
    if (item == NO_VALUE)
        (void)scene_add(scene,
                        (struct thing){SHAPE_ITEM, -1 - worker, place, seat, 1, .tone = TONE_WRONG},
                        "junk");
    else
        (void)scene_add(scene, (struct thing){SHAPE_ITEM, item, place, seat, 1, .tone = TONE_BUSY},
                        "%d", item);
}

static void add_slots(const struct tally *tally, struct scene *scene)
{
    const struct buffer_tally *own = tally->own;
    const int slots = tally->workload->sizes[BUFFER_SLOTS];
    const int ring = scene_add_place(
        scene,
        (struct scene_place){.layout = slots <= MOST_SEATS ? LAYOUT_RING : LAYOUT_ROWS,
                             .x = SIDE_WIDTH + 2,
                             .width = SCENE_ACROSS - 2 * SIDE_WIDTH - 4,
                             .height = SCENE_DOWN,
                             .seats = slots,
                             .taken = slots},
        "buffer: %d of %d full", own->filled, slots);

    for (int slot = 0; slot < slots && slot < MOST_SEATS; slot++) {
        const struct slot_view *view = &own->slots[slot];
        const enum tone tone = view->misused ? TONE_WRONG : TONE_PLAIN;

        thing_note(scene_add(scene, (struct thing){SHAPE_SLOT, slot, ring, slot, .tone = tone},
                             "%d", slot),
                   !view->misused ? ""
                   : view->item   ? "overwritten"
                                  : "read while empty");
        if (view->item)
            (void)scene_add(scene,
                            (struct thing){SHAPE_ITEM, view->item, ring, slot, .tone = TONE_BUSY},
                            "%d", view->item);
    }
}

void buffer_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene)
{
    const struct buffer_tally *own = tally->own;
    const int producers = tally->workload->sizes[BUFFER_PRODUCERS];
    const int consumers = tally->workload->sizes[BUFFER_CONSUMERS];
    const int left = scene_add_place(
        scene, (struct scene_place){.width = SIDE_WIDTH, .height = SCENE_DOWN, .seats = producers},
        "producers");
    const int right = scene_add_place(scene,
                                      (struct scene_place){.x = SCENE_ACROSS - SIDE_WIDTH,
                                                           .width = SIDE_WIDTH,
                                                           .height = SCENE_DOWN,
                                                           .seats = consumers},
                                      "consumers");

    (void)values;
    add_slots(tally, scene);
    for (int worker = 0; worker < producers + consumers; worker++)
        add_worker(tally, scene, worker, worker < producers ? left : right);
    append(scene->totals, sizeof scene->totals, "delivered %d of %d",
           buffer_delivered(tally->observer->judge), buffer_total(tally->workload));
    if (own->overwrites || own->empty_reads)
        append(scene->totals, sizeof scene->totals,
               ", overwrites %" PRIu64 ", empty reads %" PRIu64, own->overwrites, own->empty_reads);
}
