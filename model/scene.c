#include "model/scene.h"

#include "base/status.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct scene *scene_begin(void)
{
    static struct scene *scene;

    if (!scene)
        scene = must_allocate(1, sizeof *scene + MOST_THINGS * sizeof *scene->things);
    memset(scene, 0, sizeof *scene);
    return scene;
}

/* A text that is too long ends in dots. The rest of the field is zeros. */
static void write_field(char field[], size_t size, const char *format, va_list arguments)
{
    memset(field, 0, size);
    if (vsnprintf(field, size, format, arguments) >= (int)size)
        memcpy(field + size - sizeof "...", "...", sizeof "...");
}

int scene_add_place(struct scene *scene, struct scene_place place, const char *format, ...)
{
    va_list arguments;

    assert(scene->place_count < MOST_PLACES);
    va_start(arguments, format);
    write_field(place.title, sizeof place.title, format, arguments);
    va_end(arguments);
    place.seats = place.seats < 1 ? 1 : place.seats > MOST_SEATS ? MOST_SEATS : place.seats;
    scene->places[scene->place_count] = place;
    return scene->place_count++;
}

int scene_next_seat(struct scene *scene, int place)
{
    return scene->places[place].taken++;
}

struct thing *scene_add(struct scene *scene, struct thing thing, const char *format, ...)
{
    static struct thing left_out;
    va_list arguments;

    if (thing.seat >= scene->places[thing.place].seats || scene->thing_count == MOST_THINGS)
        return &left_out;
    va_start(arguments, format);
    write_field(thing.label, sizeof thing.label, format, arguments);
    va_end(arguments);
    thing.parent = thing.waits_for = NO_TASK;
    scene->things[scene->thing_count] = thing;
    return &scene->things[scene->thing_count++];
}

void thing_note(struct thing *thing, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    write_field(thing->note, sizeof thing->note, format, arguments);
    va_end(arguments);
}

size_t scene_size(const struct scene *scene)
{
    return sizeof *scene + (size_t)scene->thing_count * sizeof *scene->things;
}

struct scene *scene_copy(struct arena *arena, const struct scene *scene)
{
    const size_t size = scene_size(scene);

    return memcpy(arena ? arena_allocate(arena, 1, size) : must_allocate(1, size), scene, size);
}
