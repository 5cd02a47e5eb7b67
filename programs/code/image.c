#include "programs/code/image.h"

#include "base/heap.h"
#include "programs/code/empty-loops.h"
#include "programs/code/flags.h"

#include <dwarf.h>
#include <errno.h>
#include <gelf.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(__aarch64__)
#define MACHINE EM_AARCH64
#define RELOCATION(x86, arm) R_AARCH64_##arm
#else
#define MACHINE EM_X86_64
#define RELOCATION(x86, arm) R_X86_64_##x86
#endif

static struct image *images; /* the latest first */

const struct image *image_at(const void *address)
{
    const struct image *image = images;

    while (image &&
           (uintptr_t)address - (uintptr_t)image->base >= (uintptr_t)(image->end - image->base))
        image = image->next;
    return image;
}

static size_t round_to_page(size_t size)
{
    const size_t page = (size_t)getpagesize();

    return (size + page - 1) / page * page;
}

static bool protect(unsigned char *start, const unsigned char *end, int how, struct error *error)
{
    return mprotect(start, (size_t)(end - start), how) == 0 || error_call(error, "mprotect", errno);
}

static bool copy_segments(struct image *image, struct error *error)
{
    Elf *const elf = image->object.elf;
    const char *const file = elf_rawfile(elf, NULL);
    GElf_Phdr part;

    image->base = images ? images->end + MEGABYTE : space + IMAGES_START;
    for (int i = 0; gelf_getphdr(elf, i, &part); i++) {
        if (part.p_type == PT_TLS) {
            image->thread_locals.first_values = image->base + part.p_vaddr;
            image->thread_locals.set = part.p_filesz;
            image->thread_locals.size = part.p_memsz;
        }
        if (part.p_type != PT_LOAD)
            continue;
        if (space_offset(image->base) + part.p_vaddr + part.p_memsz > IMAGES_SIZE)
            return error_invalid(error,
                                 "%s has more than %zu MB of global variables: make its arrays "
                                 "smaller",
                                 image->files[0].name, IMAGES_SIZE / MEGABYTE);
        image->end = image->base + round_to_page(part.p_vaddr + part.p_memsz);
        if (!image->data && (part.p_flags & PF_W))
            image->data = image->base + round_to_page(part.p_vaddr + 1) - getpagesize();
        if (!protect(image->base, image->end, PROT_READ | PROT_WRITE, error))
            return false;
        if (part.p_flags & PF_W)
            image->set_size = (size_t)(image->base + part.p_vaddr + part.p_filesz - image->data);
        memcpy(image->base + part.p_vaddr, file + part.p_offset, part.p_filesz);
    }
    return true;
}

static bool relocate(struct image *image, const GElf_Rela *entry, Elf_Scn *symbols,
                     import_resolver *resolve, struct error *error)
{
    Elf *const elf = image->object.elf;
    GElf_Shdr header;
    GElf_Sym symbol;

    if (!gelf_getshdr(symbols, &header) ||
        !gelf_getsym(elf_getdata(symbols, NULL), (int)GELF_R_SYM(entry->r_info), &symbol))
        return error_failed(error, "cannot read a symbol: %s", elf_errmsg(-1));

    const char *const name = elf_strptr(elf, header.sh_link, symbol.st_name);
    uintptr_t value = (uintptr_t)image->base + symbol.st_value;

    if (symbol.st_shndx == SHN_UNDEF && name && name[0] &&
        !(value = (uintptr_t)resolve(image, name, error)))
        return false;
    switch (GELF_R_TYPE(entry->r_info)) {
    case RELOCATION(NONE, NONE):
    case RELOCATION(DTPMOD64, TLS_DTPMOD):
        return true;
    case RELOCATION(DTPOFF64, TLS_DTPREL):
        value = symbol.st_value;
        break;
    case RELOCATION(RELATIVE, RELATIVE):
    case RELOCATION(64, ABS64):
    case RELOCATION(GLOB_DAT, GLOB_DAT):
    case RELOCATION(JUMP_SLOT, JUMP_SLOT):
        break;
    default:
        return error_invalid(error, "%s needs a relocation, of type %d, that the lab cannot make",
                             image->files[0].name, (int)GELF_R_TYPE(entry->r_info));
    }
    value += (uintptr_t)entry->r_addend;
    memcpy(image->base + entry->r_offset, &value, sizeof value);
    return true;
}

static void find_main(struct image *image, Elf_Data *symbols, size_t names)
{
    GElf_Sym symbol;

    for (int i = 0; gelf_getsym(symbols, i, &symbol); i++) {
        const char *const name = elf_strptr(image->object.elf, names, symbol.st_name);
        const void *const address = image->base + symbol.st_value;

        if (name && strcmp(name, "main") == 0 && GELF_ST_TYPE(symbol.st_info) == STT_FUNC)
            memcpy(&image->main, &address, sizeof address);
    }
}

