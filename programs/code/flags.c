#include "programs/code/flags.h"

#include "base/heap.h"
#include "loader/compile.h"

#include <stdlib.h>
#include <string.h>

// clang-format off
static const char *const common_flags[] = {
    "-O0", "-w", "-pthread", "-fPIC", "-shared", "-fcommon", "-fno-omit-frame-pointer",
    "-fno-stack-protector", "-fstack-clash-protection", "-U_FORTIFY_SOURCE",
    "-fno-jump-tables", /* so that instructions.c can follow a switch */

    /* Each access to memory, and each block of code, calls library/hooks.c. The sanitizers' own
     * libraries are not linked, and nor is the C library: see imports.c. */
    "-fno-sanitize=all", "-fsanitize=thread", "-fsanitize-coverage=trace-pc", "-nostdlib",
    "-Wl,-Bsymbolic", "-lgcc",

    /* Inline code for these would call no hook. The rest must stay built in, since that is what
     * gives malloc its type in a file that lacks the header. */
    "-fno-builtin-memcpy", "-fno-builtin-memmove", "-fno-builtin-memset", "-fno-builtin-mempcpy",
    "-fno-builtin-memcmp", "-fno-builtin-strcpy", "-fno-builtin-stpcpy", "-fno-builtin-strncpy",
    "-fno-builtin-strcat", "-fno-builtin-strncat", "-fno-builtin-strcmp", "-fno-builtin-strncmp",
    "-fno-builtin-printf", "-fno-builtin-fprintf", "-fno-builtin-sprintf",
    "-fno-builtin-snprintf", "-fno-builtin-bzero", "-fno-builtin-bcopy",

    /* GCC 12 only warns of these. A compiler says nothing of a -Wno- that it does not know. */
    "-Wno-implicit-function-declaration", "-Wno-implicit-int", "-Wno-int-conversion",
    "-Wno-incompatible-pointer-types", "-Wno-incompatible-function-pointer-types",
    "-Wno-return-type", "-Wno-return-mismatch", "-Wno-declaration-missing-parameter-type",
    NULL,
};

/* Clang would leave out the read in x++, and the hook in `while (1);`. */
static const char *const clang_flags[] = {
    "-mllvm", "-tsan-instrument-read-before-write", "-fsanitize-coverage=no-prune",
    "-fno-sanitize-link-runtime", "-fheinous-gnu-extensions", NULL,
};

static const char *const gcc_flags[] = {
#ifdef __aarch64__
    "-mtls-dialect=trad",
#elif defined(__x86_64__)
    /* Each value that outlasts a call gets a slot of its own in the frame: see dead-slots.c. */
    "-ffixed-rbx", "-ffixed-r12", "-ffixed-r13", "-ffixed-r14", "-ffixed-r15", "-fstack-reuse=none",
#endif
    NULL,
};
// clang-format on

static size_t add_flags(const char **all, size_t count, const char *const flags[])
{
    for (; *flags; flags++, count++)
        if (all)
            all[count] = *flags;
    return count;
}

static int compile_with(struct compilation compilation, const char *const own[],
                        const char *const user_flags[], struct error *error)
{
    const size_t count =
        COUNT_OF(common_flags) + add_flags(NULL, 0, own) + add_flags(NULL, 0, user_flags);
    const char **all = allocate(count, sizeof *all, error);

    if (!all)
        return -1;
    add_flags(all, add_flags(all, add_flags(all, 0, common_flags), own), user_flags);
    compilation.flags = all;

    const int fd = compile(&compilation, error);
    free(all);
    return fd;
}

int program_compile(const struct source_file files[], size_t count, const char *const user_flags[],
                    struct error *error)
{
    const struct compilation compilation = {
        .files = files, .file_count = count, .embedded = (const char *const[]){NULL}};
    struct error refusal = {0};
    const int fd = compile_with(compilation, clang_flags, user_flags, &refusal);

    if (fd < 0 && refusal.detail && strstr(refusal.detail, "-mllvm"))
        return compile_with(compilation, gcc_flags, user_flags, error);
    if (fd < 0)
        *error = refusal;
    return fd;
}
