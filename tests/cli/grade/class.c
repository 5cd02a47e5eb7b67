#include "tests/cli/grade/class.h"

#include "base/embedded.h"
#include "problems/problem.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void write_text(const char *name, const char *text)
{
    write_file(name, text, strlen(text));
}

void write_script(const char *name, const char *text)
{
    write_text(name, text_of("#!/usr/bin/env bash\n%s\n", text));
    ck_assert_int_eq(chmod(name, 0755), 0);
}

void submit(const char *name, const char *solution, const char *old, const char *new)
{
    const struct problem *const *mutex = problems;

    while (strcmp((*mutex)->name, "mutex") != 0)
        mutex++;

    const char *text = embedded_find(problem_solution(*mutex, solution)->file)->text;
    if (old) {
        const char *place = strstr(text, old);

        ck_assert_ptr_nonnull(place);
        text = text_of("%.*s%s%s", (int)(place - text), text, new, place + strlen(old));
    }
    write_text(name, text);
}

void submit_with(const char *name, const char *statement)
{
    submit(name, "peterson", "1 - me;", text_of("1 - me; %s", statement));
    write_text(name, text_of("#include <stdio.h>\n#include <stdlib.h>\n%s", read_file(name)));
}

void class_begin(void)
{
    (void)lab_program(); /* found from the folder that the test began in */
    ck_assert_int_eq(chdir(scratch_path("")), 0);
    ck_assert_int_eq(mkdir("tmp", 0700), 0);
    ck_assert_int_eq(setenv("TMPDIR", scratch_path("tmp"), true), 0);
    submit("right.c", "peterson", NULL, NULL);
    submit("wrong.c", "hyman", NULL, NULL);
}

void assert_no_temporary_files(void)
{
    ck_assert_str_eq(run_shell("ls -A tmp; find . -name '.run-problem-*'")->out, "");
}

bool bubblewrap_works(void)
{
    if (system("bwrap --unshare-all --ro-bind / / --proc /proc --dev /dev true") == 0)
        return true;
    puts("bubblewrap does not work here, so the tests that need it are skipped");
    return false;
}
