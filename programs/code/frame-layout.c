#include "programs/code/frame-layout.h"

#include "base/heap.h"
#include "base/status.h"
#include "programs/code/lines.h"

#include <dwarf.h>
#include <stdlib.h>

enum {
    FRAME_ADDRESS = 16 /* above the frame pointer: the old one, and the address to return to */
};

static bool type_of(Dwarf_Die *entry, Dwarf_Die *type)
{
    Dwarf_Attribute attribute;

    return dwarf_formref_die(dwarf_attr_integrate(entry, DW_AT_type, &attribute), type) &&
           dwarf_peel_type(type, type) == 0;
}

static size_t location_of(Dwarf_Die *entry, unsigned name, Dwarf_Op **ops)
{
    Dwarf_Attribute attribute;
    size_t count;

    return dwarf_getlocation(dwarf_attr(entry, name, &attribute), ops, &count) == 0 ? count : 0;
}

static bool measure(Dwarf_Die *entry, struct variable *variable)
{
    Dwarf_Die type, element;
    Dwarf_Word size, extra = 0;

    if (!type_of(entry, &type) || dwarf_aggregate_size(&type, &size) != 0 || size > STACK_SIZE)
        return false;

    const int tag = dwarf_tag(&type);
    if (tag == DW_TAG_array_type &&
        (!type_of(&type, &element) || dwarf_aggregate_size(&element, &extra) != 0))
        return false;
    variable->slot.size = (uint32_t)size;
    variable->overrun = (uint32_t)extra;
    variable->is_number = tag == DW_TAG_base_type || tag == DW_TAG_enumeration_type;
    return true;
}

static bool add_variable(struct frame_layout *layout, Dwarf_Die *entry, int32_t base)
{
    struct variable variable = {.slot.size = sizeof(void *)};
    struct error error = {0};
    Dwarf_Op *ops;
    const size_t count = location_of(entry, DW_AT_location, &ops);

    if (count == 0 || ops[0].atom != DW_OP_fbreg)
        return true;

    /* For an array of variable length, the frame holds only a pointer. */
    if (count == 1 ? !measure(entry, &variable) : ops[1].atom != DW_OP_deref)
        return false;
    variable.slot.offset = base + (int32_t)ops[0].number;
    if (!reserve(&layout->variables, &layout->capacity, layout->count + 1, sizeof variable, &error))
        die_of(&error);
    layout->variables[layout->count++] = variable;
    return true;
}

static bool add_scope(struct frame_layout *layout, Dwarf_Die *scope, int32_t base)
{
    Dwarf_Die entry;

    for (int end = dwarf_child(scope, &entry); !end; end = dwarf_siblingof(&entry, &entry)) {
        const bool is_nested_function =
            dwarf_tag(&entry) == DW_TAG_subprogram && !dwarf_hasattr(&entry, DW_AT_declaration);

        if (is_nested_function || !add_variable(layout, &entry, base) ||
            !add_scope(layout, &entry, base))
            return false;
    }
    return true;
}

static bool read_function(Dwarf_Die *function, struct frame_layout *layout)
{
    Dwarf_Op *base;

    return dwarf_lowpc(function, &layout->start) == 0 &&
           dwarf_highpc(function, &layout->end) == 0 &&
           location_of(function, DW_AT_frame_base, &base) == 1 &&
           (base->atom == DW_OP_call_frame_cfa || base->atom == DW_OP_reg6) &&
           add_scope(layout, function, base->atom == DW_OP_reg6 ? 0 : FRAME_ADDRESS);
}

bool frame_layout_read(code_site site, struct frame_layout *layout)
{
    Dwarf_Die *scopes;
    const int count = site_scopes(site, &scopes);
    int i = 0;

    *layout = (struct frame_layout){0};
    while (i < count && dwarf_tag(&scopes[i]) != DW_TAG_subprogram)
        i++;

    const bool is_known = i < count && read_function(&scopes[i], layout);
    free(scopes);
    return is_known;
}
