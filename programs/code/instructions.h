/* What each instruction of a function does to the function's frame, and where it goes next. */
#ifndef PROGRAMS_CODE_INSTRUCTIONS_H
#define PROGRAMS_CODE_INSTRUCTIONS_H

#include "programs/code/frame-layout.h"

enum slot_use {
    SLOT_UNUSED,
    SLOT_READ,      /* and perhaps written too */
    SLOT_WRITTEN,   /* all of it, whatever it held */
    SLOT_ADDRESSED, /* a pointer is made from its offset, or an index is added */
    SLOT_ANNOUNCED, /* its address goes to the hook for an access, and nowhere else */
};

struct instruction {
    Dwarf_Addr end; /* the address after it */
    enum slot_use use;
    struct slot slot;
    bool is_call, goes_on, jumps;
    size_t target;     /* of the jump, as a place in the list */
    Dwarf_Addr callee; /* 0 unless it calls a fixed address */
};

static inline code_site site_of_call(const struct image *image, const struct instruction *call)
{
    return site_at(image->base + call->end - 1);
}

/* The slots lie from `lowest` up to `highest`, as offsets from the frame pointer. Above them are
 * saved registers. Below them may be arguments for a call, and arrays of variable length. */
struct function_code {
    struct instruction *instructions;
    size_t count;
    int32_t lowest, highest;
};

/* It takes Capstone, and an x86-64. */
extern const bool can_decode;

/* False if anything in it is not understood. Either way, free `instructions`. */
bool function_decode(const struct image *image, const struct frame_layout *layout,
                     struct function_code *code);

#endif
