/* The textbook's analysis of live variables, done on machine code and for single bytes.
 *
 * It sees only what instructions do at a fixed offset from the frame pointer. So it leaves alone
 * every byte that a pointer or an index might reach. flags.c has the compiler keep all temporary
 * values in the frame, where the analysis finds them. */
#include "programs/code/dead-slots.h"

#include "base/arena.h"
#include "base/heap.h"
#include "base/intern.h"
#include "base/status.h"
#include "programs/code/instructions.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_TRACKED = 2048, /* bytes of one frame; any more are left alone */
    WORD = 64,
};

/* What is known of a byte. */
enum {
    IS_VARIABLE = 1 << 0,
    IS_READ = 1 << 1,
    IS_WRITTEN = 1 << 2,
    IS_KEPT = 1 << 3,
};

struct byte_set {
    uint64_t words[MOST_TRACKED / WORD];
};

struct analysis {
    struct frame_layout layout;
    struct function_code code;
    struct frame_byte {
        uint8_t facts;
        uint16_t number; /* among the tracked ones, plus 1; or 0 */
    } * bytes;           /* from code.lowest up */
    int32_t offsets[MOST_TRACKED];
    size_t tracked;
    struct byte_set *live; /* before each instruction */
};

static struct intern sites = {.width = sizeof(code_site)};
static const struct dead_slots **answers; /* for each of those */
static size_t answer_capacity;

/* NULL outside the slots. */
static struct frame_byte *byte_at(const struct analysis *it, int64_t offset)
{
    return offset >= it->code.lowest && offset < it->code.highest
               ? &it->bytes[offset - it->code.lowest]
               : NULL;
}

static void add_fact(struct analysis *it, struct slot slot, uint8_t fact)
{
    for (int64_t offset = slot.offset; offset < (int64_t)slot.offset + slot.size; offset++)
        if (byte_at(it, offset))
            byte_at(it, offset)->facts |= fact;
}

/* Keep the variables that an address is in, or just past. Returns whether it is in any. */
static bool keep_addressed(struct analysis *it, int32_t offset)
{
    bool is_inside = false;

    for (size_t i = 0; i < it->layout.count; i++) {
        const struct variable *const variable = &it->layout.variables[i];
        const int64_t distance = (int64_t)offset - variable->slot.offset;

        if (distance >= 0 && distance <= variable->slot.size)
            add_fact(it, variable->slot, IS_KEPT);
        is_inside |= distance >= 0 && distance < variable->slot.size;
    }
    return is_inside;
}

/* Returns whether the function takes the address of something that is no variable: a compound
 * literal, say, or the place for a struct that a call returns. Nothing tells how large that is. */
static bool gather_facts(struct analysis *it, bool keeps_numbers)
{
    bool has_unnamed_object = false;

    for (size_t i = 0; i < it->layout.count; i++) {
        const struct variable *const variable = &it->layout.variables[i];

        add_fact(it, variable->slot, IS_VARIABLE);
        if (keeps_numbers || !variable->is_number)
            add_fact(it,
                     (struct slot){variable->slot.offset, variable->slot.size + variable->overrun},
                     IS_KEPT);
    }
    for (size_t i = 0; i < it->code.count; i++) {
        const struct instruction *const each = &it->code.instructions[i];

        if (each->use == SLOT_ADDRESSED)
            has_unnamed_object |= !keep_addressed(it, each->slot.offset);
        else if (each->use != SLOT_UNUSED)
            add_fact(it, each->slot, each->use == SLOT_WRITTEN ? IS_WRITTEN : IS_READ);
    }
    return has_unnamed_object;
}

/* A compiler would not write a temporary value that nothing reads, so a pointer must reach that. */
static void choose_tracked(struct analysis *it, bool has_unnamed_object)
{
    for (int32_t offset = it->code.lowest; offset < it->code.highest && it->tracked < MOST_TRACKED;
         offset++) {
        struct frame_byte *const byte = byte_at(it, offset);

        if ((byte->facts & IS_KEPT) ||
            (!(byte->facts & IS_VARIABLE) && (has_unnamed_object || byte->facts == IS_WRITTEN)))
            continue;
        it->offsets[it->tracked++] = offset;
        byte->number = (uint16_t)it->tracked;
    }
}

