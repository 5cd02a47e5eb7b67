/* From addresses in a user's compiled file to the names and lines of its source. */
#include "loader/loaded.h"
#include "loader/own.h"
#include "loader/tool.h"
#include "model/source.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    LOOK_UP_SECONDS = 5
};

/* A function's static `count` is "count.0" to GCC, and "enter.count" to Clang. */
const char *loaded_variable_name(const void *address)
{
    static char name[80];
    const struct own_build *build;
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

/* addr2line comes with the linker. It gives the innermost inlined function first, which may be one
 * of the lab's. Without it, the message only lacks its line. */
static int line_of(const struct own_loaded *loaded, const void *code)
{
    static struct tool_run run;
    const struct own_build *build;
    char offset[32] = "", wanted[sizeof loaded->file.name + 8] = "";
    struct error ignored = {0};

    if (loaded_at(code, &build) != loaded)
        return 0;
    append(offset, sizeof offset, "%#jx", (uintmax_t)((uintptr_t)code - build->base));
    append(wanted, sizeof wanted, "/here/%s:", loaded->file.name);
    if (!tool_run((const char *[]){"addr2line", "-i", "-e", "/proc/self/fd/0", offset, NULL},
                  build->object.fd, LOOK_UP_SECONDS, &run, &ignored))
        return 0;

    const char *const found = strstr(run.output, wanted);
    return found ? (int)strtol(found + strlen(wanted), NULL, 10) : 0;
}

void loaded_blame(const struct own_loaded *loaded, struct error *error)
{
    static char quotation[SOURCE_CODE_SIZE + 16];
    const struct own_file *file = &loaded->file;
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

void own_blame(const struct lab_solution *solution, struct error *error)
{
    const struct own_loaded *loaded = loaded_at(solution, NULL);

    if (loaded)
        loaded_blame(loaded, error);
}
