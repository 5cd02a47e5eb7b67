/* Where a function keeps its variables, according to the debugging information. */
#ifndef PROGRAMS_CODE_FRAME_LAYOUT_H
#define PROGRAMS_CODE_FRAME_LAYOUT_H

#include "programs/code/image.h"

/* Some bytes of a frame. The offset is from the frame pointer. */
struct slot {
    int32_t offset;
    uint32_t size;
};

struct variable {
    struct slot slot;
    uint32_t overrun; /* of an array: one element, as a program that is out by one often works */
    bool is_number;   /* and not a pointer, an array, a struct or a union */
};

struct frame_layout {
    Dwarf_Addr start, end; /* of the function's code, in its image */
    struct variable *variables;
    size_t count, capacity;
};

/* Of the x86-64 function that holds a site. False if that is not known, or if a nested function
 * can use the variables too. Either way, free `variables`. */
bool frame_layout_read(code_site site, struct frame_layout *layout);

#endif
