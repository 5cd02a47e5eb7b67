/* What grade says of a class, in each format, and what it refuses. */
#include "tests/cli/grade/class.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

START_TEST(each_file_gets_the_result_of_its_own_check_in_the_order_given)
{
    submit_with("typo.c", "you++;");

    struct program *grade = run_lab("grade mutex wrong.c typo.c right.c --json --jobs=3");
    json_t *check = run_lab("check mutex --solution=wrong.c --json")->json, *value;
    const char *key;

    assert_status(grade, 1);
    ck_assert_str_eq(text_at(grade->json, "results.0.file"), "wrong.c");
    ck_assert_str_eq(text_at(grade->json, "results.0.broken.0"), "mutual-exclusion");
    ck_assert_str_eq(text_at(check, "verdict"), "violated");
    ck_assert(json_object_del(json_at(check, "measures"), "spinners-per-word") == 0 &&
              json_object_del(json_at(check, "measures"), "solo-steps") == 0); /* a check's alone */
    json_object_foreach(check, key, value) {
        ck_assert_msg(json_equal(value, json_at(grade->json, text_of("results.0.%s", key))), "%s",
                      key);
    }
    ck_assert_str_eq(text_at(grade->json, "results.1.verdict"), "invalid");
    assert_contains(text_at(grade->json, "results.1.error"), "typo.c:25");
    ck_assert_str_eq(text_at(grade->json, "results.2.verdict"), "ok");
    ck_assert_int_eq(number_at(grade->json, "counts.ok"), 1);
    assert_no_temporary_files();
}
END_TEST

START_TEST(the_printed_command_replays_the_fault)
{
    submit("it's \xe9.c", "hyman", NULL, NULL);

    struct program *grade = run_shell("\"$LAB_PROGRAM\" grade mutex it*.c right.c");
    const char *command = strstr(grade->out, lab_program());

    assert_status(grade, 1);
    assert_contains(grade->out, "violated      mutual-exclusion\n");
    assert_contains(grade->out, "\n1 of 2 ok, 1 violated\n");
    ck_assert_ptr_nonnull(command);
    write_file("replay", command, strcspn(command, "\n"));

    struct program *replay = run_shell("bash replay");
    assert_status(replay, 1);
    assert_contains(replay->out, "mutual-exclusion");
}
END_TEST

START_TEST(a_fault_that_no_schedule_shows_is_still_explained)
{
    write_text("room.c", read_file(source_path("problems/readers-writers/solutions/exclusive.c")));

    const char *tap = run_lab("grade readers-writers room.c --tap")->out;
    assert_contains(tap, "# why: it is not true that some schedule has two readers inside\n");
    assert_lacks(tap, "# replay");
    tap =
        run_lab(
            "grade readers-writers room.c --tap --require=readers-can-overlap,no-writer-starvation")
            ->out;
    assert_contains(tap, " --require=no-writer-starvation --schedule=");
}
END_TEST

START_TEST(a_refused_file_gets_its_cause_in_one_line)
{
    submit_with("typo.c", "you++;");
    submit_with("quits.c", "goto error; error: exit(1);");

    const char *tap = run_lab("grade mutex typo.c quits.c --tap")->out;
    assert_contains(tap, "\n# why: does not compile: typo.c:25:");
    assert_contains(tap, "\n# why: quits.c:25: ");
    assert_lacks(tap, "goto");
}
END_TEST

START_TEST(a_file_is_a_file_whatever_its_name)
{
    static const char *const verdicts[] = {"violated", "violated", "violated", "invalid",
                                           "invalid",  "invalid",  "invalid"};

    submit("ticket", "hyman", NULL, NULL);
    submit("plain", "hyman", NULL, NULL);
    submit("--json", "hyman", NULL, NULL);
    ck_assert(mkdir("folder.c", 0700) == 0 && mkfifo("fifo.c", 0600) == 0);

    struct program *grade =
        run_lab("grade mutex --json -- ticket plain --json folder.c fifo.c missing.c peterson");
    assert_status(grade, 1);
    ck_assert_uint_eq(json_array_size(json_at(grade->json, "results")), COUNT_OF(verdicts));
    for (size_t i = 0; i < COUNT_OF(verdicts); i++)
        ck_assert_str_eq(text_at(grade->json, text_of("results.%zu.verdict", i)), verdicts[i]);
    ck_assert_str_eq(text_at(grade->json, "results.0.file"), "ticket");
    ck_assert_str_eq(text_at(grade->json, "results.0.solution"), "./ticket");
}
END_TEST

START_TEST(namesakes_and_repeats_each_get_a_row)
{
    ck_assert(mkdir("a", 0700) == 0 && mkdir("b", 0700) == 0);
    submit("a/lock.c", "peterson", NULL, NULL);
    submit("b/lock.c", "hyman", NULL, NULL);

    const char *tap = run_lab("grade mutex a/lock.c b/lock.c a/lock.c --tap --jobs=3")->out;
    assert_contains(tap, "\n1..3\nok 1 - a/lock.c\nnot ok 2 - b/lock.c\n");
    assert_contains(tap, " --solution=b/lock.c ");
    assert_contains(tap, "\nok 3 - a/lock.c\n");
}
END_TEST