static bool read_sections(struct image *image, import_resolver *resolve, struct error *error)
{
    Elf *const elf = image->object.elf;
    GElf_Shdr header;
    GElf_Rela entry;

    for (Elf_Scn *each = NULL; (each = elf_nextscn(elf, each)) && gelf_getshdr(each, &header);) {
        const struct function_list list = {(void *)(image->base + header.sh_addr),
                                           header.sh_size / sizeof(void *)};

        if (header.sh_type == SHT_INIT_ARRAY)
            image->constructors = list;
        if (header.sh_type == SHT_FINI_ARRAY)
            image->destructors = list;
        if (header.sh_type == SHT_DYNSYM)
            find_main(image, elf_getdata(each, NULL), header.sh_link);
        for (int i = 0;
             header.sh_type == SHT_RELA && gelf_getrela(elf_getdata(each, NULL), i, &entry); i++)
            if (!relocate(image, &entry, elf_getscn(elf, header.sh_link), resolve, error))
                return false;
    }
    return image->main ||
           error_invalid(error, "%s has no main function: name every C file of the program",
                         image->files[0].name);
}

static int look_at_main(Dwarf_Die *function, void *context)
{
    struct image *image = context;
    const char *const name = dwarf_diename(function);

    if (name && strcmp(name, "main") == 0)
        image->main_is_void = !dwarf_hasattr(function, DW_AT_type);
    return DWARF_CB_OK;
}

static bool open_dwarf(struct image *image, struct error *error)
{
    Dwarf_Die unit;

    if (!(image->dwarf = dwarf_begin_elf(image->object.elf, DWARF_C_READ, NULL)))
        return error_invalid(error,
                             "the compiler left no debugging information: take -s out of CC");
    for (Dwarf_CU *each = NULL;
         dwarf_get_units(image->dwarf, each, &each, NULL, NULL, &unit, NULL) == 0;)
        (void)dwarf_getfuncs(&unit, look_at_main, image, 0); /* a unit may have none */
    return true;
}

static bool waits_bare(const struct image *image)
{
    bool bare = false;

    for (size_t i = 0; i < image->file_count; i++) {
        for (const char *at = image->files[i].text; *(at = seek_identifier(at, "wait"));) {
            at += strlen("wait");
            at += strspn(at, " \t(");
            if (*at != ')' && *at != '0' && strncmp(at, "NULL", strlen("NULL")) != 0)
                return false;
            bare |= *at == ')';
        }
    }
    return bare;
}

/* The lab would not see what assembly code reads and writes. A mere pause or fence is harmless. */
static bool refuse_assembly(const struct source_file *file, struct error *error)
{
    static const char *const words[] = {"asm", "__asm", "__asm__"};
    static const char *const harmless[] = {"\"\"", "\"nop\"", "\"pause\"", "\"mfence\""};

    for (size_t i = 0; i < COUNT_OF(words); i++) {
        for (const char *at = file->text; *(at = seek_identifier(at, words[i]));) {
            int line = 1;
            size_t k = 0;

            at += strcspn(at, "\"");
            while (k < COUNT_OF(harmless) && strncmp(at, harmless[k], strlen(harmless[k])) != 0)
                k++;
            if (k < COUNT_OF(harmless)) {
                at += strlen(harmless[k]);
                continue;
            }
            for (const char *each = file->text; each < at; each++)
                line += *each == '\n';
            return error_invalid(error,
                                 "%s:%d uses asm, which the lab does not model: use an atomic "
                                 "operation, such as atomic_exchange",
                                 file->name, line);
        }
    }
    return true;
}

static bool place(struct image *image, import_resolver *resolve, struct error *error)
{
    GElf_Ehdr header;

    if (!gelf_getehdr(image->object.elf, &header) || header.e_machine != MACHINE)
        return error_invalid(error, "whole programs are checked on x86-64 and AArch64, and CC must "
                                    "compile for this machine");
    if (!copy_segments(image, error) || !open_dwarf(image, error) ||
        !read_sections(image, resolve, error))
        return false;
    if (!(image->first_values = allocate(image->set_size, 1, error)))
        return false;
    memcpy(image->first_values, image->data, image->set_size);
    memset(image->data, 0, image->set_size); /* a process fills it in as it starts */
    empty_loops_replace(image);
    image->waits_bare = waits_bare(image);
    __builtin___clear_cache((char *)image->base, (char *)image->data);
    return protect(image->base, image->data, PROT_READ | PROT_EXEC, error);
}

struct image *image_load(const char *const paths[], const char *const flags[],
                         import_resolver *resolve, struct error *error)
{
    static struct image *loading; /* if it fails, the lab is about to end */
    size_t count = 0;

    while (paths[count])
        count++;
    if (!(loading = allocate(1, sizeof *loading, error)) ||
        !(loading->files = allocate(count, sizeof *loading->files, error)))
        return NULL;
    for (; loading->file_count < count; loading->file_count++)
        if (!source_file_read(&loading->files[loading->file_count], paths[loading->file_count],
                              error) ||
            !refuse_assembly(&loading->files[loading->file_count], error))
            return NULL;

    const int fd = program_compile(loading->files, count, flags, error);
    if (fd < 0 || !space_reserve(error) || !object_open(&loading->object, fd, error) ||
        !place(loading, resolve, error))
        return NULL;
    loading->next = images;
    return images = loading;
}
