#include "programs/code/names.h"

#include "programs/code/lines.h"

#include <dwarf.h>
#include <stdlib.h>
#include <string.h>

/* Of several ways to an address, the one that costs least gives the name. */
enum {
    COST_OF_POINTER = 2,
    COST_OF_INDEX = 3,
    COST_OF_NO_TYPE = 12,
    MOST_POINTERS = 3,
    MOST_ELEMENTS = 256, /* of an array, that are looked through */
    MOST_VISITS = 100000,
};

struct name_search {
    const struct name_query *query;
    char *best; /* or NULL, if only `room` is wanted */
    int cost, visits;
    size_t room;
};

/* An lvalue. If `through` is set, it is what `text` points to. */
struct place {
    char text[NAME_SIZE];
    bool through;
    const unsigned char *address;
    int cost, pointers;
};

static void visit(struct name_search *search, const struct place *place, Dwarf_Die *declared);

static bool type_of(Dwarf_Die *entry, Dwarf_Die *type)
{
    Dwarf_Attribute attribute;

    return dwarf_formref_die(dwarf_attr_integrate(entry, DW_AT_type, &attribute), type) != NULL;
}

static Dwarf_Word number_at(Dwarf_Die *entry, unsigned name, Dwarf_Word otherwise)
{
    Dwarf_Attribute attribute;
    Dwarf_Word value;

    return dwarf_formudata(dwarf_attr(entry, name, &attribute), &value) == 0 ? value : otherwise;
}

/* Take off typedefs and qualifiers. Returns false for void. The library's types are opaque. */
static bool peel(Dwarf_Die *type, bool *opaque)
{
    for (*opaque = false;;) {
        const int tag = dwarf_tag(type);
        const char *const name = tag == DW_TAG_typedef ? dwarf_diename(type) : NULL;

        if (tag != DW_TAG_typedef && tag != DW_TAG_const_type && tag != DW_TAG_volatile_type &&
            tag != DW_TAG_restrict_type && tag != DW_TAG_atomic_type)
            return true;
        *opaque |= name && (strcmp(name, "sem_t") == 0 || strcmp(name, "atomic_flag") == 0 ||
                            strncmp(name, "pthread_", strlen("pthread_")) == 0);
        if (!type_of(type, type))
            return false;
    }
}

/* 0 if it is not known, as for an array of variable length. */
static size_t size_of(Dwarf_Die *type)
{
    Dwarf_Word size;

    return dwarf_aggregate_size(type, &size) == 0 && size < SPACE_SIZE ? size : 0;
}

static bool holds(const struct name_search *search, const struct place *place, size_t size)
{
    return (uintptr_t)search->query->address - (uintptr_t)place->address < size;
}

static void offer(struct name_search *search, const struct place *place, bool bare)
{
    if (!search->best || place->cost >= search->cost)
        return;
    search->cost = place->cost;
    search->best[0] = '\0';
    append(search->best, NAME_SIZE, "%s%s", place->through && !bare ? "*" : "", place->text);
}

static struct place element_of(const struct place *array, size_t index, size_t size)
{
    struct place element = *array;

    append(element.text, sizeof element.text, "[%zu]", index);
    element.address += index * size;
    element.through = false;
    return element;
}

static void visit_elements(struct name_search *search, const struct place *place, Dwarf_Die *range,
                           Dwarf_Die *type)
{
    Dwarf_Die inner, bare = *type;
    const bool is_last = dwarf_siblingof(range, &inner) != 0;
    size_t size = size_of(type), count = 0;
    bool opaque;

    for (Dwarf_Die each = *range;;) {
        const size_t length =
            number_at(&each, DW_AT_count, number_at(&each, DW_AT_upper_bound, UINT64_MAX) + 1);

        if (dwarf_dieoffset(&each) == dwarf_dieoffset(range))
            count = length;
        else
            size *= length;
        if (dwarf_siblingof(&each, &each) != 0)
            break;
    }
    if (!size || !peel(&bare, &opaque))
        return;

    const size_t offset = (uintptr_t)search->query->address - (uintptr_t)place->address;
    const bool guessed = count == 0 && offset / size < MOST_ELEMENTS; /* no length is declared */
    const bool inside = offset / size < count || guessed;

    if (is_last && offset / size < count && dwarf_tag(&bare) == DW_TAG_base_type &&
        count * size - offset > search->room)
        search->room = count * size - offset;
    if (inside && dwarf_tag(&bare) == DW_TAG_base_type && search->query->size > size) {
        offer(search, place, false);
        return;
    }
    if (!inside && search->query->address && (opaque || dwarf_tag(&bare) == DW_TAG_base_type))
        return;
    for (size_t i = inside ? offset / size : 0, end = inside ? i + 1 : count;
         i < end && (inside || i < MOST_ELEMENTS); i++) {
        struct place element = element_of(place, i, size);

        element.cost += guessed ? COST_OF_INDEX + (int)i / 32 : 0;
        if (is_last)
            visit(search, &element, type);
        else
            visit_elements(search, &element, &inner, type);
    }
}

