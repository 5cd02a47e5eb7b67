/* The man page is made from the program's help, and must miss none of it. */
#include "problems/problem.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

/* The page, with its hyphens unescaped. */
static const char *make_page(const char *program)
{
    const struct program *sh =
        run_shell("sh '%s' '%s' 9.9 '/a b/data' /doc %s >%s && sed 's/\\\\-/-/g' %s",
                  source_path("packaging/manual.sh"), source_path("packaging/run-problem.1.in"),
                  program, scratch_path("page"), scratch_path("page"));

    assert_status(sh, 0);
    ck_assert_str_eq(sh->err, "");
    assert_contains(sh->out, "\"ipclab 9.9\"");
    assert_contains(sh->out, "/a b/data/problems");
    assert_lacks(sh->out, "\n@");
    return sh->out;
}

static void assert_has_options(const char *page, const char *command)
{
    static const char start[] = "\n      --";
    const struct program *help = run_lab("%s --help", command);

    assert_status(help, 0);
    for (const char *row = strstr(help->out, start); row; row = strstr(row, start)) {
        row += strlen(start);
        if (strncmp(row, "solution=NAME ", strlen("solution=NAME ")) != 0) /* race has no FILE.c */
            assert_contains(page, text_of("\n.B --%.*s\n", (int)strcspn(row, " \n"), row));
    }
}

START_TEST(the_page_has_every_command_and_option)
{
    const char *page = make_page("\"$LAB_PROGRAM\"");
    char *rows = strstr(run_lab("--help")->out, "\n  check ");

    assert_has_options(page, "check FILE.c");
    ck_assert_ptr_nonnull(rows++);
    for (const char *row; *(row = strsep(&rows, "\n"));) {
        const char *name = text_of("%.*s", (int)strcspn(row + 2, " "), row + 2);

        assert_contains(page, text_of("\n.SS \"run-problem %s ", name));
        assert_has_options(page, text_of("%s %s", name, strstr(row, " PROBLEM") ? "mutex" : ""));
    }
}
END_TEST

START_TEST(the_page_has_every_problem_property_and_solution)
{
    const char *page = make_page("\"$LAB_PROGRAM\"");
    size_t count;
    const struct registration *all = registrations(&count);

    for (const struct problem *const *problem = problems; *problem; problem++) {
        assert_contains(page, text_of("\n.SS %s\n", (*problem)->name));
        assert_has_options(page, (*problem)->name);
        for (size_t i = 0; i < (*problem)->property_count; i++)
            assert_contains(page, text_of("\n.B %s\n", (*problem)->properties[i].name));
    }
    for (size_t i = 0; i < count; i++)
        ck_assert_msg(strstr(page, text_of("\n%s,\n", all[i].solution->name)) ||
                          strstr(page, text_of("\n%s.\n", all[i].solution->name)),
                      "no %s", all[i].solution->name);
}
END_TEST

START_TEST(a_cross_build_has_a_page_too)
{
    assert_contains(make_page(""), ".SH COMMANDS\n.B run-problem --help\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_page_has_every_command_and_option);
    tcase_add_test(tests, the_page_has_every_problem_property_and_solution);
    tcase_add_test(tests, a_cross_build_has_a_page_too);
}
