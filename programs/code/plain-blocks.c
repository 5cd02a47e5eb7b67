#include "programs/code/plain-blocks.h"

#include "programs/code/instructions.h"

#include <stdlib.h>

enum {
    MOST_LOOKED_AT = 1000 /* instructions, for one block */
};

/* Whether the next call is of the hook that begins a block, whichever way the jumps go. */
static bool comes_to_hook(const struct function_code *code, size_t place, Dwarf_Addr hook,
                          int *budget)
{
    while (place < code->count && --*budget > 0) {
        const struct instruction *const it = &code->instructions[place];

        if (it->is_call)
            return it->callee == hook;
        if (it->jumps && !comes_to_hook(code, it->target, hook, budget))
            return false;
        if (!it->goes_on)
            return it->jumps;
        place++;
    }
    return false;
}

void plain_blocks_find(code_site block, void (*found)(code_site block, bool is_plain))
{
    const struct image *const image = image_at(space + block);
    struct frame_layout layout = {0};
    struct function_code code = {0};
    Dwarf_Addr hook = 0;

    if (image && frame_layout_read(block, &layout) && function_decode(image, &layout, &code))
        for (size_t i = 0; i < code.count; i++)
            if (site_of_call(image, &code.instructions[i]) == block)
                hook = code.instructions[i].callee;
    for (size_t i = 0; hook && i < code.count; i++)
        if (code.instructions[i].callee == hook)
            found(site_of_call(image, &code.instructions[i]),
                  comes_to_hook(&code, i + 1, hook, &(int){MOST_LOOKED_AT}));
    free(layout.variables);
    free(code.instructions);
}