START_TEST(the_teacher_sets_sizes_and_requirements)
{
    submit("tas.c", "tas", NULL, NULL);
    assert_status(run_lab("grade mutex tas.c right.c"), 0);

    json_t *json =
        run_lab("grade mutex tas.c right.c --procs=3 --require=no-starvation --json")->json;
    ck_assert_int_eq(number_at(json, "results.0.options.procs"), 3);
    ck_assert_str_eq(text_at(json, "results.0.broken.0"), "no-starvation");
    assert_contains(text_at(json, "results.1.error"), "only with --procs=2");
}
END_TEST

START_TEST(sizes_that_a_file_chose_show_in_every_format)
{
    submit("easy.c", "peterson", "procs=2", "procs=2 rounds=1");
    submit("alone.c", "hyman", "procs=2", "procs=1");

    struct program *text = run_lab("grade mutex easy.c --csv=marks.csv");
    assert_contains(text->out, "(at its own sizes: rounds=1)");
    assert_contains(read_file("marks.csv"), ",procs=2 rounds=1,rounds=1,");
    assert_contains(run_lab("grade mutex easy.c --tap")->out, "# own sizes: rounds=1\n");

    json_t *json = run_lab("grade mutex easy.c right.c alone.c --json")->json;
    ck_assert_int_eq(number_at(json, "results.0.own-sizes.rounds"), 1);
    ck_assert_uint_eq(json_object_size(json_at(json, "results.1.own-sizes")), 0);
    ck_assert_str_eq(text_at(json, "results.2.verdict"), "invalid");
}
END_TEST

START_TEST(with_no_size_it_climbs_the_ladder_and_says_what_was_left_out)
{
    submit("two.c", "peterson", NULL, NULL);
    submit("three.c", "dekker-n", NULL, NULL);

    const struct program *grade = run_lab("grade mutex two.c three.c");
    assert_contains(grade->out, "\nsizes: procs = 2, 3, as far as");
    assert_contains(run_lab("grade mutex --max-states=200 three.c")->out,
                    "covered: procs = 2; not 3");
    assert_contains(grade->out, "--solution=three.c --procs=3 --schedule=");
    assert_status(run_lab("grade mutex --procs=2 two.c three.c"), 0);
}
END_TEST

START_TEST(names_stay_text_in_a_sheet_and_in_tap)
{
    submit("=x.c", "peterson", NULL, NULL);
    submit("a,\"b\"#TODO\nok.c", "hyman", NULL, NULL);

    struct program *grade = run_lab("grade mutex =x.c a,\"b\"#TODO\nok.c --tap --csv=marks.csv");
    const char *sheet = read_file("marks.csv");

    assert_contains(grade->out,
                    "TAP version 13\n1..2\nok 1 - =x.c\nnot ok 2 - a,\"b\"\\#TODO?ok.c\n");
    assert_contains(sheet, "file,verdict,broken,why,replay,options,own-sizes,mutual-exclusion,");
    assert_contains(sheet, "\n'=x.c,ok,,,,procs=2,,holds,");
    assert_contains(sheet, "\n\"a,\"\"b\"\"#TODO\nok.c\",violated,mutual-exclusion,");
}
END_TEST

static const char *const locales[] = {"LC_ALL=C.UTF-8", "LC_ALL=C"};

/* The name also reaches a replay's command, a compiler's message and a refusal. */
START_TEST(control_characters_in_a_name_stay_out_of_tap_and_the_table)
{
    submit("a\x7f\xc2\x85\xc2\x9b\xc3\xa9.c", "hyman", NULL, NULL);
    submit_with("b\x7f\xc2\x9b.c", "you++;");

    const char *command =
        text_of("%s \"$LAB_PROGRAM\" grade mutex a*.c b*.c c\x7f\xc2\x9b\x9b.c", locales[_i]);
    const char *tap = run_shell("%s --tap", command)->out;
    const char *const outputs[] = {tap, run_shell("%s", command)->out};

    assert_contains(tap, "\nnot ok 1 - a???\xc3\xa9.c\n");
    assert_contains(tap, "\nnot ok 2 - b??.c\n");
    assert_contains(tap, "\nnot ok 3 - c??");
    assert_contains(tap, "\n# replay: ");
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        assert_contains(outputs[i], "b??.c");
        ck_assert_ptr_null(strpbrk(outputs[i], "\x7f\x85\x9b"));
    }
}
END_TEST

START_TEST(a_sheet_keeps_its_mode_and_its_links)
{
    struct stat sheet;

    write_text("private.csv", "old");
    ck_assert(chmod("private.csv", 0640) == 0 && symlink("private.csv", "link.csv") == 0);
    assert_status(run_lab("grade mutex right.c --csv=link.csv"), 0);
    ck_assert(stat("private.csv", &sheet) == 0 && (sheet.st_mode & 0777) == 0640);
    ck_assert_str_eq(read_file("private.csv"), run_lab("grade mutex right.c --csv=-")->out);
    assert_no_temporary_files();
}
END_TEST

