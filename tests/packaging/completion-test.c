/* Bash completion, called as Bash calls it. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

static const struct {
    const char *words, *offered;
} completions[] = {
    {"che", "check\n"},
    {"barb", "barber\n"},
    {"check mut", "mutex\n"},
    {"source example santa-", "santa-no-tickets\n"},
    {"list barb", "barber\n"},
    {"lesson zo", "zombie\n"},
    {"barber --chai", "--chairs=\n"},
    {"mutex --chai", ""},
    {"check mutex --wors", "--worst-bypass\n"},
    {"check mutex --memory =", "sc\ntso\n"},
    {"check mutex --memory t", "tso\n"},
    {"check mutex --solution = hy", "hyman\n"},
    {"check mutex --solution = my", "my lock.c\n"},
    {"mutex --events = my.", "my.txt\n"},
    {"check mutex --require = progress,mut", "progress,mutual-exclusion\n"},
    {"check mutex --procs =", ""},
    {"check mutex hy", "hyman\n"},
    {"check my", "my lock.c\n"},
    {"source barber skip", "skip-queue\n"},
    {"ne", "new\n"},
    {"new phil", "philosophers\n"},
    {"barber --liv", "--live\n"},
    {"mutex --ste", "--step\n"},
    {"fork-tree --ht", "--html=\n"},
    {"check mutex --html = my.", "my.txt\n"},
    {"bench --solution = tas,tick", "tas,ticket\n"},
    {"grade mutex --jo", "--jobs=\n"},
    {"grade mutex my", "my lock.c\n"},
};

START_TEST(completion_offers_what_the_program_takes)
{
    write_file(scratch_path("my lock.c"), "", 0);
    write_file(scratch_path("my.txt"), "", 0);

    const struct program *bash = run_shell(
        "cd %s && bash -uc '. \"$0\"; COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1)); "
        "_run_problem \"$1\"; for w in \"${COMPREPLY[@]}\"; do echo \"$w\"; done' "
        "'%s' \"$LAB_PROGRAM\" %s",
        scratch_path(""), source_path("packaging/completion.bash"), completions[_i].words);

    ck_assert_str_eq(bash->err, "");
    ck_assert_str_eq(bash->out, completions[_i].offered);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, completion_offers_what_the_program_takes, completions);
}
