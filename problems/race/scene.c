/* For pages: the two workers with their statements, the words between them, and the outcomes. */
#include "problems/scene.h"

#include "problems/race/race.h"

#include <inttypes.h>

enum {
    MOST_BARS = 8
};

/* The case's own words, and not the one with which the lab counts who has finished. */
static void add_words(const struct tally *tally, const int32_t values[], struct scene *scene,
                      struct scene_place memory)
{
    const struct objects *objects = tally->observer->objects;
    const int place = scene_add_place(scene, memory, "shared memory");

    for (int i = 0; i < (int)objects->listed; i++) {
        if (objects->items[i].kind != OBJECT_WORD)
            continue;
        scene->places[place].seats = scene->places[place].taken + 1;
        scene_add_value(scene, tally, values, i, place);
    }
}

static void add_outcomes(const struct tally *tally, struct scene *scene, int top)
{
    const struct race_tally *own = tally->own;
    const uint64_t trials = tally->events[RACE_ENDS];
    const int count = (int)own->count;
    const int list =
        scene_add_place(scene,
                        (struct scene_place){.layout = LAYOUT_LIST,
                                             .y = top,
                                             .width = SCENE_ACROSS,
                                             .height = SCENE_DOWN - top,
                                             .seats = count < MOST_BARS ? count : MOST_BARS,
                                             .taken = count},
                        tally->workload->roles[0].rounds > 1 ? "outcomes" : "outcome");

    for (int i = 0; i < count; i++) {
        const struct sighting *seen = &own->seen[i];
        const bool atomic = race_is_atomic(tally->workload, seen->outcome);
        const struct thing bar = {SHAPE_BAR,
                                  i,
                                  list,
                                  i,
                                  .tone = atomic ? TONE_BUSY : TONE_WRONG,
                                  .percent = (int)((100 * seen->times + trials - 1) / trials)};
        char text[SENTENCE_SIZE];

        race_describe(tally->workload, seen->outcome, text);
        thing_note(scene_add(scene, bar, "%s", text), "%" PRIu64 "×%s", seen->times,
                   atomic ? "" : ", not atomic");
    }
}

void race_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene)
{
    const struct race_case *race = (const void *)tally->workload->solution;
    const int width = values ? 55 : SCENE_ACROSS / 2 - 1, height = values ? 68 : 40;

    for (int worker = 0; worker < RACERS; worker++) {
        const int place = scene_add_place(scene,
                                          (struct scene_place){.x = worker * (SCENE_ACROSS - width),
                                                               .width = width,
                                                               .height = height},
                                          "%s", race->statements[worker].text);

        (void)scene_add_worker(scene, tally, worker, place, 0, TONE_PLAIN);
    }
    if (values)
        add_words(tally, values, scene,
                  (struct scene_place){
                      .x = width + 2, .width = SCENE_ACROSS - 2 * width - 4, .height = height});
    else
        append(scene->totals, sizeof scene->totals, "trials %" PRIu64, tally->events[RACE_ENDS]);
    add_outcomes(tally, scene, height + 2);
}