static void visit_members(struct name_search *search, const struct place *place, Dwarf_Die *type)
{
    Dwarf_Die member, member_type;

    for (int end = dwarf_child(type, &member); !end; end = dwarf_siblingof(&member, &member)) {
        struct place inner = *place;

        if (dwarf_tag(&member) != DW_TAG_member || !type_of(&member, &member_type))
            continue;
        inner.address += number_at(&member, DW_AT_data_member_location, 0);
        if (dwarf_diename(&member)) {
            append(inner.text, sizeof inner.text, "%s%s", place->through ? "->" : ".",
                   dwarf_diename(&member));
            inner.through = false;
        }
        visit(search, &inner, &member_type);
    }
}

static void follow(struct name_search *search, const struct place *pointer, Dwarf_Die *type)
{
    const struct name_query *query = search->query;
    struct place target = *pointer;
    Dwarf_Die pointee;

    if (!query->is_readable || ++target.pointers > MOST_POINTERS ||
        !query->is_readable(pointer->address, sizeof target.address))
        return;
    memcpy(&target.address, pointer->address, sizeof target.address);
    if (space_offset(target.address) >= SPACE_SIZE)
        return;
    target.cost += COST_OF_POINTER;
    if (target.through)
        append(target.text, sizeof target.text, "[0]");
    target.through = true;

    const size_t size = type_of(type, &pointee) ? size_of(&pointee) : 0;
    const bool in_block =
        query->block && query->block <= target.address && target.address <= query->address;
    const size_t index = in_block && size ? (size_t)(query->address - target.address) / size : 0;

    if (!size && in_block) {
        target.cost += COST_OF_NO_TYPE;
        if (query->address > target.address)
            append(target.text, sizeof target.text, "+%td", query->address - target.address);
        offer(search, &target, true);
    } else if (size) {
        visit(search, &target, &pointee);
    }
    if (index > 0) {
        target = element_of(&target, index, size);
        target.cost += COST_OF_INDEX + (size == 1);
        visit(search, &target, &pointee);
    }
}

static bool holds_id(const struct name_query *query, const struct place *place, size_t size)
{
    return !query->address && size == sizeof query->id && query->is_readable &&
           query->is_readable(place->address, size) &&
           memcmp(place->address, &query->id, size) == 0;
}

static void visit(struct name_search *search, const struct place *place, Dwarf_Die *declared)
{
    Dwarf_Die type = *declared, range, element;
    bool opaque;

    if (place->cost >= search->cost || ++search->visits > MOST_VISITS || !peel(&type, &opaque))
        return;

    const size_t size = size_of(&type);
    const int tag = opaque ? DW_TAG_base_type : dwarf_tag(&type);
    const bool is_record = tag == DW_TAG_structure_type || tag == DW_TAG_union_type;

    if (is_record && !(holds(search, place, size) && search->query->size >= size))
        visit_members(search, place, &type);
    else if (tag == DW_TAG_array_type && dwarf_child(&type, &range) == 0 &&
             type_of(&type, &element))
        visit_elements(search, place, &range, &element);
    else if (holds(search, place, size) || holds_id(search->query, place, size))
        offer(search, place, opaque || search->query->size > size);
    else if (tag == DW_TAG_pointer_type)
        follow(search, place, &type);
}

/* What a function's variables are placed from. Without optimisation that is the frame pointer, or
 * the frame address, which is a fixed way above it. */
