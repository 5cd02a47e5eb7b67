/* The command line itself: bad input, names, list, help and the version. */
#include "config.h"
#include "problems/problem.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdlib.h>

static const struct {
    const char *words, *cause, *remedy;
} mistakes[] = {
    {"", "name a problem", "--help"},
    {"--chairs=3", "name a problem", "run-problem barber"},
    {"barbr", "'barbr'", "did you mean 'barber'?"},
    {"zzzzzz", "'zzzzzz'", "choose from: check, list"},
    {"check", "needs a problem", "barber"},
    {"list barbr", "'barbr'", "did you mean 'barber'?"},
    {"list barber mutex", "unexpected argument 'mutex'", "run-problem list --help"},

    {"petersen", "'petersen'", "did you mean the solution 'peterson'?"},
    {"check petersen", "'petersen'", "did you mean the solution 'peterson'?"},
    {"check condvar", "several problems", "as in 'producer-consumer condvar'"},
    {"check barber peterson", "unknown barber solution", "choose from"},
    {"check hyman --solution=dekker", "unexpected argument 'hyman'", "check mutex --help"},
    {"check hyman dekker", "unexpected argument 'dekker'", "check mutex --help"},
    {"check missing.c", "cannot read missing.c", "run-problem new"},

    {"barber --chairs=-1", "--chairs=-1", "from 0 to 10000"},
    {"barber --chairs -1", "--chairs=-1", "from 0 to 10000"},
    {"barber --chairs=5x", "--chairs=5x", "whole number"},
    {"barber --chairs=2.5", "--chairs=2.5", "whole number"},
    {"barber --chairs=4294967301", "--chairs=4294967301", "from 0 to 10000"},
    {"barber --barbers=0", "--barbers=0", "from 1 to 1000"},
    {"barber --customers=10001", "--customers=10001", "to 10000"},
    {"barber --seed=99999999999999999999", "--seed=9999", "to 9223372036854775807"},
    {"barber --pace=nan", "--pace=nan", "from 0 to 1000"},
    {"barber --pace=-1", "--pace=-1", "from 0 to 1000"},
    {"barber --pace=0,5", "--pace=0,5", "with a point"},
    {"barber --timeout=0", "--timeout=0", "above 0"},
    {"mutex --procs=65", "--procs=65", "from 1 to 64"},
    {"mutex --procs=2 --priority=3", "--priority=3", "at most"},

    {"barber --chairs", "--chairs needs a value", "--chairs=N"},
    {"barber --chairs=", "--chairs needs a value", "--chairs=N"},
    {"barber --cha", "--chairs needs a value", "--chairs=N"},
    {"barber --quiet=yes", "--quiet takes no value", "leave out"},
    {"barber --c=2", "more than one option", "--chairs, --customers"},
    {"barber --chiars=2", "'--chiars=2'", "did you mean --chairs?"},
    {"barber -chairs=2", "'-chairs=2'", "did you mean --chairs?"},
    {"barber –chairs=2", "unexpected argument", "did you mean --chairs?"},
    {"barber --procs=2", "'--procs=2'", "run-problem barber --help"},
    {"barber 3", "unexpected argument '3'", "run-problem barber --help"},

    {"barber --solution=dispaly", "'dispaly'", "did you mean 'display'?"},
    {"barber --solution=peterson", "'peterson'", "choose from: blocking-chairs"},
    {"barber --solution=\xff\033[2J", "unknown barber solution", "choose from"},
    {"barber --solution=single --barbers=3", "only with --barbers=1", "another solution"},
    {"mutex --solution=peterson --procs=3", "only with --procs=2", "another solution"},
    {"barber --require=served-once,fifo", "property 'fifo'", "choose from: waiting-within"},
    {"mutex --wait=sleep", "'sleep'", "yield, spin"},
    {"mutex --memory=pso", "'pso'", "tso"},
    {"mutex --queues=fifo", "the kernel decides", "with check"},
    {"barber --events=/dev/null/events", "/dev/null/events", "a folder that you can write to"},
    {"barber --events=-", "--events=-", "/dev/stdout"},
};

static void assert_refused(const struct program *run, int row)
{
    assert_status(run, 2);
    ck_assert_int_eq(strncmp(run->err, "run-problem: ", 13), 0);
    ck_assert_str_eq(strpbrk(run->err, "\n\033"), "\n");
    assert_contains(run->err, mistakes[row].cause);
    assert_contains(run->err, mistakes[row].remedy);
}

START_TEST(bad_input_gets_one_message_with_the_cause_and_the_remedy)
{
    const struct program *run = run_lab("%s", mistakes[_i].words);

    assert_refused(run, _i);
    ck_assert_str_eq(run->out, "");

    run = run_lab("--json %s", mistakes[_i].words);
    assert_refused(run, _i);
    ck_assert_str_eq(text_at(run->json, "verdict"), "invalid");
    assert_contains(text_at(run->json, "error"), mistakes[_i].remedy);
}

