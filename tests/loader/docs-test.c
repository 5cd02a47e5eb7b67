/* The tutorials are followed as a student would follow them, and the reference leaves nothing out.
 */
#include "base/embedded.h"
#include "programs/imports.h"
#include "tests/loader/draft.h"

#include <stdlib.h>

static const struct {
    const char *page, *file;
} tutorials[] = {{"docs/tutorial.md", "mine.c"}, {"docs/programs.md", "homework.c"}};

/* A block of C replaces the definition in the file that has the same first line. */
static void edit(const char *file, const char *block)
{
    const char *const text = read_file(file);
    const char *const first = text_of("%.*s", (int)strcspn(block, "\n"), block);

    assert_contains(text, first);

    const char *const start = strstr(text, first);
    const char *const end = strchr(strstr(start, "\n}") + 1, '\n') + 1;
    save(file, text_of("%.*s%s%s", (int)(start - text), text, block, end));
}

/* Run each "$ " line. The lines under it must come in its output, in that order. */
static int follow(char *block)
{
    const char *rest = "";
    int commands = 0;

    for (const char *line; (line = strsep(&block, "\n"));) {
        if (strncmp(line, "$ ", 2) == 0) {
            const struct program *shell = run_shell("%s", line + 2);

            ck_assert_str_eq(shell->err, "");
            rest = text_of("\n%s", shell->out);
            commands++;
        } else if (*line && strcmp(line, "...") != 0) {
            assert_contains(rest, text_of("\n%s\n", line));
            rest = strstr(rest, text_of("\n%s\n", line)) + 1;
        }
    }
    return commands;
}

START_TEST(the_tutorial_gives_what_it_shows)
{
    const char *page = read_file(source_path(tutorials[_i].page));
    int commands = 0;

    enter_scratch();
    ck_assert_int_eq(setenv("LC_ALL", "C.UTF-8", 1), 0);
    ck_assert_int_eq(setenv("COLUMNS", "80", 1), 0);
    assert_status(run_shell("ln -s \"$LAB_PROGRAM\" run-problem"), 0);
    while ((page = strstr(page, "```"))) {
        const char *const start = strchr(page, '\n') + 1, *const end = strstr(start, "```");
        char *const block = text_of("%.*s", (int)(end - start), start);

        if (strncmp(page, "```c\n", strlen("```c\n")) == 0)
            edit(tutorials[_i].file, block);
        else
            commands += follow(block);
        page = end + strlen("```");
    }
    ck_assert_int_gt(commands, 5);
}

static bool is_for_users(const char *path)
{
    return strncmp(path, "include/", strlen("include/")) == 0 && !strstr(path, "parts/") &&
           !strstr(path, "seam.h");
}

START_TEST(the_reference_has_every_call_in_the_headers)
{
    const char *const page = read_file(source_path("docs/operations.md"));
    int calls = 0;

    for (const struct embedded_file *file = embedded_files; file->path; file++) {
        for (const char *at = file->text; is_for_users(file->path) && (at = strstr(at, " lab_"));
             at++) {
            const char *const call =
                text_of("%.*s", (int)strspn(at + 1, "abcdefghijklmnopqrstuvwxyz_") + 1, at + 1);

            if (strchr(call, '(') && !strstr(call, "_at(") && !strstr(call, "lab_register") &&
                !strstr(call, "lab_swapped")) {
                assert_contains(page, call);
                calls++;
            }
        }
    }
    ck_assert_int_gt(calls, 40);
}

START_TEST(the_model_page_has_every_call_that_a_program_may_use)
{
    const char *const page = read_file(source_path("docs/programs-model.md"));
    int calls = 0;

    for (size_t i = 0; import_tables[i]; i++) {
        for (const struct call *const *row = import_tables[i]; *row; row++, calls++) {
            const bool is_internal = strncmp((*row)->name, "__", 2) == 0;

            ck_assert_msg(is_internal || strstr(page, text_of("`%s`", (*row)->name)),
                          "docs/programs-model.md does not list %s", (*row)->name);
        }
    }
    ck_assert_int_gt(calls, 200);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, the_tutorial_gives_what_it_shows, tutorials);
    tcase_add_test(tests, the_reference_has_every_call_in_the_headers);
    tcase_add_test(tests, the_model_page_has_every_call_that_a_program_may_use);
}
