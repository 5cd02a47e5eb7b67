#include "loader/object.h"

#include <errno.h>
#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

typedef ElfW(Ehdr) elf_header;
typedef ElfW(Shdr) elf_section;
typedef ElfW(Sym) elf_symbol;

static const elf_header *header_of(const struct own_object *object)
{
    return (const void *)object->bytes;
}

static const elf_section *section_at(const struct own_object *object, size_t index)
{
    return (const elf_section *)(const void *)(object->bytes + header_of(object)->e_shoff) + index;
}

static bool holds(const struct own_object *object, size_t offset, size_t size)
{
    return offset <= object->size && size <= object->size - offset;
}

/* $CC may be any program, so nothing is read before it is known to lie within the file. */
static bool is_sound(const struct own_object *object)
{
    const elf_header *header = header_of(object);

    if (!holds(object, 0, sizeof *header) || memcmp(header->e_ident, ELFMAG, SELFMAG) != 0 ||
        header->e_ident[EI_CLASS] != (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32) ||
        header->e_type != ET_DYN ||
        !holds(object, header->e_shoff, header->e_shnum * sizeof(elf_section)))
        return false;
    for (size_t i = 0; i < header->e_shnum; i++) {
        const elf_section *section = section_at(object, i);

        if (section->sh_link >= header->e_shnum ||
            (section->sh_type != SHT_NOBITS &&
             !holds(object, section->sh_offset, section->sh_size)))
            return false;
    }
    return true;
}

bool object_open(struct own_object *object, int fd, struct error *error)
{
    struct stat status;

    *object = (struct own_object){.fd = fd};
    if (fstat(fd, &status) != 0)
        return error_call(error, "fstat", errno);
    if (status.st_size > 0) {
        const void *bytes = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, fd, 0);

        if (bytes == MAP_FAILED)
            return error_call(error, "mmap", errno);
        *object = (struct own_object){fd, bytes, (size_t)status.st_size};
    }
    return is_sound(object) ||
           error_invalid(error, "the compiler made something that this program cannot load: set CC "
                                "to a C compiler for this machine, such as gcc or clang");
}

/* A symbol of the table of this type, and its name; NULL after the last. */
static const elf_symbol *symbol_at(const struct own_object *object, unsigned type, size_t index,
                                   const char **name)
{
    for (size_t i = 0; i < header_of(object)->e_shnum; i++) {
        const elf_section *table = section_at(object, i);
        const elf_section *names = section_at(object, table->sh_link);

        if (table->sh_type != type || names->sh_type != SHT_STRTAB ||
            index >= table->sh_size / sizeof(elf_symbol))
            continue;

        const elf_symbol *symbol =
            (const elf_symbol *)(const void *)(object->bytes + table->sh_offset) + index;
        const char *const all = (const char *)object->bytes + names->sh_offset;
        const bool ends = symbol->st_name < names->sh_size && all[names->sh_size - 1] == '\0';

        *name = ends ? all + symbol->st_name : "";
        return symbol;
    }
    return NULL;
}

const char *object_next_import(const struct own_object *object, size_t *cursor)
{
    const char *name;

    for (const elf_symbol *symbol; (symbol = symbol_at(object, SHT_DYNSYM, (*cursor)++, &name));)
        if (symbol->st_shndx == SHN_UNDEF && name[0])
            return name;
    return NULL;
}

bool object_defines(const struct own_object *object, const char *name)
{
    const elf_symbol *symbol;
    const char *found;

    for (size_t i = 0; (symbol = symbol_at(object, SHT_DYNSYM, i, &found)); i++)
        if (symbol->st_shndx != SHN_UNDEF && strcmp(found, name) == 0)
            return true;
    return false;
}

size_t object_count_hooks(const struct own_object *object)
{
    size_t count = 0;

    for (size_t i = 0; i < header_of(object)->e_shnum; i++) {
        const elf_section *section = section_at(object, i);

        if (section->sh_type == SHT_INIT_ARRAY || section->sh_type == SHT_FINI_ARRAY)
            count += section->sh_size / sizeof(void (*)(void));
    }
    return count;
}

const char *object_variable(const struct own_object *object, uintptr_t offset)
{
    const elf_symbol *symbol;
    const char *name;

    for (size_t i = 0; (symbol = symbol_at(object, SHT_SYMTAB, i, &name)); i++)
        if (ELF64_ST_TYPE(symbol->st_info) == STT_OBJECT &&
            offset - symbol->st_value < symbol->st_size)
            return name;
    return NULL;
}
