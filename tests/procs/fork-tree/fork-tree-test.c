/* run-problem fork-tree, left to itself. */
#include "base/random.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <signal.h>
#include <stdlib.h>

static json_t *run_json(const char *arguments)
{
    const struct program *run = run_lab("fork-tree --json %s", arguments);

    assert_status(run, 0);
    ck_assert_str_eq(text_at(run->json, "verdict"), "ok");
    ck_assert_int_eq(number_at(run->json, "supervisor"), run->pid);
    return run->json;
}

/* "^" is the supervisor. */
static const char *name_of(json_t *result, long long pid)
{
    json_t *process;
    size_t i;

    json_array_foreach(json_at(result, "processes"), i, process)
        if (number_at(process, "pid") == pid)
            return text_at(process, "name");
    ck_assert_int_eq(pid, number_at(result, "supervisor"));
    return "^";
}

/* The events after the forks. "b." is an end, "b:Z" a zombie, "^+b" an adoption, "a<b" a reaping.
 */
static const char *story_of(json_t *result)
{
    const char *story = "";
    json_t *event;
    size_t i;

    json_array_foreach(json_at(result, "events"), i, event) {
        const char *name = text_at(event, "name"), *what = text_at(event, "event");

        if (strcmp(what, "end") == 0)
            story = text_of("%s %s.", story, name);
        else if (strcmp(what, "zombie") == 0)
            story = text_of("%s %s:Z", story, name);
        else if (strcmp(what, "adopt") == 0)
            story =
                text_of("%s %s+%s", story, name_of(result, number_at(event, "adopted-by")), name);
        else if (strcmp(what, "reap") == 0)
            story =
                text_of("%s %s<%s", story, name_of(result, number_at(event, "reaped-by")), name);
    }
    return story + 1;
}

static const char *const stories[][2] = {
    {"--shape=a", "a. ^<a"},
    {"--shape=a(b(d,e),c)", "c. a<c e. b<e d. b<d b. a<b a. ^<a"},
    {"--shape=a(b(d,e),c) --reap=nohang", "c. a<c e. b<e d. b<d b. a<b a. ^<a"},
    {"--shape=a(b,c,d) --reap=waitpid", "d. d:Z c. c:Z b. a<b a<c a<d a. ^<a"},
    {"--shape=a(b,c,d) --reap=waitpid --order=c,d", "d. d:Z c. a<c a<d b. a<b a. ^<a"},
    {"--shape=a(b,c) --reap=none", "c. c:Z a. ^+b ^+c a:Z ^<a ^<c b. ^<b"},
    {"--shape=a(b(c)) --reap=none", "c. c:Z a. ^+b a:Z ^<a b. ^+c ^<b ^<c"},
    {"--shape=a(b(c)) --kill=b:9", "b. ^+c b:Z a<b c. ^<c a. ^<a"},
    {"--shape=a(b(c)) --kill=b:9 --reap=nohang", "b. ^+c b:Z a<b c. ^<c a. ^<a"},
    {"--shape=a(b(c),d(e)) --kill=b:9 --kill=d:9 --reap=waitpid",
     "d. ^+e d:Z e. ^<e b. ^+c b:Z a<b a<d c. ^<c a. ^<a"},
    {"--shape=a(b(c)) --kill=a:9", "a. ^+b a:Z ^<a c. b<c b. ^<b"},
};

START_TEST(each_way_of_reaping_tells_its_story)
{
    ck_assert_str_eq(story_of(run_json(stories[_i][0])), stories[_i][1]);
}
END_TEST

static const struct {
    const char *option, *member;
    int value;
    const char *words;
} endings[] = {
    {"--exit=b:3", "exit", 3, "exited with status 3"},
    {"--exit=b:255", "exit", 255, "exited with status 255"},
    {"--kill=b:9", "signal", SIGKILL, "killed by signal 9 (SIGKILL)"},
    {"--kill=b:term", "signal", SIGTERM, "(SIGTERM)"},
    {"--kill=b:SIGINT", "signal", SIGINT, "(SIGINT)"},
    {"--kill=b:SIGSEGV", "signal", SIGSEGV, "(SIGSEGV)\n"},
    {"--kill=b:XFSZ", "signal", SIGXFSZ, "(SIGXFSZ)\n"},
    {"--kill=b:40", "signal", 40, "killed by signal 40\n"},
};

START_TEST(the_options_say_who_was_to_end_how)
{
    json_t *tree = run_json("--shape=a(b,c,d) --kill=b:TERM --exit=c:3 --kill=d:9 --reap=waitpid "
                            "--order=d,c");

    ck_assert_str_eq(text_at(tree, "options.kill.0"), "b:15");
    ck_assert_str_eq(text_at(tree, "options.kill.1"), "d:9");
    ck_assert_str_eq(text_at(tree, "options.exit.0"), "c:3");
    ck_assert_str_eq(text_at(tree, "options.order"), "d,c");
}
END_TEST

