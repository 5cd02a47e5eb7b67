/* The program that fork-tree --code prints builds the tree that fork-tree builds. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdlib.h>

static const char *const shapes[] = {
    "--shape=a",
    "--shape=a(b(d,e),c-1.x) --exit=d:3",
    "--shape=fan --depth=2",
    "--shape=balanced --width=3",
    "--shape=loop --forks=4",
    "--shape=loop --forks=2 --exit=p3:1",
};

/* The number after `word` in the line that the process of this name printed. */
static long number_of(const char *output, const char *name, const char *word)
{
    const char *const start = text_of("\n%s: pid ", name);

    assert_contains(output, start);
    return strtol(strstr(strstr(output, start), word) + strlen(word), NULL, 10);
}

START_TEST(the_program_compiles_and_gives_each_process_the_same_parent)
{
    const char *code = run_lab("fork-tree --code %s", shapes[_i])->out;
    json_t *tree = json_at(run_lab("fork-tree --json %s", shapes[_i])->json, "processes");
    json_t *child, *parent;
    size_t i, j, lines = 0, links = 0;

    write_file(scratch_path("tree.c"), code, strlen(code));

    const struct program *run =
        run_shell("cd %s && cc -Wall -Wextra -Werror tree.c && echo && ./a.out", scratch_path(""));
    assert_status(run, 0);
    for (const char *letter = run->out + 1; *letter; letter++)
        lines += *letter == '\n';
    ck_assert_uint_eq(lines, json_array_size(tree));
    json_array_foreach(tree, i, child) {
        json_array_foreach(tree, j, parent) {
            const bool linked = number_at(child, "ppid") == number_at(parent, "pid");

            ck_assert(linked == (number_of(run->out, text_at(child, "name"), ", parent ") ==
                                 number_of(run->out, text_at(parent, "name"), ": pid ")));
            links += linked;
        }
    }
    ck_assert_uint_eq(links, lines - 1);
}

static const char *const refusals[][2] = {
    {"--kill=b:9", "leave out --kill"},
    {"--reap=none", "leave out --reap"},
    {"--dot", "--code and --dot"},
    {"--json", "--json and --code"},
};

START_TEST(what_the_program_would_not_do_is_refused)
{
    const struct program *run = run_lab("fork-tree --code %s", refusals[_i][0]);

    assert_status(run, 2);
    assert_contains(run->err, refusals[_i][1]);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, the_program_compiles_and_gives_each_process_the_same_parent, shapes);
    add_table_test(tests, what_the_program_would_not_do_is_refused, refusals);
}