START_TEST(a_link_to_nothing_is_replaced_and_not_followed)
{
    ck_assert_int_eq(symlink("elsewhere", "link.csv"), 0);
    assert_status(run_lab("grade mutex right.c --csv=link.csv"), 0);
    assert_contains(read_file("link.csv"), "right.c,ok");
    ck_assert_int_ne(access("elsewhere", F_OK), 0);
}
END_TEST

START_TEST(a_full_disk_is_reported_after_the_marks)
{
    struct program *grade = run_lab("grade mutex right.c --csv=/dev/full");

    assert_status(grade, 4);
    assert_contains(grade->out, "1 of 1 ok");
    assert_contains(grade->err, "write failed for /dev/full");
}
END_TEST

static const struct {
    const char *arguments, *message;
} refusals[] = {
    {"mutex", "needs files"},
    {"race right.c", "nothing to grade"},
    {"mutex right.c wrong.c --procs=0", "--procs=0"},
    {"mutex right.c wrong.c --procs=40", "at most 32"},
    {"mutex right.c wrong.c --priority=3", "more than --procs=2"},
    {"mutex right.c wrong.c --require=speed", "unknown property"},
    {"mutex right.c wrong.c --jobs=0", "--jobs=0"},
    {"mutex right.c wrong.c --timeout=0", "--timeout=0"},
    {"mutex right.c wrong.c --tap --csv=-", "choose one"},
    {"mutex right.c wrong.c --csv=missing/marks.csv", "cannot write"},
    {"mutex right.c wrong.c --csv=tmp", "cannot write"},
    {"mutex --csv right.c wrong.c", "looks like a submission"},
    {"mutex --junit right.c wrong.c", "looks like a submission"},
    {"mutex --feedback right.c wrong.c", "looks like a submission"},
    {"mutex right.c --feedback=marks.csv", "cannot write"},
    {"mutex right.c --feedback=missing/pages", "cannot write"},
    {"mutex right.c --gradescope=./marks.csv", "the same file"},
    {"mutex right.c --vpl --junit=-", "choose one"},
    {"mutex right.c --points=progress", "a colon"},
    {"mutex right.c --points=progress:-1", "from 0 to"},
    {"mutex right.c --points=progress:1,", "a colon"},
    {"mutex right.c --points=speed:1", "choose from: mutual-exclusion"},
    {"mutex right.c --points=progress:1,Progress:2", "twice"},
    {"mutex right.c --points=progress:0", "adds up to 0"},
    {"mutex right.c --sandbox=yes", "require"},
    {"mutex right.c marks.csv", "looks like a submission"},
};

static void assert_refused(const char *arguments, const char *message)
{
    write_text("marks.csv", "last term");

    struct program *grade = run_lab("grade --csv=marks.csv %s", arguments);
    assert_status(grade, 2);
    ck_assert_str_eq(grade->out, "");
    assert_contains(grade->err, message);
    ck_assert_str_eq(strchr(grade->err, '\n'), "\n");
    ck_assert_str_eq(read_file("marks.csv"), "last term");
    assert_no_temporary_files();
}

START_TEST(the_teachers_mistake_is_refused_once_and_loses_nothing)
{
    assert_refused(refusals[_i].arguments, refusals[_i].message);
}
END_TEST

START_TEST(a_missing_compiler_is_no_students_fault)
{
    ck_assert_int_eq(setenv("CC", "no-such-compiler", true), 0);
    assert_refused("mutex right.c wrong.c", "no-such-compiler");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, class_begin, NULL);
    tcase_add_test(tests, each_file_gets_the_result_of_its_own_check_in_the_order_given);
    tcase_add_test(tests, the_printed_command_replays_the_fault);
    tcase_add_test(tests, a_fault_that_no_schedule_shows_is_still_explained);
    tcase_add_test(tests, a_refused_file_gets_its_cause_in_one_line);
    tcase_add_test(tests, a_file_is_a_file_whatever_its_name);
    tcase_add_test(tests, namesakes_and_repeats_each_get_a_row);
    tcase_add_test(tests, the_teacher_sets_sizes_and_requirements);
    tcase_add_test(tests, sizes_that_a_file_chose_show_in_every_format);
    tcase_add_test(tests, with_no_size_it_climbs_the_ladder_and_says_what_was_left_out);
    tcase_add_test(tests, names_stay_text_in_a_sheet_and_in_tap);
    add_table_test(tests, control_characters_in_a_name_stay_out_of_tap_and_the_table, locales);
    tcase_add_test(tests, a_link_to_nothing_is_replaced_and_not_followed);
    tcase_add_test(tests, a_sheet_keeps_its_mode_and_its_links);
    tcase_add_test(tests, a_full_disk_is_reported_after_the_marks);
    add_table_test(tests, the_teachers_mistake_is_refused_once_and_loses_nothing, refusals);
    tcase_add_test(tests, a_missing_compiler_is_no_students_fault);
}