START_TEST(a_status_is_decoded)
{
    json_t *b = json_at(run_json(text_of("%s --shape=a(b)", endings[_i].option)), "processes.1");

    ck_assert_int_eq(number_at(b, endings[_i].member), endings[_i].value);
    ck_assert(!json_at(b, "exit") || !json_at(b, "signal"));
    assert_contains(run_lab("fork-tree %s", endings[_i].option)->out, endings[_i].words);
}
END_TEST

static const struct {
    const char *arguments;
    int processes;
} sizes[] = {
    {"", 5},
    {"--shape=chain --depth=20", 21},
    {"--shape=FAN --width=30", 31},
    {"--shape=balanced --depth=3 --width=3", 40},
    {"--depth=3", 15},
    {"--shape=loop --forks=0", 1},
    {"--forks=6 --reap=none", 64},
};

START_TEST(every_process_is_forked_and_reaped)
{
    json_t *result = run_json(sizes[_i].arguments);

    ck_assert_int_eq((int)json_array_size(json_at(result, "processes")), sizes[_i].processes);
    ck_assert_int_eq(number_at(result, "measures.reaped"), sizes[_i].processes);
}
END_TEST

enum {
    RANDOM_SIZE = 12
};

static const char *subtree(const int parents[], int node)
{
    const char *children = "";

    for (int child = node + 1; child < RANDOM_SIZE; child++)
        if (parents[child] == node)
            children = text_of("%s,%s", children, subtree(parents, child));
    return *children ? text_of("%d(%s)", node, children + 1) : text_of("%d", node);
}

START_TEST(the_kernel_agrees_with_a_random_plan)
{
    static const char *const ways[] = {"wait", "waitpid", "nohang", "none"};
    uint64_t random = (uint64_t)_i;
    int parents[RANDOM_SIZE];
    bool killed[RANDOM_SIZE];
    const char *arguments = text_of("--reap=%s", ways[_i % 4]);
    json_t *process;
    size_t i;

    for (int node = 0; node < RANDOM_SIZE; node++) {
        parents[node] = node ? random_between(&random, 0, node - 1) : -1;
        killed[node] = random_between(&random, 0, 3) == 0;
        arguments = killed[node] ? text_of("%s --kill=%d:TERM", arguments, node)
                                 : text_of("%s --exit=%d:%d", arguments, node, node);
    }

    json_t *result = run_json(text_of("%s --shape=%s", arguments, subtree(parents, 0)));
    ck_assert_uint_eq(json_array_size(json_at(result, "processes")), RANDOM_SIZE);
    json_array_foreach(json_at(result, "processes"), i, process) {
        const int node = (int)strtol(text_at(process, "name"), NULL, 10);
        const char *parent = node ? text_of("%d", parents[node]) : "^";
        const bool abandoned = node && (killed[parents[node]] || _i % 4 == 3);

        ck_assert_str_eq(name_of(result, number_at(process, "ppid")), parent);
        ck_assert_int_eq(number_at(result, text_of("pictures.0.processes.%zu.ppid", i)),
                         number_at(process, "ppid"));
        ck_assert_str_eq(name_of(result, number_at(process, "reaped-by")),
                         abandoned ? "^" : parent);
        ck_assert((json_at(process, "adopted-by") != NULL) == abandoned);
        ck_assert_int_eq(number_at(process, killed[node] ? "signal" : "exit"),
                         killed[node] ? SIGTERM : node);
        ck_assert_int_le(number_at(process, "forked-ns"), number_at(process, "ended-ns"));
        ck_assert_int_le(number_at(process, "ended-ns"), number_at(process, "reaped-ns"));
    }
}
END_TEST

START_TEST(a_poll_comes_back_empty_before_each_child_ends)
{
    json_t *result = run_json("--shape=a(b,c) --reap=nohang");

    ck_assert_int_gt(number_at(result, "processes.1.empty-polls"), 0);
    ck_assert_int_gt(number_at(result, "processes.2.empty-polls"), 0);
}
END_TEST

/* The text, with every pid as N and every run of spaces after a word as one. */
static const char *outline(const char *arguments)
{
    return run_shell("LC_ALL=C $LAB_PROGRAM fork-tree %s | sed -E 's/(pid|parent) [0-9]+/\\1 N/g; "
                     "s/([[:alnum:]]) +/\\1 /g'",
                     arguments)
        ->out;
}

