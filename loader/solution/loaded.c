#include "loader/solution/loaded.h"

#include "base/heap.h"
#include "model/source.h"

#include <ctype.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct loaded_file *all_loaded;

struct loaded_file *loaded_add(const char *path, struct error *error)
{
    struct loaded_file *loaded = allocate(1, sizeof *loaded, error);

    if (!loaded)
        return NULL;
    loaded->next = all_loaded;
    append(loaded->path, sizeof loaded->path, "%s", path);
    return all_loaded = loaded;
}

struct loaded_file *loaded_from(const char *path)
{
    struct loaded_file *loaded = all_loaded;

    while (loaded && strcmp(loaded->path, path) != 0)
        loaded = loaded->next;
    return loaded;
}

const struct loaded_file *loaded_at(const void *address, const struct loaded_build **build)
{
    Dl_info where;

    if (!all_loaded || !address || !dladdr(address, &where))
        return NULL;
    for (const struct loaded_file *each = all_loaded; each; each = each->next) {
        const bool real = each->real.base == (uintptr_t)where.dli_fbase;

        if (!real && each->silent.base != (uintptr_t)where.dli_fbase)
            continue;
        if (build)
            *build = real ? &each->real : &each->silent;
        return each;
    }
    return NULL;
}

/* A function's static `count` is "count.0" to GCC, and "enter.count" to Clang. */
const char *loaded_variable_name(const void *address)
{
    static char name[80];
    const struct loaded_build *build;
    const char *symbol = loaded_at(address, &build)
                             ? object_variable(&build->object, (uintptr_t)address - build->base)
                             : NULL;

    if (!symbol)
        return NULL;

    const char *const dot = strchr(symbol, '.');
    if (dot && dot[1] && !isdigit((unsigned char)dot[1]))
        symbol = dot + 1;
    snprintf(name, sizeof name, "the variable %.*s", (int)strcspn(symbol, "."), symbol);
    return name;
}

static int line_of(const struct loaded_file *loaded, const void *code)
{
    const struct loaded_build *build;

    if (loaded_at(code, &build) != loaded)
        return 0;
    return object_line(&build->object, (uintptr_t)code - build->base, loaded->file.name);
}

void loaded_locate_error(const struct loaded_file *loaded, struct error *error)
{
    static char quotation[SOURCE_CODE_SIZE + 16];
    const struct source_file *file = &loaded->file;
    const size_t length = strlen(file->name);
    char code[SOURCE_CODE_SIZE];

    if (!file->text || error->kind != ERROR_INVALID || error->detail)
        return;

    int line = line_of(loaded, error->code);
    if (line > 0) {
        const struct error bare = *error;

        *error = (struct error){0};
        error_invalid(error, "%s:%d: %s", file->name, line, bare.message);
    } else if (strncmp(error->message, file->name, length) == 0 && error->message[length] == ':') {
        line = (int)strtol(error->message + length + 1, NULL, 10);
    }
    source_line(file->text, line, code);
    if (line > 0 && code[0]) {
        snprintf(quotation, sizeof quotation, "%5d | %s", line, code);
        error->detail = quotation;
    }
}
