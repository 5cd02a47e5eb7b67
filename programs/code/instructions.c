#include "programs/code/instructions.h"

#include "config.h"

#if defined(HAVE_CAPSTONE) && defined(__x86_64__)

#include "base/heap.h"
#include "base/status.h"

#include <capstone.h>
#include <gelf.h>
#include <stdlib.h>
#include <string.h>

const bool can_decode = true;

enum {
    STUB_SIZE = 16
};

struct decoder {
    const struct image *image;
    csh handle;
    const cs_insn *all;
    struct function_code *code;
    int32_t reserved;   /* the stack pointer, once the function has begun */
    bool uses_the_rest; /* of the stack, through the stack pointer */
};

/* From the file, since empty-loops.c changes what is in memory. */
static const uint8_t *bytes_at(const struct image *image, Dwarf_Addr start, Dwarf_Addr end)
{
    GElf_Phdr part;

    for (int i = 0; gelf_getphdr(image->object.elf, i, &part); i++)
        if (part.p_type == PT_LOAD && part.p_vaddr <= start && end <= part.p_vaddr + part.p_filesz)
            return (const uint8_t *)elf_rawfile(image->object.elf, NULL) + part.p_offset +
                   (start - part.p_vaddr);
    return NULL;
}

static const char *import_stored_at(Elf *elf, Dwarf_Addr address)
{
    GElf_Shdr header, table;
    GElf_Rela entry;
    GElf_Sym symbol;
    const char *name = NULL;

    for (Elf_Scn *each = NULL; (each = elf_nextscn(elf, each)) && gelf_getshdr(each, &header);) {
        Elf_Scn *const symbols =
            header.sh_type == SHT_RELA ? elf_getscn(elf, header.sh_link) : NULL;

        for (int i = 0; symbols && gelf_getrela(elf_getdata(each, NULL), i, &entry); i++)
            if (entry.r_offset == address && gelf_getshdr(symbols, &table) &&
                gelf_getsym(elf_getdata(symbols, NULL), (int)GELF_R_SYM(entry.r_info), &symbol))
                name = elf_strptr(elf, table.sh_link, symbol.st_name);
    }
    return name ? name : "";
}

static bool has_register(const cs_insn *it, size_t operand, x86_reg name)
{
    const cs_x86 *const x86 = &it->detail->x86;

    return operand < x86->op_count && x86->operands[operand].type == X86_OP_REG &&
           x86->operands[operand].reg == name;
}

static bool moves_stack_by_constant(const cs_insn *it, x86_insn how)
{
    return it->id == how && has_register(it, 0, X86_REG_RSP) &&
           it->detail->x86.operands[1].type == X86_OP_IMM;
}

/* Returns how many instructions make the frame, or 0 if they are not the usual ones. */
static size_t read_prologue(struct decoder *decoder)
{
    const cs_insn *const all = decoder->all;
    const size_t count = decoder->code->count;
    size_t i = all[0].id == X86_INS_ENDBR64;

    if (i + 2 >= count || all[i].id != X86_INS_PUSH || !has_register(&all[i], 0, X86_REG_RBP) ||
        all[i + 1].id != X86_INS_MOV || !has_register(&all[i + 1], 0, X86_REG_RBP) ||
        !has_register(&all[i + 1], 1, X86_REG_RSP))
        return 0;
    for (i += 2; i + 1 < count && all[i].id == X86_INS_PUSH; i++)
        decoder->code->highest -= (int32_t)sizeof(void *);
    decoder->reserved = decoder->code->lowest = decoder->code->highest;
    if (moves_stack_by_constant(&all[i], X86_INS_SUB))
        decoder->reserved -= (int32_t)all[i++].detail->x86.operands[1].imm;
    return i;
}

/* To take a write for a read is safe, so only the commonest are known. */
static bool only_writes_first_operand(const cs_insn *it)
{
    return it->id == X86_INS_MOV || it->id == X86_INS_MOVSS || it->id == X86_INS_MOVSD ||
           it->id == X86_INS_MOVQ || it->id == X86_INS_MOVAPS;
}

