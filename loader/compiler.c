#include "loader/compiler.h"

#include "loader/messages.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_ARGUMENTS = 512
};

// clang-format off
static const char *const common_flags[] = {
    "-gdwarf-4", "-o", COMPILER_OUTPUT, "-include", ("../" COMPILER_PRELUDE), "-Wuninitialized",

    /* Newer compilers refuse these habits of old C. */
    "-Wno-error=implicit-function-declaration", "-Wno-error=implicit-int",
};
// clang-format on

/* A compiler that fails and names one of these is run again, with that flag switched. */
static const struct {
    const char *flag;
    bool at_first;
} optional_flags[] = {
    /* The default of GCC 12. Under C23, `bool` is a keyword, and `int f()` takes no arguments. */
    {"-std=gnu17", true},

    /* Keep an endless loop in the code, and keep a huge array from leaping the stack's guard. */
    {"-fno-finite-loops", true},
    {"-fstack-clash-protection", true},

    /* An uninitialised local variable is 0, the only value that GCC and Clang both offer. These of
     * GCC's passes still take it for undefined, and would make `int x; if (c) x = 7;` always 7. */
    {"-fno-tree-ccp", true},
    {"-fno-tree-fre", true},
    {"-fno-tree-pre", true},
    {"-fno-code-hoisting", true},

    /* Before version 16, Clang asks for the first of these, in a message that names both. */
    {"-enable-trivial-auto-var-init-zero-knowing-it-will-be-removed-from-clang", false},
    {"-ftrivial-auto-var-init=zero", true},
};

enum {
    STANDARD_FLAG_BIT = 1 << 0
};

bool compiler_open(struct compiler *compiler, struct error *error)
{
    const char *const chosen = getenv("CC");

    *compiler =
        (struct compiler){.command = chosen && chosen[strspn(chosen, " \t")] ? chosen : "cc"};

    const int failure = wordexp(compiler->command, &compiler->words, WRDE_NOCMD);
    if (failure == WRDE_NOSPACE)
        return error_call(error, "wordexp", ENOMEM);
    if (failure || compiler->words.we_wordc == 0)
        return error_invalid(error, "CC=%s is not understood: give a compiler, and any arguments",
                             compiler->command);
    for (char *const *word = compiler->words.we_wordv + 1; *word; word++)
        if (strncmp(*word, "-std=", strlen("-std=")) == 0 ||
            strncmp(*word, "--std", strlen("--std")) == 0 || strcmp(*word, "-ansi") == 0)
            compiler->switched = STANDARD_FLAG_BIT;

    const char *const program = compiler->words.we_wordv[0];
    const bool relative = program[0] != '/' && strchr(program, '/');
    if (relative && !getcwd(compiler->program, sizeof compiler->program))
        return error_call(error, "getcwd", errno);
    append(compiler->program, sizeof compiler->program, "%s%s", relative ? "/" : "", program);
    return true;
}

void compiler_close(struct compiler *compiler)
{
    wordfree(&compiler->words);
}

struct arguments {
    const char *words[MAX_ARGUMENTS + 1];
    size_t count; /* it may pass the maximum */
};

static void add(struct arguments *arguments, const char *word)
{
    if (arguments->count++ < MAX_ARGUMENTS)
        arguments->words[arguments->count - 1] = word;
}

static bool run_once(const struct compiler *compiler, const struct unit *units,
                     const char *const flags[], struct subprocess *run, struct error *error)
{
    struct arguments arguments = {{compiler->program}, 1};

    for (size_t i = 1; i < compiler->words.we_wordc; i++)
        add(&arguments, compiler->words.we_wordv[i]);
    for (size_t i = 0; i < COUNT_OF(common_flags); i++)
        add(&arguments, common_flags[i]);
    for (size_t i = 0; i < COUNT_OF(optional_flags); i++)
        if (optional_flags[i].at_first == !(compiler->switched & 1U << i))
            add(&arguments, optional_flags[i].flag);
    for (const struct unit *unit = units; unit; unit = unit->next) {
        if (!unit->is_header)
            add(&arguments, unit->path);
        if (unit->needs_folder) {
            add(&arguments, "-iquote");
            add(&arguments, unit->file.folder);
        }
    }
    for (const char *const *flag = flags; *flag; flag++)
        add(&arguments, *flag);
    if (arguments.count > MAX_ARGUMENTS)
        return error_invalid(error, "the compiler would get more than %d arguments", MAX_ARGUMENTS);
    return subprocess_run(arguments.words, COMPILER_SECONDS, run, error);
}

static bool switch_flags(struct compiler *compiler, const struct subprocess *run)
{
    const unsigned before = compiler->switched;

    for (size_t i = 0; i < COUNT_OF(optional_flags) && run->ending == SUBPROCESS_FAILED; i++) {
        if (!(before & 1U << i) && messages_name_flag(run->output, optional_flags[i].flag)) {
            compiler->switched |= 1U << i;
            if (!optional_flags[i].at_first)
                break; /* with this one, it may take the next */
        }
    }
    return compiler->switched != before;
}

bool compiler_run(struct compiler *compiler, const struct unit *units, const char *const flags[],
                  struct subprocess *run, struct error *error)
{
    do {
        if (!run_once(compiler, units, flags, run, error))
            return false;
    } while (switch_flags(compiler, run));
    return true;
}