static const unsigned char *frame_base(const struct image *image, const struct frame *frame,
                                       Dwarf_Die *function)
{
    Dwarf_Attribute attribute;
    Dwarf_Op *ops;
    size_t count;

    if (dwarf_getlocation(dwarf_attr(function, DW_AT_frame_base, &attribute), &ops, &count) != 0 ||
        count != 1 || ops[0].atom != DW_OP_call_frame_cfa)
        return frame->pointer;

    Dwarf_CFI *const table = dwarf_getcfi_elf(image->object.elf);
    Dwarf_Frame *rules = NULL;
    const unsigned char *base = frame->pointer;

    if (table &&
        dwarf_cfi_addrframe(table, (Dwarf_Addr)(space + frame->site - image->base), &rules) == 0 &&
        dwarf_frame_cfa(rules, &ops, &count) == 0 && count == 1 && ops[0].atom == DW_OP_bregx)
        base += ops[0].number2;
    free(rules);
    (void)dwarf_cfi_end(table); /* it only frees memory */
    return base;
}

static void visit_variables(struct name_search *search, Dwarf_Die *scope, const unsigned char *base)
{
    const struct name_query *query = search->query;
    Dwarf_Die variable, type;
    Dwarf_Attribute attribute;
    Dwarf_Op *ops;
    size_t count;

    for (int end = dwarf_child(scope, &variable); !end;
         end = dwarf_siblingof(&variable, &variable)) {
        struct place place = {.cost = base != NULL};

        if (!base && (dwarf_tag(&variable) == DW_TAG_subprogram ||
                      dwarf_tag(&variable) == DW_TAG_lexical_block))
            visit_variables(search, &variable, NULL); /* for the static ones */
        if (!dwarf_diename(&variable) || !type_of(&variable, &type) ||
            dwarf_getlocation(dwarf_attr(&variable, DW_AT_location, &attribute), &ops, &count) != 0)
            continue;
        if (count == 1 && ops[0].atom == DW_OP_addr && !base)
            place.address = query->image->base + ops[0].number;
        else if (count > 0 && ops[0].atom == DW_OP_fbreg && base)
            place.address = base + (int64_t)ops[0].number;
        else
            continue;
        if (count == 2 && ops[1].atom == DW_OP_deref && /* an array of variable length */
            query->is_readable && query->is_readable(place.address, sizeof place.address))
            memcpy(&place.address, (const void *)place.address, sizeof place.address);
        append(place.text, sizeof place.text, "%s", dwarf_diename(&variable));
        visit(search, &place, &type);
    }
}

static void visit_frame(struct name_search *search, const struct frame *frame)
{
    Dwarf_Die *scopes;
    const int count = site_scopes(frame->site, &scopes);
    int function = 0;

    while (function < count && dwarf_tag(&scopes[function]) != DW_TAG_subprogram)
        function++;
    for (int i = 0; function < count && i <= function; i++)
        visit_variables(search, &scopes[i],
                        frame_base(search->query->image, frame, &scopes[function]));
    free(scopes);
}

static void visit_all(struct name_search *search)
{
    const struct name_query *query = search->query;
    Dwarf_Die unit;

    for (Dwarf_CU *each = NULL;
         dwarf_get_units(query->image->dwarf, each, &each, NULL, NULL, &unit, NULL) == 0;)
        visit_variables(search, &unit, NULL);
    for (size_t i = 0; i < query->frame_count && search->cost > 1; i++)
        visit_frame(search, &query->frames[i]);
}

bool name_find(const struct name_query *query, char name[NAME_SIZE])
{
    name[0] = '\0';
    visit_all(&(struct name_search){.query = query, .best = name, .cost = INT_MAX});
    return name[0];
}

size_t name_room_in_array(const struct name_query *query)
{
    struct name_search search = {.query = query, .cost = INT_MAX};

    visit_all(&search);
    return search.room;
}

bool name_is_listed(const char *name, const char *list)
{
    static const char separators[] = "*[]-.>+ ";

    for (size_t length; list && *list; list += length + (list[length] == ',')) {
        length = strcspn(list, ",");
        for (const char *at = name; length > 0 && *at; at++)
            if ((at == name || strchr(separators, at[-1])) && strncmp(at, list, length) == 0 &&
                strchr(separators, at[length]))
                return true;
    }
    return false;
}
