#include "loader/solution/flags.h"

#include "loader/compile.h"
#include "loader/solution/hint.h"

#define SILENCE "loader/solution/silence.h"

enum {
    SILENT_FLAGS = 2
};

// clang-format off
static const char *const flags[] = {
    /* For the silent build alone. $CC may have -Werror, and the other build has passed that. */
    ("-include../" SILENCE), "-w",

    "-O2", "-fPIC", "-shared", "-I../include",

    /* The file's names mean its own functions; the dynamic linker never runs on an explored stack;
     * and whatever the result imports or constructs, the user asked for, by that name. */
    "-Wl,-Bsymbolic,-z,now", "-nostartfiles", "-fno-sanitize=all", "-U_FORTIFY_SOURCE",

    /* A call's stub would have no line to report. */
    "-fno-plt",

    /* See runtime.c. */
    "-Wl,--wrap=stdout,--wrap=printf,--wrap=vprintf,--wrap=puts,--wrap=putchar",
    "-Wl,--wrap=__assert_fail,--wrap=__stack_chk_fail",

    /* A mistake must stay in the code, to be caught. The optimiser may otherwise drop a null
     * pointer's use, and make a loop of an endless recursion. */
    "-fno-delete-null-pointer-checks", "-fno-optimize-sibling-calls", "-fno-strict-aliasing",
    "-fwrapv", "-fstack-protector-strong",

    /* Code with these faults could do one thing under `check` and another in a run. */
    "-Werror=return-type", "-Werror=int-conversion", "-Werror=incompatible-pointer-types",
    NULL,
};
// clang-format on

int solution_compile(const struct source_file *file, bool silent, char *warnings,
                     struct error *error)
{
    const struct compilation compilation = {
        .files = file,
        .file_count = 1,
        .flags = silent ? flags : flags + SILENT_FLAGS,
        .embedded = (const char *const[]){"include/", SILENCE, NULL},
        .warnings = warnings,
    };
    const int fd = compile(&compilation, error);

    if (fd < 0 && error->kind == ERROR_INVALID && error->detail)
        hint_append(error->message, sizeof error->message, file, error->detail);
    return fd;
}