static bool read_memory_operand(struct decoder *decoder, const cs_insn *it, size_t place,
                                struct instruction *instruction)
{
    const cs_x86_op *const operand = &it->detail->x86.operands[place];
    const x86_op_mem *const memory = &operand->mem;

    decoder->uses_the_rest |= memory->base == X86_REG_RSP;
    if (memory->base != X86_REG_RBP && memory->index != X86_REG_RBP)
        return memory->base != X86_REG_EBP && memory->index != X86_REG_EBP;
    instruction->slot = (struct slot){(int32_t)memory->disp, operand->size};
    instruction->use = it->id == X86_INS_LEA || memory->index != X86_REG_INVALID ? SLOT_ADDRESSED
                       : place == 0 && only_writes_first_operand(it)             ? SLOT_WRITTEN
                                                                                 : SLOT_READ;
    if (instruction->use != SLOT_ADDRESSED && memory->disp < decoder->code->lowest)
        decoder->code->lowest = (int32_t)memory->disp;
    return operand->size > 0 && memory->disp > -(int64_t)STACK_SIZE;
}

static bool read_register_operand(struct decoder *decoder, const cs_insn *it, size_t place,
                                  struct instruction *instruction)
{
    const x86_reg name = it->detail->x86.operands[place].reg;

    if (name == X86_REG_RSP) {
        decoder->uses_the_rest |= !moves_stack_by_constant(it, X86_INS_ADD);
        return it->id != X86_INS_AND; /* a frame that is aligned anew has no fixed offsets */
    }
    if (name == X86_REG_RBP && it->id == X86_INS_ADD && place == 1) {
        instruction->use = SLOT_ADDRESSED; /* the offset is added later, so it could be any */
        return true;
    }
    return name == X86_REG_RBP ? it->id == X86_INS_POP
                               : name != X86_REG_EBP && name != X86_REG_BP && name != X86_REG_BPL;
}

static bool find_target(const struct decoder *decoder, const cs_insn *jump, size_t *target)
{
    const cs_x86_op *const operand = &jump->detail->x86.operands[0];

    for (*target = 0; operand->type == X86_OP_IMM && *target < decoder->code->count; ++*target)
        if (decoder->all[*target].address == (uint64_t)operand->imm)
            return true;
    return false;
}

static bool read_instruction(struct decoder *decoder, const cs_insn *it,
                             struct instruction *instruction)
{
    const cs_x86 *const x86 = &it->detail->x86;

    instruction->is_call = it->id == X86_INS_CALL;
    if (instruction->is_call && x86->operands[0].type == X86_OP_IMM)
        instruction->callee = (Dwarf_Addr)x86->operands[0].imm;
    instruction->goes_on = it->id != X86_INS_JMP && it->id != X86_INS_RET;
    instruction->jumps =
        !instruction->is_call && (cs_insn_group(decoder->handle, it, CS_GRP_JUMP) ||
                                  cs_insn_group(decoder->handle, it, CS_GRP_BRANCH_RELATIVE));
    decoder->uses_the_rest |= it->id == X86_INS_PUSH;
    for (size_t i = 0; i < x86->op_count; i++)
        if ((x86->operands[i].type == X86_OP_MEM &&
             !read_memory_operand(decoder, it, i, instruction)) ||
            (x86->operands[i].type == X86_OP_REG &&
             !read_register_operand(decoder, it, i, instruction)))
            return false;
    return !instruction->jumps || find_target(decoder, it, &instruction->target);
}

