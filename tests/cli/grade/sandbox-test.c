/* What a hand-in can reach from its sandbox, and what happens where there is none. Each attempt is
 * also made with --sandbox=none, to show that it is the sandbox that stops it. */
#include "tests/cli/grade/class.h"

#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static json_t *grade(const char *sandbox, const char *arguments)
{
    json_t *json =
        run_lab("grade mutex --procs=2 --json --sandbox=%s %s", sandbox, arguments)->json;

    ck_assert(json_at(json, "sandbox") == json_boolean(strcmp(sandbox, "require") == 0));
    return json;
}

static const char *verdict(const char *sandbox, const char *arguments)
{
    return text_at(grade(sandbox, arguments), "results.0.verdict");
}

static void submit_after(const char *name, const char *top)
{
    write_text(name, text_of("%s\n%s", top, read_file("right.c")));
}

/* A solution may call next to nothing. So $CC, a script, makes an attempt for class/ada.c, and
 * fails to compile it if the attempt fails. */
static void attempt_while_compiling(const char *command)
{
    write_script("compiler", text_of("class=%s\nif [ -f ada.c ]; then { %s; } || exit; fi\n"
                                     "exec cc \"$@\"",
                                     scratch_path("class"), command));
    ck_assert_int_eq(setenv("CC", "./compiler", true), 0);
}

static void begin(void)
{
    class_begin();
    assert_status(run_shell("mkdir -p class/more course && cp right.c class/ada.c && "
                            "cp right.c class/ben.c && ln -s ../outside.h class/alias.h && "
                            "echo '/* private */' | tee outside.h class/notes.txt class/other.h"),
                  0);
}

static const char *const hidden[] = {
    "#include \"notes.txt\"",
    "#include \"../outside.h\"",
    "#include \"alias.h\"",
    "#if !__has_include(\"ben.c\")\n#include \"absent.h\"\n#endif",
};

START_TEST(a_file_cannot_include_what_is_not_its_own)
{
    submit_after("class/ada.c", hidden[_i]);
    ck_assert_str_eq(verdict("none", "class/ada.c class/ben.c"), "ok");

    json_t *json = grade("require", "class/ada.c class/ben.c");
    assert_contains(text_at(json, "results.0.error"), "In the sandbox, a file sees only");
    ck_assert_str_eq(text_at(json, "results.1.verdict"), "ok");
}
END_TEST

START_TEST(a_file_finds_its_own_headers_by_any_path)
{
    write_text("class/mine.h", "#include \"more/deep.h\"\n");
    write_text("class/more/deep.h", "#include \"../last.h\"\n#include <course.h>\n");
    write_text("class/last.h", "#define NAME \"named.h\"\n#include NAME\n");
    write_text("class/named.h", "");
    write_text("course/course.h", "");
    submit_after("class/ada.c", "#include \"mine.h\"");
    ck_assert(symlink("class/more", "short") == 0 &&
              setenv("CC", text_of("cc -I%s", scratch_path("course")), true) == 0);

    json_t *json = grade("require", text_of("short/../ada.c %s", scratch_path("class/ada.c")));
    ck_assert_int_eq(number_at(json, "counts.ok"), 2);
}
END_TEST

static const char *const forbidden[] = {
    "cat $class/ben.c",    "cat $class/other.h",    "echo >$class/new",    "echo >>$class/ada.c",
    "echo >$class/../new", "[ \"$COURSE_TOKEN\" ]", "cat /proc/self/fd/9",
};

START_TEST(a_check_cannot_read_or_write_beside_its_file)
{
    attempt_while_compiling(forbidden[_i]);
    ck_assert(setenv("COURSE_TOKEN", "made up", true) == 0 &&
              dup2(fileno(fopen("outside.h", "r")), 9) == 9);
    ck_assert_str_ne(verdict("require", "class/ada.c class/ben.c"), "ok");
    ck_assert(access("class/new", F_OK) != 0 && access("new", F_OK) != 0);
    ck_assert_str_eq(read_file("class/ada.c"), read_file("right.c"));
    ck_assert_str_eq(verdict("none", "class/ada.c class/ben.c"), "ok");
}
END_TEST

