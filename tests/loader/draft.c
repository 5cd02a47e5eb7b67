#include "tests/loader/draft.h"

#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void enter_scratch(void)
{
    /* Either path may be relative to the folder that is about to be left. */
    (void)lab_program();
    ck_assert_int_eq(setenv("LAB_SOURCE", source_path("."), 1), 0);

    ck_assert_int_eq(chdir(scratch_path(".")), 0);
    ck_assert(access("tmp", F_OK) == 0 || mkdir("tmp", 0700) == 0);
    ck_assert_int_eq(setenv("TMPDIR", scratch_path("tmp"), 1), 0);
}

void assert_no_temporary_files(void)
{
    glob_t found;

    ck_assert_msg(glob("tmp/*", 0, NULL, &found) == GLOB_NOMATCH, "%s is left", found.gl_pathv[0]);
}

char *fixture(const char *name)
{
    return read_file(source_path(text_of("tests/fixtures/%s", name)));
}

char *replaced(const char *text, const char *old, const char *new)
{
    const char *done = "";

    assert_contains(text, old);
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old))
        done = text_of("%s%.*s%s", done, (int)(found - text), text, new);
    return text_of("%s%s", done, text);
}

int line_with(const char *text, const char *part)
{
    int line = 1;

    assert_contains(text, part);
    for (const char *end = strstr(text, part); text < end; text++)
        line += *text == '\n';
    return line;
}

void save(const char *name, const char *text)
{
    write_file(name, text, strlen(text));
}

void save_script(const char *name, const char *commands)
{
    save(name, text_of("#!/bin/sh\n%s\n", commands));
    ck_assert_int_eq(chmod(name, 0700), 0);
}

char *save_draft(const struct draft *draft)
{
    const char *const holes[][2] = {{"/* TOP */", draft->top},
                                    {"/* INIT */", draft->init},
                                    {"/* ENTER */", draft->enter},
                                    {"/* DESCRIPTOR */", draft->descriptor}};
    char *text = fixture("lock.c");

    for (size_t i = 0; i < COUNT_OF(holes); i++)
        if (holes[i][1])
            text = replaced(text, holes[i][0], holes[i][1]);
    enter_scratch();
    save("mine.c", text);
    return text;
}

void assert_refused_by(const char *command, const struct mistake *mistake)
{
    const char *const text = save_draft(&mistake->draft);
    const struct program *lab = run_lab("%s --solution=mine.c --json", command);

    assert_status(lab, 2);
    ck_assert_str_eq(text_at(lab->json, "verdict"), "invalid");
    assert_contains(text_at(lab->json, "error"), mistake->cause);
    assert_contains(lab->err, mistake->cure);
    if (mistake->line)
        assert_contains(lab->err, text_of("mine.c:%d:", line_with(text, mistake->line)));
    assert_no_temporary_files();
}

void assert_refused(const struct mistake *mistake)
{
    assert_refused_by("check mutex", mistake);
    assert_refused_by("mutex --pace=0", mistake);
}