/* What a call goes to, if that is a stub which jumps to an imported function; or "". */
static const char *import_called(const struct decoder *decoder, Dwarf_Addr stub)
{
    const uint8_t *const bytes = bytes_at(decoder->image, stub, stub + STUB_SIZE);
    cs_insn *all = NULL;
    const size_t count = bytes ? cs_disasm(decoder->handle, bytes, STUB_SIZE, stub, 2, &all) : 0;
    const cs_insn *const jump = count == 2 ? &all[all[0].id == X86_INS_ENDBR64] : NULL;
    const char *name = "";

    if (jump && jump->id == X86_INS_JMP && jump->detail->x86.operands[0].type == X86_OP_MEM &&
        jump->detail->x86.operands[0].mem.base == X86_REG_RIP)
        name = import_stored_at(decoder->image->object.elf,
                                jump->address + jump->size +
                                    (uint64_t)jump->detail->x86.operands[0].mem.disp);
    cs_free(all, count);
    return name;
}

/* GCC announces the temporary values of an atomic operation: lea to rax, a move to rdi, and the
 * call. Neither register outlasts a call. */
static void find_announcement(const struct decoder *decoder, size_t place)
{
    static const char *const hooks[] = {"__tsan_read", "__tsan_write"};
    const cs_insn *const it = &decoder->all[place];
    struct instruction *const instruction = &decoder->code->instructions[place];

    if (instruction->use != SLOT_ADDRESSED || it[0].id != X86_INS_LEA ||
        it[0].detail->x86.operands[1].mem.index != X86_REG_INVALID ||
        !has_register(&it[0], 0, X86_REG_RAX) || it[1].id != X86_INS_MOV ||
        !has_register(&it[1], 0, X86_REG_RDI) || !has_register(&it[1], 1, X86_REG_RAX) ||
        !instruction[2].callee)
        return;

    const char *const name = import_called(decoder, instruction[2].callee);
    for (size_t i = 0; i < COUNT_OF(hooks); i++) {
        if (strncmp(name, hooks[i], strlen(hooks[i])) == 0) {
            instruction->use = SLOT_ANNOUNCED;
            instruction->slot.size = (uint32_t)strtoul(name + strlen(hooks[i]), NULL, 10);
        }
    }
}

static bool read_all(struct decoder *decoder)
{
    struct function_code *const code = decoder->code;
    const size_t first = read_prologue(decoder);

    code->instructions = must_allocate(code->count, sizeof *code->instructions);
    for (size_t i = 0; i < code->count; i++) {
        const cs_insn *const it = &decoder->all[i];

        code->instructions[i] =
            (struct instruction){.end = it->address + it->size, .goes_on = true};
        if (i >= first && !read_instruction(decoder, it, &code->instructions[i]))
            return false;
    }
    for (size_t i = first; i + 2 < code->count; i++)
        find_announcement(decoder, i);
    if (!decoder->uses_the_rest && decoder->reserved > -(int64_t)STACK_SIZE &&
        decoder->reserved < code->lowest)
        code->lowest = decoder->reserved;
    return first > 0;
}

bool function_decode(const struct image *image, const struct frame_layout *layout,
                     struct function_code *code)
{
    const uint8_t *const bytes = bytes_at(image, layout->start, layout->end);
    struct decoder decoder = {.image = image, .code = code};
    cs_insn *all = NULL;

    *code = (struct function_code){0};
    if (!bytes || cs_open(CS_ARCH_X86, CS_MODE_64, &decoder.handle) != CS_ERR_OK)
        return false;
    if (cs_option(decoder.handle, CS_OPT_DETAIL, CS_OPT_ON) == CS_ERR_OK)
        code->count =
            cs_disasm(decoder.handle, bytes, layout->end - layout->start, layout->start, 0, &all);
    decoder.all = all;

    const bool is_understood = all && code->count > 0 && read_all(&decoder) &&
                               code->instructions[code->count - 1].end == layout->end;
    cs_free(all, code->count);
    (void)cs_close(&decoder.handle); /* it only frees memory */
    return is_understood;
}

#else

const bool can_decode = false;

bool function_decode(const struct image *image, const struct frame_layout *layout,
                     struct function_code *code)
{
    (void)image, (void)layout;
    *code = (struct function_code){0};
    return false;
}

#endif
