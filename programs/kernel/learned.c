#include "programs/kernel/learned.h"

#include "base/intern.h"
#include "base/status.h"
#include "programs/code/positions.h"

uint8_t *site_flags;
uint64_t learned_count;
bool screen_is_buffered, sleeps_move_clock;

static struct intern stops = {.width = sizeof(struct schedule_stop)},
                     keys = {.width = 2 * sizeof(use_key)};

static bool are_stops_fixed;

static void add(struct intern *table, const void *item)
{
    struct error error = {0};

    if (intern_add(table, item, table->width, &error) == NO_ID)
        die_of(&error);
}

static const struct schedule_stop *stop_at(uint32_t place)
{
    return intern_get(&stops, place);
}

static void set_stop(const struct schedule_stop *stop, bool on)
{
    const unsigned flag = stop->kind == STOP_IN_LOOP ? SITE_LOOPS : SITE_STOPS;

    if (stop->kind == STOP_BUFFERED || stop->kind == STOP_CLOCK) {
        *(stop->kind == STOP_CLOCK ? &sleeps_move_clock : &screen_is_buffered) = on;
        return;
    }
    for (size_t i = 0; i < world.image_count; i++)
        position_mark(world.images[i], i, stop, site_flags, flag, on);
}

static void forget_stops(void)
{
    for (uint32_t i = 0; i < stops.count; i++)
        set_stop(stop_at(i), false);
    intern_free(&stops);
    are_stops_fixed = false;
}

/* The code of an earlier program is never run again, so its flags may stay. */
bool learned_open(struct error *error)
{
    if (!site_flags && !(site_flags = space_table(IMAGES_START + IMAGES_SIZE, error)))
        return false;
    forget_stops();
    site_flags[NO_CODE] = 0;
    intern_free(&keys);
    return true;
}

void learn_stop(struct schedule_stop stop)
{
    if (are_stops_fixed || intern_find(&stops, &stop, sizeof stop) != NO_ID)
        return;
    add(&stops, &stop);
    learned_count++;
    set_stop(&stop, true);
}

void learn_site(code_site site, unsigned flag)
{
    struct schedule_stop stop = {.kind = flag == SITE_LOOPS ? STOP_IN_LOOP : STOP_AT_ACCESS};

    if (site_flags[site] & flag)
        return;
    if (flag == SITE_SPLITS || flag == SITE_POLLS) {
        site_flags[site] |= (uint8_t)flag;
        learned_count++;
        return;
    }
    for (size_t i = 0; i < world.image_count && !are_stops_fixed; i++)
        position_of_site(world.images[i], i, site, &stop);
    learn_stop(stop);
}

void learn_key(use_key key, enum key_fact fact)
{
    learned_count += !key_is(key, fact);
    note_key(key, fact);
}

void note_key(use_key key, enum key_fact fact)
{
    add(&keys, (use_key[]){key, fact});
}

bool key_is(use_key key, enum key_fact fact)
{
    return intern_find(&keys, (use_key[]){key, fact}, keys.width) != NO_ID;
}

void learned_save_stops(struct schedule *schedule)
{
    struct error error = {0};

    schedule->stop_count = 0;
    for (uint32_t i = 0; i < stops.count; i++)
        if (!schedule_add_stop(schedule, *stop_at(i), &error))
            die_of(&error);
}

void learned_fix_stops(const struct schedule *schedule)
{
    forget_stops();
    for (size_t i = 0; i < schedule->stop_count; i++)
        learn_stop(schedule->stops[i]);
    are_stops_fixed = true;
}

void learned_resume(void)
{
    are_stops_fixed = false;
}