START_TEST(bad_input_leaves_an_earlier_events_file_alone)
{
    const char *path = scratch_path("events");

    write_file(path, "precious", 8);

    const struct program *run = run_lab("barber --events=%s --solution=single --barbers=2", path);
    assert_status(run, 2);
    ck_assert_str_eq(read_file(path), "precious");
}

START_TEST(the_events_never_replace_the_users_solution)
{
    const char *source = read_file(source_path("problems/mutex/atomic/tas.c"));

    write_file(scratch_path("mine.c"), source, strlen(source));

    const struct program *run = run_lab("mutex --pace=0 --solution=%s --events=%s",
                                        scratch_path("mine.c"), scratch_path("./mine.c"));
    assert_status(run, 2);
    assert_contains(run->err, "would replace the file of --solution");
    ck_assert_str_eq(read_file(scratch_path("mine.c")), source);
}

START_TEST(names_ignore_case_and_underscores_and_are_reported_as_the_lab_spells_them)
{
    const struct program *run = run_lab("--pace 0 BARBER --solution Skip_Queue --json");

    assert_status(run, 0);
    ck_assert_str_eq(text_at(run->json, "problem"), "barber");
    ck_assert_str_eq(text_at(run->json, "solution"), "skip-queue");
    ck_assert_int_eq(number_at(run->json, "options.barbers"), 1); /* the default gives way */
    ck_assert_str_eq(text_at(run_lab("List Readers_Writers --json")->json, "problem"),
                     "readers-writers");
}

static const struct {
    const char *words, *problem, *solution;
} short_forms[] = {
    {"check hyman", "mutex", "hyman"},
    {"check --quiet Hyman --procs 2", "mutex", "hyman"},
    {"check --solution hyman", "mutex", "hyman"},
    {"check --solution=hyman", "mutex", "hyman"},
    {"check --solution naive dining-philosophers --philosophers=2", "philosophers", "naive"},
    {"check bounded-buffer condvar --items=1", "producer-consumer", "condvar"},
    {"check mine.c --procs=2", "mutex", "mine.c"},
    {"check mutex mine.c --procs=2", "mutex", "mine.c"},
    {"--quiet peterson --pace 0", "mutex", "peterson"},
    {"sleeping-barber single --pace=0", "barber", "single"},
    {"mine.c --pace=0", "mutex", "mine.c"},
};

START_TEST(a_solution_or_its_file_names_the_problem)
{
    const struct program *run = run_shell(
        "cd %s && \"$LAB_PROGRAM\" source mutex tas >mine.c && \"$LAB_PROGRAM\" %s --json",
        scratch_path(""), short_forms[_i].words);

    ck_assert_str_eq(run->err, "");
    ck_assert_str_eq(text_at(run->json, "problem"), short_forms[_i].problem);
    ck_assert_str_eq(text_at(run->json, "solution"), short_forms[_i].solution);
}

START_TEST(a_descriptor_in_a_comment_names_no_problem)
{
    static const char text[] = "/* LAB_MUTEX_SOLUTION */\n#include <ipclab/barber.h>\n"
                               "LAB_BARBER_SOLUTION = {0};\n";

    write_file(scratch_path("mine.c"), text, strlen(text));
    assert_contains(run_lab("check %s --help", scratch_path("mine.c"))->out, "--chairs");
}

START_TEST(source_prints_the_file_as_it_is)
{
    ck_assert_str_eq(run_lab("source sleeping-barber condvar")->out,
                     read_file(source_path("problems/barber/many/condvar.c")));
    ck_assert_str_eq(run_lab("source increment")->out,
                     read_file(source_path("problems/race/cases/increment.c")));
    ck_assert_str_eq(run_lab("source lesson zombie")->out,
                     read_file(source_path("procs/lessons/zombie.c")));
    assert_status(run_lab("source mutex zombie"), 2);
}

START_TEST(the_help_offers_a_file_only_where_one_is_taken)
{
    assert_contains(run_lab("check mutex --help")->out, "FILE.c");
    assert_lacks(run_lab("check race --help")->out, "FILE.c");
    assert_lacks(run_lab("race --help")->out, "FILE.c");
}

static void assert_lists_solutions(const char *problem, const char *text, json_t *json)
{
    size_t count, listed = 0;
    const struct registration *all = registrations(&count);

    for (size_t i = 0; i < count; i++) {
        const struct lab_solution *solution = all[i].solution;

        if (strcmp(all[i].problem, problem) != 0)
            continue;

        json_t *entry = json_array_get(json, listed++);
        assert_contains(text, text_of("\n  %s ", solution->name));
        ck_assert_str_eq(text_at(entry, "name"), solution->name);
        ck_assert_str_eq(text_at(entry, "summary"), solution->summary);
        ck_assert(json_is_array(json_at(entry, "breaks")));
        for (size_t b = 0; b < COUNT_OF(solution->breaks) && solution->breaks[b]; b++)
            ck_assert_str_eq(text_at(entry, text_of("breaks.%zu", b)),
                             strtok(text_of("%s", solution->breaks[b]), " "));
    }
    ck_assert_uint_eq(json_array_size(json), listed);
}

