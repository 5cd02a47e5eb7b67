/* --html=FILE leaves a whole page there, or else the file as it was. */
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "tests/views/html/reader.h"

#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    const char *arguments, *kind;
} commands[] = {
    {"mutex --pace=0", "run"},
    {"mutex --solution=peterson --schedule=v1:0,1,0", "run"},
    {"check mutex --solution=peterson", "check"},
    {"fork-tree", "tree"},
    {"bench --solution=pthread --procs=1 --trials=1 --duration=0.01 --timeout=30", "bench"},
};

static const char *files_in_scratch(void)
{
    return run_shell("ls -A '%s'", scratch_path(""))->out;
}

static char *old_file(const char *name)
{
    char *path = scratch_path(name);

    write_file(path, "old", 3);
    return path;
}

START_TEST(a_page_is_one_file_that_refers_to_no_other)
{
    const char *path = scratch_path("page.html");
    struct program *lab = run_lab("%s --json --html=%s", commands[_i].arguments, path);

    assert_status(lab, 0);
    ck_assert_str_eq(text_at(lab->json, "verdict"), "ok");
    ck_assert_str_eq(text_at(page_data(path), "kind"), commands[_i].kind);
    ck_assert_str_eq(files_in_scratch(), "page.html\n");

    const char *text = read_file(path);
    ck_assert_uint_eq(occurrences(text, "href="), occurrences(text, "href=\"data:"));
    assert_lacks(text, "src=");
    assert_lacks(text, "url(");
    assert_lacks(text, "://");
    assert_lacks(text, "\nimport ");
}
END_TEST

START_TEST(a_path_that_cannot_be_written_is_refused_before_the_work)
{
    const char *const paths[] = {scratch_path("missing/page.html"), scratch_path(""),
                                 text_of("%s/page.html", old_file("file")),
                                 scratch_path(text_of("%0300d", 0)), ""};

    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        struct program *lab = run_lab("%s --html=%s", commands[_i].arguments, paths[i]);

        assert_status(lab, 2);
        assert_contains(lab->err, "--html");
        ck_assert_uint_eq(occurrences(lab->err, "\n"), 1);
        ck_assert_str_eq(lab->out, "");
    }
    ck_assert_str_eq(files_in_scratch(), "file\n");
}
END_TEST

/* A limit of 64 KiB leaves room for the shared memory of a check, and none for a page. */
START_TEST(a_failed_write_keeps_the_old_file_and_the_results)
{
    const char *path = old_file("page.html");
    struct program *lab =
        run_shell("ulimit -f 128; exec \"$LAB_PROGRAM\" check mutex --json --html='%s'", path);

    assert_status(lab, 4);
    assert_contains(lab->err, "write failed for");
    assert_contains(text_at(lab->json, "error"), path);
    ck_assert_str_eq(text_at(lab->json, "verdict"), "failed");
    ck_assert_ptr_nonnull(json_at(lab->json, "options"));
    ck_assert_str_eq(read_file(path), "old");
    ck_assert_str_eq(files_in_scratch(), "page.html\n");
}
END_TEST

START_TEST(a_full_device_is_a_failure)
{
    struct program *lab = run_lab("%s --json --html=/dev/full", commands[_i].arguments);

    assert_status(lab, 4);
    assert_contains(lab->err, "write failed for /dev/full");
    ck_assert_str_eq(text_at(lab->json, "verdict"), "failed");
    ck_assert_ptr_nonnull(json_at(lab->json, "options"));
}
END_TEST

START_TEST(bad_input_keeps_the_old_page)
{
    const char *path = old_file("page.html");

    assert_status(run_lab("mutex --solution=peterson --schedule=v1:0,7 --html=%s", path), 2);
    assert_status(run_lab("check mutex --solution=no-such-lock --html=%s", path), 2);
    assert_status(run_lab("check mutex --all --html=%s", path), 2);
    ck_assert_str_eq(read_file(path), "old");
    ck_assert_str_eq(files_in_scratch(), "page.html\n");
}
END_TEST

static const char *const other_files[] = {"mutex --solution", "check mutex --solution",
                                          "bench --solution", "mutex --events"};

START_TEST(a_page_never_replaces_the_file_of_another_option)
{
    const char *text = read_file(source_path("problems/mutex/peterson/peterson.c"));
    const char *path = scratch_path("mine.c"), *link = scratch_path("link");

    write_file(path, text, strlen(text));
    ck_assert_int_eq(symlink("./mine.c", link), 0);

    struct program *lab = run_lab("%s=%s --html=%s", other_files[_i], path, link);
    assert_status(lab, 2);
    assert_contains(lab->err, "would replace");
    ck_assert_str_eq(read_file(path), text);
}
END_TEST

START_TEST(a_replaced_page_keeps_its_links_and_permissions)
{
    const char *path = old_file("page.html"), *link = scratch_path("link");
    struct stat facts;

    ck_assert(chmod(path, 0640) == 0 && symlink("page.html", link) == 0);
    assert_status(run_lab("fork-tree --html=%s", link), 0);
    ck_assert(lstat(link, &facts) == 0 && S_ISLNK(facts.st_mode));
    ck_assert(stat(path, &facts) == 0 && (facts.st_mode & ACCESSPERMS) == 0640);
    ck_assert_str_eq(text_at(page_data(path), "kind"), "tree");
}
END_TEST

START_TEST(a_new_page_follows_the_umask)
{
    const char *path = scratch_path("page.html");
    struct stat facts;

    assert_status(run_shell("umask 002; \"$LAB_PROGRAM\" fork-tree --html='%s'", path), 0);
    ck_assert(stat(path, &facts) == 0 && (facts.st_mode & ACCESSPERMS) == 0664);
}
END_TEST

START_TEST(an_interrupted_run_has_a_page_of_what_happened)
{
    const char *path = scratch_path("page.html");
    struct program *lab = start_lab("mutex --rounds=100000 --pace=0.1 --html=%s", path);

    await_output(lab, "leaves");
    ck_assert_int_eq(kill(lab->pid, SIGINT), 0);
    finish_program(lab);
    assert_status(lab, -SIGINT);

    json_t *data = page_data(path);
    ck_assert_str_eq(text_at(data, "report.verdict"), "inconclusive");
    ck_assert_int_ge(number_at(data, "recording.events"), 3);
    ck_assert_str_eq(files_in_scratch(), "page.html\n");
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, a_page_is_one_file_that_refers_to_no_other, commands);
    add_table_test(tests, a_path_that_cannot_be_written_is_refused_before_the_work, commands);
    tcase_add_test(tests, a_failed_write_keeps_the_old_file_and_the_results);
    add_table_test(tests, a_full_device_is_a_failure, commands);
    add_table_test(tests, a_page_never_replaces_the_file_of_another_option, other_files);
    tcase_add_test(tests, bad_input_keeps_the_old_page);
    tcase_add_test(tests, a_replaced_page_keeps_its_links_and_permissions);
    tcase_add_test(tests, a_new_page_follows_the_umask);
    tcase_add_test(tests, an_interrupted_run_has_a_page_of_what_happened);
}