static struct byte_set live_before(const struct analysis *it, size_t place)
{
    const struct instruction *const instruction = &it->code.instructions[place];
    const bool is_accessed = instruction->use == SLOT_READ || instruction->use == SLOT_WRITTEN;
    struct byte_set live = instruction->goes_on ? it->live[place + 1] : (struct byte_set){0};

    for (size_t i = 0; instruction->jumps && i < COUNT_OF(live.words); i++)
        live.words[i] |= it->live[instruction->target].words[i];
    for (uint32_t i = 0; is_accessed && i < instruction->slot.size; i++) {
        const struct frame_byte *const byte = byte_at(it, (int64_t)instruction->slot.offset + i);

        if (!byte || !byte->number)
            continue;

        uint64_t *const word = &live.words[(byte->number - 1) / WORD];
        const uint64_t bit = UINT64_C(1) << (byte->number - 1) % WORD;
        *word = instruction->use == SLOT_READ ? *word | bit : *word & ~bit;
    }
    return live;
}

static void find_live(struct analysis *it)
{
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (size_t i = it->code.count; i-- > 0;) {
            const struct byte_set live = live_before(it, i);

            has_grown |= memcmp(&live, &it->live[i], sizeof live) != 0;
            it->live[i] = live;
        }
    }
}

static const struct dead_slots *all_but(const struct analysis *it, const struct byte_set *live)
{
    static struct arena lasting;
    struct slot slots[MOST_TRACKED];
    size_t count = 0;

    for (size_t i = 0; i < it->tracked; i++) {
        if (live->words[i / WORD] >> i % WORD & 1)
            continue;
        if (count > 0 && slots[count - 1].offset + (int32_t)slots[count - 1].size == it->offsets[i])
            slots[count - 1].size++;
        else
            slots[count++] = (struct slot){it->offsets[i], 1};
    }

    struct dead_slots *const dead =
        arena_allocate(&lasting, 1, sizeof *dead + count * sizeof *slots);
    dead->count = count;
    memcpy(dead->slots, slots, count * sizeof *slots);
    return dead;
}

static void remember(code_site site, const struct dead_slots *dead)
{
    struct error error = {0};
    const uint32_t number = intern_add(&sites, &site, sizeof site, &error);

    if (number == NO_ID ||
        !reserve(&answers, &answer_capacity, sites.count, sizeof(struct dead_slots *), &error))
        die_of(&error);
    answers[number] = dead;
}

/* After a longjmp, a function goes on from a place that no jump of its own shows. */
static bool may_jump_far(const struct image *image)
{
    size_t cursor = 0;

    for (const char *name; (name = object_next_import(&image->object, &cursor));)
        if (strstr(name, "setjmp"))
            return true;
    return false;
}

/* Remember the answer for each call in the function that holds a site. */
static void analyse(code_site site, bool keeps_numbers)
{
    const struct image *const image = image_at(space + site);
    struct analysis it = {0};

    if (image && !may_jump_far(image) && frame_layout_read(site, &it.layout) &&
        function_decode(image, &it.layout, &it.code)) {
        it.bytes = must_allocate((size_t)(it.code.highest - it.code.lowest) + 1, sizeof *it.bytes);
        it.live = must_allocate(it.code.count + 1, sizeof *it.live);
        choose_tracked(&it, gather_facts(&it, keeps_numbers));
        find_live(&it);
        for (size_t i = 0; i < it.code.count; i++)
            if (it.code.instructions[i].is_call)
                remember(site_of_call(image, &it.code.instructions[i]),
                         all_but(&it, &it.live[i + 1]));
    }
    free(it.layout.variables);
    free(it.code.instructions);
    free(it.bytes);
    free(it.live);
}

const struct dead_slots *dead_slots_at(code_site site, bool keeps_numbers)
{
    const uint32_t number = intern_find(&sites, &site, sizeof site);

    if (number != NO_ID)
        return answers[number];
    remember(site, NULL);
    analyse(site, keeps_numbers);
    return answers[intern_find(&sites, &site, sizeof site)];
}