START_TEST(list_shows_each_problem_with_its_solutions_options_and_properties)
{
    const struct problem *problem = problems[_i];
    const char *text = run_lab("list %s", problem->name)->out;

    assert_contains(run_lab("list")->out, problem->summary);
    ck_assert_str_eq(text_at(run_lab("list --json")->json, text_of("problems.%d.name", _i)),
                     problem->name);
    assert_lists_solutions(problem->name, text,
                           json_at(run_lab("list %s --json", problem->name)->json, "solutions"));
    for (size_t i = 0; i < problem->option_count; i++)
        assert_contains(text, text_of("--%s ", problem->options[i].name));
    for (size_t i = 0; i < problem->property_count; i++)
        assert_contains(text, text_of("\n%c %s ", problem->properties[i].required ? '*' : ' ',
                                      problem->properties[i].name));
}

static const struct {
    const char *words, *mentions;
} levels[] = {
    {"", "check PROBLEM"},
    {"barber", "--chairs=N"},
    {"mutex", "--wait="},
    {"check", "PROBLEM"},
    {"check", "your own program"},
    {"check FILE.c", "--outputs"},
    {"check mutex", "--max-states="},
    {"list", "[PROBLEM|examples]"},
    {"fork-tree", "--shape"},
    {"lesson", "[NAME]"},
    {"grade", "FILE.c"},
    {"bench", "--trials"},
};

START_TEST(every_level_has_help_and_the_version)
{
    const char *words = levels[_i].words;
    const struct program *run = run_lab("%s --help", words);

    assert_status(run, 0);
    ck_assert_str_eq(run->err, "");
    assert_contains(run->out, text_of("Usage: run-problem %s", words));
    assert_contains(run->out, levels[_i].mentions);
    assert_lacks(run->out, "  \n");
    ck_assert_str_eq(run_lab("help %s", words)->out, run->out);

    run = run_lab("%s %s", words, _i % 2 ? "-V" : "--version");
    assert_status(run, 0);
    ck_assert_str_eq(run->out, "run-problem (ipclab) " PACKAGE_VERSION "\n");
}

static bool is_plain_ascii(const char *text)
{
    while (*text == '\n' || (*text >= ' ' && *text <= '~'))
        text++;
    return !*text;
}

START_TEST(outside_utf8_a_run_is_plain_ascii)
{
    ck_assert_int_eq(setenv("LC_ALL", "C", 1), 0);

    const char *text = run_lab("%s --pace=0", problems[_i]->name)->out;
    assert_contains(text, "verdict: ");
    ck_assert_msg(is_plain_ascii(text), "%.1500s", text);
    assert_contains(text, "`- ");
}

START_TEST(in_utf8_the_tree_is_drawn_with_lines_but_a_pipe_gets_no_colour)
{
    ck_assert_int_eq(setenv("LC_ALL", "C.UTF-8", 1), 0);

    const char *text = run_lab("barber --pace=0")->out;
    assert_contains(text, "└─ customer leader");
    assert_lacks(text, "\033");
}

void add_tests(TCase *tests)
{
    int problem_count = 0;

    while (problems[problem_count])
        problem_count++;
    add_table_test(tests, bad_input_gets_one_message_with_the_cause_and_the_remedy, mistakes);
    tcase_add_test(tests, bad_input_leaves_an_earlier_events_file_alone);
    tcase_add_test(tests, the_events_never_replace_the_users_solution);
    tcase_add_test(tests,
                   names_ignore_case_and_underscores_and_are_reported_as_the_lab_spells_them);
    tcase_add_loop_test(tests, list_shows_each_problem_with_its_solutions_options_and_properties, 0,
                        problem_count);
    add_table_test(tests, a_solution_or_its_file_names_the_problem, short_forms);
    tcase_add_test(tests, a_descriptor_in_a_comment_names_no_problem);
    tcase_add_test(tests, source_prints_the_file_as_it_is);
    tcase_add_test(tests, the_help_offers_a_file_only_where_one_is_taken);
    add_table_test(tests, every_level_has_help_and_the_version, levels);
    tcase_add_loop_test(tests, outside_utf8_a_run_is_plain_ascii, 0, problem_count);
    tcase_add_test(tests, in_utf8_the_tree_is_drawn_with_lines_but_a_pipe_gets_no_colour);
}
