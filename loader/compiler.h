/* The user's C compiler, and the flags that make all compilers treat a file alike. */
#ifndef LOADER_COMPILER_H
#define LOADER_COMPILER_H

#include "loader/subprocess.h"
#include "loader/unit.h"

#include <wordexp.h>

/* The compiler needs this embedded file, at "../PATH". */
#define COMPILER_PRELUDE "loader/prelude.h"
#define COMPILER_OUTPUT "../output"

enum {
    COMPILER_SECONDS = 30
};

struct compiler {
    const char *command; /* as $CC has it */
    wordexp_t words;
    char program[PATH_MAX]; /* the first word, for use in another working folder */
    unsigned switched;      /* a bit for each optional flag that it has objected to, or asked for */
};

/* $CC, or cc. Close it even if this fails. */
bool compiler_open(struct compiler *compiler, struct error *error);
void compiler_close(struct compiler *compiler);

/* Compile and link. `flags` ends with NULL. False means that the compiler could not be tried. */
bool compiler_run(struct compiler *compiler, const struct unit *units, const char *const flags[],
                  struct subprocess *run, struct error *error);

#endif
