#include "programs/kernel/learned.h"

#include "base/intern.h"
#include "base/status.h"

uint8_t *site_flags;
uint64_t learned_count;

static struct intern sites = {.width = sizeof(code_site)}, keys = {.width = 2 * sizeof(use_key)};

static bool are_stops_fixed;

static void add(struct intern *table, const void *item)
{
    struct error error = {0};

    if (intern_add(table, item, table->width, &error) == NO_ID)
        die_of(&error);
    learned_count++;
}

static code_site site_at_place(uint32_t place)
{
    return *(const code_site *)intern_get(&sites, place);
}

bool learned_open(struct error *error)
{
    if (!site_flags && !(site_flags = space_table(IMAGES_START + IMAGES_SIZE, error)))
        return false;
    for (uint32_t i = 0; i < sites.count; i++)
        site_flags[site_at_place(i)] = 0;
    are_stops_fixed = false;
    intern_free(&sites);
    intern_free(&keys);
    return true;
}

void learn_site(code_site site, unsigned flag)
{
    if (site >= IMAGES_START + IMAGES_SIZE || (site_flags[site] & flag) ||
        (flag == SITE_STOPS && are_stops_fixed))
        return;
    site_flags[site] |= (uint8_t)flag;
    add(&sites, &site);
}

void learn_key(use_key key, enum key_fact fact)
{
    if (!key_is(key, fact))
        add(&keys, (use_key[]){key, fact});
}

bool key_is(use_key key, enum key_fact fact)
{
    return intern_find(&keys, (use_key[]){key, fact}, keys.width) != NO_ID;
}

void learned_save_stops(struct schedule *schedule)
{
    struct error error = {0};

    schedule->site_count = 0;
    for (uint32_t i = 0; i < sites.count; i++)
        if ((site_flags[site_at_place(i)] & SITE_STOPS) &&
            !schedule_add_site(schedule, site_at_place(i), &error))
            die_of(&error);
}

void learned_fix_stops(const struct schedule *schedule)
{
    are_stops_fixed = false;
    for (uint32_t i = 0; i < sites.count; i++)
        site_flags[site_at_place(i)] &= (uint8_t)~SITE_STOPS;
    for (size_t i = 0; i < schedule->site_count; i++)
        learn_site(schedule->sites[i], SITE_STOPS);
    are_stops_fixed = true;
}

void learned_resume(void)
{
    are_stops_fixed = false;
}
