#include "loader/object.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <gelf.h>
#include <string.h>

bool object_open(struct object_file *object, int fd, struct error *error)
{
    GElf_Ehdr header;

    (void)elf_version(EV_CURRENT); /* if this fails, so does elf_begin */
    *object = (struct object_file){fd, elf_begin(fd, ELF_C_READ_MMAP, NULL)};
    if (!object->elf)
        return error_failed(error, "elf_begin failed: %s", elf_errmsg(-1));
    return (gelf_getehdr(object->elf, &header) && header.e_type == ET_DYN &&
            gelf_getclass(object->elf) == (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32)) ||
           error_invalid(error, "the compiler made something that this program cannot load: set CC "
                                "to a C compiler for this machine, such as gcc or clang");
}

/* Read a symbol of the table of this type. Returns its name, or NULL after the last. */
static const char *symbol_at(const struct object_file *object, unsigned type, size_t index,
                             GElf_Sym *symbol)
{
    GElf_Shdr header;

    for (Elf_Scn *section = NULL; (section = elf_nextscn(object->elf, section));)
        if (gelf_getshdr(section, &header) && header.sh_type == type &&
            gelf_getsym(elf_getdata(section, NULL), (int)index, symbol))
            return elf_strptr(object->elf, header.sh_link, symbol->st_name);
    return NULL;
}

const char *object_next_import(const struct object_file *object, size_t *cursor)
{
    GElf_Sym symbol;

    for (const char *name; (name = symbol_at(object, SHT_DYNSYM, (*cursor)++, &symbol));)
        if (symbol.st_shndx == SHN_UNDEF && name[0])
            return name;
    return NULL;
}

bool object_defines(const struct object_file *object, const char *name)
{
    GElf_Sym symbol;
    const char *found;

    for (size_t i = 0; (found = symbol_at(object, SHT_DYNSYM, i, &symbol)); i++)
        if (symbol.st_shndx != SHN_UNDEF && strcmp(found, name) == 0)
            return true;
    return false;
}

size_t object_count_hooks(const struct object_file *object)
{
    GElf_Shdr header;
    size_t count = 0;

    for (Elf_Scn *section = NULL; (section = elf_nextscn(object->elf, section));)
        if (gelf_getshdr(section, &header) &&
            (header.sh_type == SHT_INIT_ARRAY || header.sh_type == SHT_FINI_ARRAY))
            count += header.sh_size / sizeof(void (*)(void));
    return count;
}

size_t object_memory_size(const struct object_file *object)
{
    GElf_Phdr segment;
    size_t size = 0;

    for (int i = 0; gelf_getphdr(object->elf, i, &segment); i++)
        if (segment.p_type == PT_LOAD)
            size += segment.p_memsz;
    return size;
}

const char *object_variable(const struct object_file *object, uintptr_t offset)
{
    GElf_Sym symbol;
    const char *name;

    for (size_t i = 0; (name = symbol_at(object, SHT_SYMTAB, i, &symbol)); i++)
        if (GELF_ST_TYPE(symbol.st_info) == STT_OBJECT && offset - symbol.st_value < symbol.st_size)
            return name;
    return NULL;
}

static bool is_named(const char *path, const char *file)
{
    return path && strcmp(basename(path), file) == 0;
}

static Dwarf_Word attribute(Dwarf_Die *entry, unsigned name)
{
    Dwarf_Attribute found;
    Dwarf_Word value;

    return dwarf_formudata(dwarf_attr(entry, name, &found), &value) == 0 ? value : 0;
}

static int line_in_unit(Dwarf_Die *unit, uintptr_t offset, const char *file)
{
    Dwarf_Line *const row = dwarf_getsrc_die(unit, offset);
    Dwarf_Files *files;
    Dwarf_Die scope;
    int line = 0;

    if (is_named(dwarf_linesrc(row, NULL, NULL), file) && dwarf_lineno(row, &line) == 0)
        return line;
    if (dwarf_getsrcfiles(unit, &files, NULL) != 0)
        return 0;

    /* Go down the scopes that hold the code, and keep the innermost call that the file makes. */
    for (int end = dwarf_child(unit, &scope); !end;) {
        const bool holds = dwarf_haspc(&scope, offset) > 0;

        if (holds &&
            is_named(dwarf_filesrc(files, attribute(&scope, DW_AT_call_file), NULL, NULL), file))
            line = (int)attribute(&scope, DW_AT_call_line);
        end = holds ? dwarf_child(&scope, &scope) : dwarf_siblingof(&scope, &scope);
    }
    return line;
}

int object_line(const struct object_file *object, uintptr_t offset, const char *file)
{
    Dwarf *const dwarf = dwarf_begin_elf(object->elf, DWARF_C_READ, NULL);
    Dwarf_Die unit;
    int line = 0;

    /* Clang makes no index of addresses, so each unit is asked. */
    for (Dwarf_CU *each = NULL; dwarf_get_units(dwarf, each, &each, NULL, NULL, &unit, NULL) == 0;)
        if (dwarf_haspc(&unit, offset) > 0)
            line = line_in_unit(&unit, offset, file);
    (void)dwarf_end(dwarf); /* it only frees memory */
    return line;
}
