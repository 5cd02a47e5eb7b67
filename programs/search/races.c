#include "programs/search/races.h"

#include "base/intern.h"
#include "base/status.h"
#include "programs/code/lines.h"
#include "programs/kernel/calls.h"
#include "programs/machine/access.h"
#include "programs/machine/naming.h"

#include <string.h>

enum {
    MOST_LISTED = 100
};

/* To find a name is slow, so it is done once for each address and pair of sites. */
struct race {
    use_key key;
    code_site sites[2];
};
static struct intern real = {.width = sizeof(struct race)},
                     excused = {.width = sizeof(struct race)};
static const char *atomic_names;
static json_t *by_object;

void races_reset(const char *atomic)
{
    atomic_names = atomic;
    intern_free(&real);
    intern_free(&excused);
    json_decref(by_object);
    by_object = json_object();
}

static json_t *access_json(const struct thread *thread)
{
    const struct location where = site_location(thread->site);

    return json_pack("{s:o, s:i, s:b}", "file", json_text(where.file ? where.file : ""), "line",
                     where.line, "write", (thread->arguments[ACCESS_KIND] & ACCESS_WRITE) != 0);
}

static bool counts(const struct thread *a, const struct thread *b, use_key key)
{
    const struct race race = {key, {a->site, b->site}};
    const struct thread *const narrower =
        a->arguments[ACCESS_SIZE] < b->arguments[ACCESS_SIZE] ? a : b;
    struct error error = {0};
    char name[NAME_SIZE];

    if (intern_find(&excused, &race, sizeof race) != NO_ID)
        return false;
    if (intern_find(&real, &race, sizeof race) != NO_ID ||
        (!atomic_names && real.count > MOST_LISTED * MOST_LISTED))
        return true;
    name_subject(narrower, name);

    const bool is_excused = name_is_listed(name, atomic_names);
    if (intern_add(is_excused ? &excused : &real, &race, sizeof race, &error) == NO_ID)
        die_of(&error);
    if (!is_excused && !json_object_get(by_object, name) &&
        json_object_size(by_object) < MOST_LISTED)
        json_object_set_new_nocheck(by_object, name,
                                    json_pack("{s:o, s:[o, o]}", "object", json_text(name),
                                              "accesses", access_json(b), access_json(a)));
    return !is_excused;
}

static use_key first_key(const struct thread *thread)
{
    return memory_key(thread, as_pointer(thread->arguments[ACCESS_ADDRESS]));
}

const struct thread *race_partner(const struct thread *thread)
{
    const struct thread *partner = NULL;

    if (thread->call != &call_access)
        return NULL;
    FOR_THREADS(other) {
        const long ours = thread->arguments[ACCESS_KIND], theirs = other->arguments[ACCESS_KIND];

        if (other == thread || other->call != &call_access || !((ours | theirs) & ACCESS_WRITE) ||
            (ours & theirs & ACCESS_ATOMIC))
            continue;

        const use_key a = first_key(thread), b = first_key(other);
        if ((a - b < (use_key)other->arguments[ACCESS_SIZE] ||
             b - a < (use_key)thread->arguments[ACCESS_SIZE]) &&
            counts(thread, other, a > b ? a : b))
            partner = other;
    }
    return partner;
}

json_t *races_seen(void)
{
    json_t *all = json_array(), *race;
    const char *name;

    json_object_foreach(by_object, name, race)
        json_add(all, json_incref(race));
    return all;
}
