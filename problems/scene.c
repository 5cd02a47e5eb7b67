#include "problems/scene.h"

void scene_add_waits(struct scene *scene, const struct moment *moment)
{
    const struct observer *observer = moment->observer;

    for (struct thing *thing = scene->things; thing < scene->things + scene->thing_count; thing++) {
        if (thing->shape != SHAPE_PERSON || moment->doings[thing->id].activity != ACTIVITY_BLOCKED)
            continue;

        const int object = moment->doings[thing->id].op.object;
        const int holder = moment_awaited(moment, thing->id);

        thing->waits_for = holder == NOBODY ? NO_TASK : holder;
        if (workload_role(observer->workload, thing->id, NULL)->server)
            thing_note(thing, "sleeps");
        else if (object != NO_OBJECT)
            thing_note(thing, "waits for %s", observer->objects->items[object].name);
    }
}

struct scene *describe_scene(const struct problem *problem, const struct tally *tally,
                             struct walk *walk)
{
    struct scene *scene = scene_begin();

    problem->fill_scene(tally, walk ? walk->state : NULL, scene);
    if (!walk)
        return scene;

    const struct moment moment = walk_moment(walk);
    scene_add_waits(scene, &moment);
    for (struct thing *thing = scene->things; thing < scene->things + scene->thing_count; thing++)
        if (thing->shape == SHAPE_PERSON && moment.doings[thing->id].activity == ACTIVITY_GONE &&
            thing->tone == TONE_PLAIN)
            thing_note(thing, "has ended");
    return scene;
}

struct thing *scene_add_worker(struct scene *scene, const struct tally *tally, int worker,
                               int place, int seat, enum tone tone)
{
    int index;
    const struct role *role = workload_role(tally->workload, worker, &index);

    return scene_add(scene, (struct thing){SHAPE_PERSON, worker, place, seat, .tone = tone}, "%c%d",
                     role->name[0], index);
}

int scene_add_lock(struct scene *scene, const struct tally *tally, const char *title,
                   enum tone tone, int spare)
{
    const int workers = workload_workers(tally->workload), width = spare ? 72 : 56;
    const int queue = scene_add_place(scene,
                                      (struct scene_place){.layout = LAYOUT_QUEUE,
                                                           .width = SCENE_ACROSS - width - 2,
                                                           .height = 52,
                                                           .seats = workers},
                                      "waiting to enter, in order of asking →");
    const int room = scene_add_place(scene,
                                     (struct scene_place){.x = SCENE_ACROSS - width,
                                                          .width = width,
                                                          .height = 52,
                                                          .seats = tally->inside + spare,
                                                          .tone = tally->inside ? tone : TONE_PLAIN,
                                                          .taken = spare},
                                     "%s", title);
    const int outside = scene_add_place(
        scene, (struct scene_place){.y = 54, .width = SCENE_ACROSS, .height = 40, .seats = workers},
        "outside");

    for (int worker = NOBODY; (worker = tally_next_waiting(tally, worker)) != NOBODY;)
        (void)scene_add_worker(scene, tally, worker, queue, scene_next_seat(scene, queue),
                               TONE_WAITING);
    for (int worker = 0; worker < workers; worker++) {
        const enum phase phase = tally->records[worker].phase;

        if (phase == PHASE_INSIDE)
            (void)scene_add_worker(scene, tally, worker, room, scene_next_seat(scene, room), tone);
        else if (phase == PHASE_OUTSIDE) /* each has a seat of its own, if there are enough */
            (void)scene_add_worker(scene, tally, worker, outside,
                                   workers <= MOST_SEATS ? worker : scene_next_seat(scene, outside),
                                   TONE_PLAIN);
    }
    return room;
}

void scene_add_value(struct scene *scene, const struct tally *tally, const int32_t values[],
                     int object, int place)
{
    const struct object *item = &tally->observer->objects->items[object];
    const struct thing box = {SHAPE_VALUE, object, place, .seat = scene_next_seat(scene, place)};

    thing_note(scene_add(scene, box, "%s", value_text(item, values[object])), "%s", item->name);
}