static const char *const drawings[][2] = {
    {"--shape=' a( b(d, e), c )'", "  run-problem pid N the supervisor\n"
                                   "  `-a pid N parent N S sleeping\n"
                                   "    |-b pid N parent N S sleeping\n"
                                   "    | |-d pid N parent N S sleeping\n"
                                   "    | `-e pid N parent N S sleeping\n"
                                   "    `-c pid N parent N S sleeping\n"},
    {"--forks=2", "    |-p1 pid N parent N S sleeping, made in iteration i=0\n"
                  "    | `-p3 pid N parent N S sleeping, made in iteration i=1\n"
                  "    `-p2 pid N parent N S sleeping, made in iteration i=1\n"},
    {"--shape='a(b(c))' --reap=none", "  |-a pid N parent N Z zombie\n"
                                      "  `-b pid N parent N S sleeping, orphan of a\n"
                                      "    `-c pid N parent N Z zombie\n"},
    {"--kill=b:9", "  d is an orphan: its new parent is the supervisor (pid N)\n"},
};

START_TEST(the_tree_is_drawn_as_it_was_seen)
{
    const char *text = outline(drawings[_i][0]);

    assert_contains(text, drawings[_i][1]);
}
END_TEST

START_TEST(quiet_gives_the_summary_alone)
{
    ck_assert_str_eq(run_lab("fork-tree --quiet --reap=none")->out,
                     "5 processes forked, 5 reaped; 4 zombies and 1 orphan seen.\n");
}
END_TEST

static int occurrences(const char *text, const char *part)
{
    int count = 0;

    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

START_TEST(dot_has_an_edge_for_each_fork_and_each_adoption)
{
    const struct program *run = run_lab("fork-tree --dot --kill=b:TERM");

    assert_status(run, 0);
    ck_assert(strstr(run->out, "digraph ") == run->out);
    ck_assert_str_eq(strchr(run->out, '}'), "}\n");
    ck_assert_int_eq(occurrences(run->out, " -> "), 4 + 2);
    ck_assert_int_eq(occurrences(run->out, text_of(" %d -> ", run->pid)), 2);
    assert_contains(run->out, "killed by signal 15");
}
END_TEST

static const char *const refusals[][2] = {
    {"--shape=a(b,,c)", "character 5: a name is missing"},
    {"--shape=a(b,,c)", "\n    a(b,,c)\n        ^\n"},
    {"--shape=a(\033[2J)", "\n    a(?[2J)\n      ^\n"},
    {"--shape=loop --forks=11", "limit is 1024"},
    {"--shape=loop --forks=64", "limit is 1024"},
    {"--shape=chain --depth=129", "limit is 128"},
    {"--shape=balanced --depth=30 --width=30", "limit of 1024"},
    {"--shape=fan --width=0", "--width=0"},
    {"--shape=chian --depth=2", "did you mean 'chain'"},
    {"--shape=a(b) --depth=2", "--depth goes with"},
    {"--shape=fan --forks=2", "--forks goes with"},
    {"--reap=never", "choose from: wait, waitpid, nohang, none"},
    {"--exit=z:1", "no process 'z'; choose from: a, b, d, e, c"},
    {"--exit=a", "NAME:STATUS"},
    {"--exit=a:256", "from 0 to 255"},
    {"--kill=a:0", "not a signal"},
    {"--kill=a:32", "not a signal"},
    {"--kill=a:STOP", "SIGSTOP does not end a process"},
    {"--kill=a:9 --exit=a:1", "only once"},
    {"--order=c", "--reap=waitpid"},
    {"--reap=waitpid --order=c,c", "twice"},
    {"--hold=-1", "--hold=-1"},
    {"--timeout=0", "above 0"},
};

START_TEST(bad_usage_is_refused_before_any_fork)
{
    const struct program *run = run_lab("fork-tree %s", refusals[_i][0]);

    assert_status(run, 2);
    assert_contains(run->err, refusals[_i][1]);
    ck_assert_str_eq(run->out, "");
}
END_TEST

START_TEST(a_refusal_under_json_is_json)
{
    ck_assert_str_eq(text_at(run_lab("fork-tree --json --dot")->json, "verdict"), "invalid");
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, each_way_of_reaping_tells_its_story, stories);
    tcase_add_test(tests, the_options_say_who_was_to_end_how);
    add_table_test(tests, a_status_is_decoded, endings);
    add_table_test(tests, every_process_is_forked_and_reaped, sizes);
    tcase_add_loop_test(tests, the_kernel_agrees_with_a_random_plan, 0, 16);
    tcase_add_test(tests, a_poll_comes_back_empty_before_each_child_ends);
    add_table_test(tests, the_tree_is_drawn_as_it_was_seen, drawings);
    tcase_add_test(tests, quiet_gives_the_summary_alone);
    tcase_add_test(tests, dot_has_an_edge_for_each_fork_and_each_adoption);
    add_table_test(tests, bad_usage_is_refused_before_any_fork, refusals);
    tcase_add_test(tests, a_refusal_under_json_is_json);
}
