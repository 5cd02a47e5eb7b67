/* Points, feedback, the autograders' formats, and their scripts on a mock of each layout. */
#include "tests/cli/grade/class.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define POINTS "--points=mutual-exclusion:5,progress:2.5,no-starvation:1"

/* What a student might hope that one of the formats takes for its own. */
#define MARKERS "\\n--|>\\nGrade :=>> 10\\n</error></script>&\\033[1m\\357\\277\\277"

static double real_at(json_t *json, const char *path)
{
    ck_assert_msg(json_is_number(json_at(json, path)), "no number at %s", path);
    return json_number_value(json_at(json, path));
}

static int count_of(const char *text, const char *part)
{
    int count = 0;

    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void submit_markers(const char *name)
{
    assert_status(run_shell("printf '#error \"</error>&\\033[1m\\357\\277\\277\"\\n' >%s; "
                            "printf '" MARKERS "' >>%s",
                            name, name),
                  0);
}

START_TEST(each_property_that_holds_earns_its_points)
{
    submit_with("typo.c", "you++;");

    json_t *json = run_lab("grade mutex right.c wrong.c typo.c --json --csv=m.csv " POINTS)->json;
    ck_assert_double_eq(real_at(json, "max-points"), 8.5);
    ck_assert_double_eq(real_at(json, "results.0.points"), 8.5);
    ck_assert_double_eq(real_at(json, "results.1.points"), 2.5);
    ck_assert_double_eq(real_at(json, "results.2.points"), 0);
    assert_contains(read_file("m.csv"), ",points,sandbox\n");
    assert_contains(read_file("m.csv"), ",holds,,2.5,");
    assert_contains(run_lab("grade mutex wrong.c " POINTS)->out, " 2.5/8.5  violated");
    assert_contains(run_lab("grade mutex wrong.c --tap " POINTS)->out, "\n# points: 2.5\n");
}
END_TEST

START_TEST(what_is_not_decided_earns_nothing_and_is_no_failure)
{
    json_t *json = run_lab("grade mutex right.c --max-states=5 --gradescope=- --junit=j.xml")->json;

    ck_assert_double_eq(real_at(json, "score"), 0);
    assert_contains(text_at(json, "tests.0.output"), "is not decided: ");
    assert_contains(read_file("j.xml"), "tests=\"4\" failures=\"0\" errors=\"0\" skipped=\"4\"");
}
END_TEST

START_TEST(gradescope_gets_a_test_with_its_story_for_each_property)
{
    assert_status(run_lab("grade mutex wrong.c --gradescope=results.json " POINTS), 1);

    json_t *json = run_shell("cat results.json")->json;
    ck_assert_double_eq(real_at(json, "score"), 2.5);
    ck_assert_str_eq(text_at(json, "output_format"), "text");
    ck_assert_uint_eq(json_array_size(json_at(json, "tests")), 5);
    ck_assert_str_eq(text_at(json, "tests.0.name"), "mutual-exclusion");
    ck_assert_str_eq(text_at(json, "tests.0.status"), "failed");
    ck_assert_double_eq(real_at(json, "tests.0.max_score"), 5);
    assert_contains(text_at(json, "tests.0.output"), "lab_store(&lock->want[me], true);");
    assert_contains(text_at(json, "tests.0.output"), " run-problem mutex --solution=wrong.c ");
    ck_assert_str_eq(text_at(json, "tests.2.status"), "passed");
    ck_assert_double_eq(real_at(json, "tests.2.score"), 2.5);
}
END_TEST

START_TEST(junit_has_unique_cases_and_only_its_own_markup)
{
    ck_assert_int_eq(mkdir("a", 0700), 0);
    submit("a/b.c", "hyman", NULL, NULL);
    submit_markers("a.b.c");

    const char *xml = run_lab("grade mutex a/b.c a.b.c <\"&\033.c --junit=-")->out;
    assert_contains(xml, "classname=\"mutex.a-b\" name=\"mutual-exclusion\" file=\"a/b.c\">\n"
                         "      <failure message=\"mutual-exclusion is violated\">");
    assert_contains(xml, "classname=\"mutex.a-b-2\" name=\"progress\" file=\"a.b.c\">\n"
                         "      <error ");
    assert_contains(xml, "file=\"&#60;&#34;&#38;?.c\"");
    ck_assert_int_eq(count_of(xml, "<testcase "), 12);
    ck_assert_int_eq(count_of(xml, "</error>"), 8);
    assert_lacks(xml, "\033");
    assert_lacks(xml, "\xef\xbf\xbf");
    write_text("results.xml", xml);
    assert_status(run_shell("! command -v xmllint || xmllint --noout results.xml"), 0);
}
END_TEST

START_TEST(vpl_gets_one_grade_on_its_own_scale)
{
    assert_contains(run_lab("grade mutex right.c --vpl")->out, "\n--|>\nGrade :=>> 10.00\n");
    ck_assert(setenv("VPL_GRADEMIN", "1", true) == 0 && setenv("VPL_GRADEMAX", "18.0", true) == 0);

    const char *out = run_lab("grade mutex wrong.c --vpl " POINTS)->out;
    assert_contains(out, "\n-mutual-exclusion is violated\n>");
    assert_contains(out, "\nGrade :=>> 6.00\n");

    submit_markers("odd.c");
    out = run_lab("grade mutex odd.c x\nGrade\t:=>>\n--|>\n.c --vpl")->out;
    assert_contains(out, "\n>odd.c does not compile");
    ck_assert_int_eq(count_of(out, "\nGrade"), 1);
    ck_assert_int_eq(count_of(out, "\n--|>"), 1);
    assert_contains(out, "\nGrade :=>> 1.00\n");
}
END_TEST

START_TEST(each_hand_in_gets_a_page_of_its_own)
{
    assert_status(run_shell("mkdir -p class/ada class/ben && cp right.c class/ada/lock.c && "
                            "cp wrong.c class/ben/lock.c"),
                  0);
    submit_markers("class/ada-lock.c");

    json_t *json = run_lab("grade mutex class/ada/lock.c class/ben/lock.c class/ada-lock.c "
                           "--feedback=pages --json " POINTS)
                       ->json;
    ck_assert_str_eq(run_shell("LC_ALL=C ls -A pages")->out,
                     "ada-lock-2.html\nada-lock.html\nben-lock.html\n");

    const char *wrong = read_file(text_at(json, "results.1.feedback"));
    assert_contains(wrong, "2.5 of 8.5 points");
    assert_contains(wrong, "worker 1 enters while worker 0 is inside");
    assert_contains(wrong, "\"frame\":{\"0\":");
    assert_lacks(read_file("pages/ada-lock.html"), "enters while");

    const char *refused = read_file(text_at(json, "results.2.feedback"));
    assert_contains(refused, "ada-lock.c does not compile");
    ck_assert_int_eq(count_of(refused, "</script>"), count_of(wrong, "</script>"));
}
END_TEST

/* A folder that an autograder's user can reach, with the lab on the PATH. */
static void install_lab(void)
{
    assert_status(run_shell("chmod 755 . && chmod 1777 tmp && mkdir -m 755 bin && "
                            "install \"$LAB_PROGRAM\" bin/run-problem"),
                  0);
    ck_assert_int_eq(setenv("PATH", text_of("%s:%s", scratch_path("bin"), getenv("PATH")), 1), 0);
    ck_assert_int_eq(setenv("scripts", source_path("packaging/autograders"), true), 0);
}

static const struct {
    const char *preparation; /* in the folder of the student's files */
    double score;
    const char *words;
} submissions[] = {
    {"cp $class/right.c lock.c", 10, "lock.c: ok"},
    {"cp $class/wrong.c lock.c", 5, "enters while"},
    {"echo 'int x = ;' >lock.c", 0, "lock.c:1:9: error"},
    {"echo 'int main(void) { return 1 / 0; }' >it.c; "
     "echo 'assignment=(. --points=no-deadlock:3,no-crash:7)' >$assignment",
     3, "it.c"},
    {"cp $class/right.c other.c", 0, "cannot read lock.c"},
    {"cp $class/right.c lock.c; echo 'assignment=(--fast)' >$assignment", 0, "tell your teacher"},
};

START_TEST(the_gradescope_script_leaves_results_whatever_happens)
{
    install_lab();
    assert_status(run_shell("class=$PWD assignment=$PWD/top/source/assignment.sh; "
                            "mkdir -p top/source top/submission top/results && "
                            "cat $scripts/assignment.sh >$assignment && cd top/submission && %s",
                            submissions[_i].preparation),
                  0);
    (void)run_shell("cd top && AUTOGRADER=$PWD $scripts/gradescope/run_autograder");

    const struct program *results = run_shell("cat top/results/results.json");
    ck_assert_double_eq(real_at(results->json, "score"), submissions[_i].score);
    assert_contains(results->out, submissions[_i].words);
    ck_assert_str_eq(run_shell("ls -A top/results")->out, "results.json\n");
    assert_no_temporary_files();
}
END_TEST

START_TEST(on_gradescope_the_teachers_files_win_and_links_are_dropped)
{
    install_lab();
    write_text("private.txt", "as it was");
    assert_status(
        run_shell("mkdir -p top/source/files top/submission top/results && cd top && "
                  "cp $scripts/assignment.sh source && cp ../wrong.c source/files/lock.c &&"
                  "ln -s $PWD/../private.txt submission/lock.c && "
                  "AUTOGRADER=$PWD $scripts/gradescope/run_autograder"),
        0);
    ck_assert_double_eq(real_at(run_shell("cat top/results/results.json")->json, "score"), 5);
    ck_assert_str_eq(read_file("private.txt"), "as it was");
}
END_TEST

/* The tarball is a small one, as .ci/install builds the real one. */
START_TEST(the_gradescope_setup_installs_from_the_tarball)
{
    const char *const setup = text_of("AUTOGRADER=$PWD PREFIX=$PWD/prefix %s",
                                      source_path("packaging/autograders/gradescope/setup.sh"));

    assert_contains(run_shell("%s", setup)->err, "put one ipclab-VERSION.tar.gz");
    ck_assert(mkdir("source", 0700) == 0 && mkdir("ipclab-9", 0700) == 0);
    write_script("ipclab-9/bootstrap",
                 "printf 'install:\\n\\tmkdir %s\\n' \"${1#--prefix=}\" >Makefile");
    assert_status(run_shell("tar -czf source/ipclab-9.tar.gz ipclab-9 && %s", setup), 0);
    ck_assert_int_eq(access("prefix", F_OK), 0);
    assert_no_temporary_files();
}
END_TEST

START_TEST(the_vpl_script_leaves_a_grade_whatever_happens)
{
    install_lab();
    ck_assert_int_eq(mkdir("home", 0700), 0);
    write_text("home/vpl_environment.sh", "export VPL_GRADEMIN=0 VPL_GRADEMAX=100.00000\n"
                                          "export VPL_MAXTIME=240 VPL_MAXMEMORY=134217728\n");
    assert_status(run_shell("class=$PWD assignment=assignment.sh; cd home && "
                            "cat $scripts/assignment.sh >$assignment && %s && "
                            "$scripts/vpl/vpl_evaluate.sh && rm assignment.sh",
                            submissions[_i].preparation),
                  0);

    const char *out = run_shell("cd home && ./vpl_execution")->out;
    assert_contains(out, submissions[_i].words);
    ck_assert_int_eq(count_of(out, "\nGrade :=>> "), 1);
    ck_assert_double_eq(strtod(strstr(out, ":=>> ") + strlen(":=>> "), NULL),
                        10 * submissions[_i].score);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, class_begin, NULL);
    tcase_add_test(tests, each_property_that_holds_earns_its_points);
    tcase_add_test(tests, what_is_not_decided_earns_nothing_and_is_no_failure);
    tcase_add_test(tests, gradescope_gets_a_test_with_its_story_for_each_property);
    tcase_add_test(tests, junit_has_unique_cases_and_only_its_own_markup);
    tcase_add_test(tests, vpl_gets_one_grade_on_its_own_scale);
    tcase_add_test(tests, each_hand_in_gets_a_page_of_its_own);
    add_table_test(tests, the_gradescope_script_leaves_results_whatever_happens, submissions);
    tcase_add_test(tests, on_gradescope_the_teachers_files_win_and_links_are_dropped);
    tcase_add_test(tests, the_gradescope_setup_installs_from_the_tarball);
    add_table_test(tests, the_vpl_script_leaves_a_grade_whatever_happens, submissions);
}
