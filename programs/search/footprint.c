#include "programs/search/footprint.h"

#include "base/intern.h"
#include "base/status.h"
#include "programs/kernel/calls.h"

#include <string.h>

enum {
    MOST_USES = 1 << 12, /* of accesses; after that a site's range grows to take in the next */
    ROOM = 1 << 15,
    RECENT = 256,
};

static struct intern footprints;
static struct footprint *current;
static uint64_t since_call; /* the first use after the latest call */
static code_site merged_site;
static uint32_t recent[RECENT]; /* for each site, more or less, its latest use */

static struct footprint_use *add(use_key key, size_t size, enum touch touch, code_site site)
{
    struct footprint_use *const use =
        &current->uses[current->count < ROOM ? current->count++ : ROOM - 1];

    if (current->count == ROOM)
        step.limit = "one step of the program touches too many different things";
    memset(use, 0, sizeof *use);
    use->key = key;
    use->size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
    use->touch = (uint8_t)touch;
    use->site = site;
    use->is_in_handler = step.thread->handlers > 0;
    memcpy(use->held, step.thread->held, sizeof use->held);
    return use;
}

static void note_use(use_key key, size_t size, enum touch touch)
{
    add(key, size, touch, merged_site)->split = merged_site;
}

static void note_reaping(use_key key, size_t size)
{
    add(key, size, TOUCH_READ, NO_CODE)->is_reaping = true;
}

/* A loop over an array makes one use, and not one for each element. */
static void note_access(use_key key, size_t size, unsigned kind, code_site site)
{
    const enum touch touch = kind & ACCESS_WRITE ? TOUCH_WRITE : TOUCH_READ;
    uint32_t *const place = &recent[(site * 2 + touch) % RECENT];
    struct footprint_use *const use = &current->uses[*place];

    if (*place >= since_call && *place < current->count && use->site == site && use->is_access &&
        use->touch == touch) {
        const use_key start = key < use->key ? key : use->key;
        const use_key end = key + size > use->key + use->size ? key + size : use->key + use->size;

        if (end - start <= (current->count < MOST_USES ? size + use->size : UINT32_MAX)) {
            use->key = start;
            use->size = (uint32_t)(end - start);
            return;
        }
    }

    struct footprint_use *const fresh = add(key, size, touch, site);
    fresh->is_access = true;
    *place = (uint32_t)(fresh - current->uses);
}

void footprints_reset(void)
{
    intern_free(&footprints);
}

void footprint_begin(const struct thread *thread)
{
    if (!current)
        current = must_allocate(1, sizeof *current + ROOM * sizeof *current->uses);
    current->thread = thread_key(thread);
    current->count = since_call = 0;
    step.read_at = NO_CODE;
    listener.used = note_use;
    listener.accessed = note_access;
    listener.reaped = note_reaping;
}

void footprint_add_step(const struct thread *thread, bool is_merged)
{
    merged_site = is_merged ? thread->site : NO_CODE;

    /* Printing and sleeping order nothing, so they need not be split to show an access. */
    if (is_merged && thread->call != &call_sleep && thread->call != &call_write_buffer) {
        for (; since_call < current->count; since_call++)
            if (current->uses[since_call].is_access)
                current->uses[since_call].split = merged_site;
    }
    if (is_merged && (world.cancels || may_run_handlers(process_of(thread)))) {
        step.thread = &kernel->threads[thread_number(thread)];
        note_use(current->thread, 1, TOUCH_GIVE); /* a signal could come before it */
    }
}

bool footprint_only_takes(use_key *key)
{
    for (uint32_t i = 1; i < current->count; i++)
        if (!current->uses[i].is_access)
            return false;
    *key = current->uses[0].key;
    return current->count > 0 && current->uses[0].touch == TOUCH_TAKE;
}

void footprint_put_off(code_site site)
{
    current->uses[0].split = site;
}

uint32_t footprint_end(unsigned flags)
{
    static struct error error;

    listener.used = NULL;
    listener.accessed = NULL;
    listener.reaped = NULL;
    current->flags = flags;
    current->read_at = step.read_at;

    const uint32_t number = intern_add(
        &footprints, current, sizeof *current + current->count * sizeof *current->uses, &error);
    if (number == NO_ID)
        die_of(&error);
    return number;
}

uint32_t footprint_count(void)
{
    return footprints.count;
}

const struct footprint *footprint_get(uint32_t number)
{
    return intern_get(&footprints, number);
}

size_t footprints_memory(void)
{
    return intern_memory(&footprints);
}