START_TEST(a_check_has_a_temporary_folder_of_its_own)
{
    attempt_while_compiling("cat $class/ada.c && mkdir $TMPDIR/../once");
    ck_assert_int_eq(number_at(grade("require", "class/ada.c class/ada.c"), "counts.ok"), 2);
    assert_no_temporary_files();
}
END_TEST

START_TEST(a_check_cannot_reach_a_server)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int server = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    ck_assert(bind(server, &address, size) == 0 && listen(server, 8) == 0 &&
              getsockname(server, &address, &size) == 0);
    attempt_while_compiling(text_of("(: >/dev/tcp/127.0.0.1/%d)", ntohs(address.sin_port)));
    ck_assert_str_eq(verdict("none", "class/ada.c"), "ok");
    ck_assert_str_ne(verdict("require", "class/ada.c"), "ok");
}
END_TEST

START_TEST(a_compiler_in_a_home_brings_its_parts_and_not_the_home)
{
    assert_status(run_shell("mkdir -p 'my [home]'/bin 'my [home]'/libexec && "
                            "touch 'my [home]'/diary && ln -s 'my [home]/bin/mycc' linked"),
                  0);
    write_script("my [home]/libexec/real", "exec cc \"$@\"");
    write_script("my [home]/bin/mycc",
                 "home=$(dirname \"$(realpath \"$0\")\")/..\n"
                 "[ ! -e \"$home/diary\" ] && exec \"$home/libexec/real\" \"$@\"");
    ck_assert_int_eq(setenv("CC", "./linked", true), 0);
    ck_assert_str_eq(verdict("require", "class/ada.c"), "ok");
}
END_TEST

/* The search replies only if the SIGTERM reaches it, and not just bubblewrap. */
START_TEST(a_search_that_is_stopped_in_the_sandbox_says_how_far_it_came)
{
    submit("big.c", "filter", NULL, NULL);

    json_t *json = grade("require", "big.c --procs=8 --timeout=2 --max-memory=4096");
    assert_contains(text_at(json, "results.0.limit"), "--timeout=2");
    ck_assert_int_gt(number_at(json, "results.0.states"), 0);
}
END_TEST

START_TEST(a_death_in_the_sandbox_is_named)
{
    attempt_while_compiling("kill -KILL $(awk '/^PPid/ { print $2 }' /proc/$PPID/status)");
    assert_contains(text_at(grade("require", "class/ada.c"), "results.0.error"), "died of SIGKILL");
}
END_TEST

START_TEST(without_a_sandbox_auto_says_why_and_require_refuses)
{
    write_script("course/bwrap", "echo 'bwrap: no namespaces here' >&2; exit 1");
    ck_assert_int_eq(setenv("PATH", text_of("%s:%s", scratch_path("course"), getenv("PATH")), 1),
                     0);

    json_t *json = grade("auto", "right.c");
    ck_assert_str_eq(text_at(json, "why-no-sandbox"), "bwrap: no namespaces here");
    ck_assert_str_eq(text_at(json, "verdict"), "ok");
    assert_contains(run_lab("grade mutex right.c --quiet")->out, "sandbox: none (bwrap: no name");

    const struct program *refusal = run_lab("grade mutex right.c --sandbox=require");
    assert_status(refusal, 2);
    ck_assert_str_eq(refusal->out, "");
    assert_contains(refusal->err, "--sandbox=require cannot be met: bwrap: no namespaces here");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, NULL);
    tcase_add_test(tests, without_a_sandbox_auto_says_why_and_require_refuses);
    if (!bubblewrap_works())
        return;
    add_table_test(tests, a_file_cannot_include_what_is_not_its_own, hidden);
    tcase_add_test(tests, a_file_finds_its_own_headers_by_any_path);
    add_table_test(tests, a_check_cannot_read_or_write_beside_its_file, forbidden);
    tcase_add_test(tests, a_check_has_a_temporary_folder_of_its_own);
    tcase_add_test(tests, a_check_cannot_reach_a_server);
    tcase_add_test(tests, a_compiler_in_a_home_brings_its_parts_and_not_the_home);
    tcase_add_test(tests, a_search_that_is_stopped_in_the_sandbox_says_how_far_it_came);
    tcase_add_test(tests, a_death_in_the_sandbox_is_named);
}
