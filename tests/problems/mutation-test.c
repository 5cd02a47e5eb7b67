/* Are the properties strong enough? Break the right solutions mechanically, and demand that `check`
 * catches each mutant, unless mutation-survivors.txt says why it is still right.
 *
 *   LAB_MUTANTS unset    a seeded sample from each problem; LAB_MUTANTS_SEED picks another
 *   LAB_MUTANTS=all      all of them, as in `make mutants`
 *   LAB_MUTANTS=TEXT     those whose name contains TEXT, such as barber/display */
#include "base/random.h"
#include "tests/problems/mutation.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

#define SURVIVORS "tests/problems/mutation-survivors.txt"

enum {
    MAX_FILES = 2048,
    FEWEST_MUTANTS = 300,
    SAMPLE_PER_PROBLEM = 4,
    MAX_STATES = 2000000, /* a mutant whose counter runs away would fill the memory */
    SECONDS_PER_CHECK = 100,
    SECONDS_FOR_ALL = 3600,
};

/* Every possible mutant would take too long, so each has a chance of its weight in `odds` of being
 * used. A hash of its name decides, so that editing one solution leaves the others' as they were.
 */
static const struct {
    const char *name;
    unsigned odds;
} problems[] = {
    {"mutex", 14},       {"producer-consumer", 5}, {"barber", 7},
    {"philosophers", 4}, {"readers-writers", 6},   {"recursive-mutex", 4},
};

/* These take too long with three processes. */
static const char *const slow_solutions[] = {"black-white-adaptive", "black-white-local-spin"};

/* A user's file to check: a mutant, or an unchanged copy to compare its mutants with. */
static struct file {
    const char *problem;
    const char *name;      /* "problem/solution", and then the mutant's own name */
    const char *command;   /* prints the file, when run at the top of the source tree */
    struct file *original; /* NULL in an unchanged copy */
    bool chosen;
    json_t *report; /* NULL if the check gave none */
} files[MAX_FILES];
static size_t file_count;

/* --- Choosing the mutants --- */

static uint64_t hash_of(const char *text)
{
    uint64_t hash = 0;

    for (; *text; text++) {
        uint64_t state = hash + (unsigned char)*text;

        hash = random_next(&state);
    }
    return hash;
}

static struct file *add_file(const char *problem, const char *name, const char *command,
                             struct file *original)
{
    ck_assert_uint_lt(file_count, MAX_FILES);
    files[file_count] =
        (struct file){.problem = problem, .name = name, .command = command, .original = original};
    return &files[file_count++];
}

/* From the top of the source tree. */
static const char *path_of(const char *problem, const char *solution)
{
    glob_t found;

    ck_assert_int_eq(
        glob(source_path(text_of("problems/%s/*/%s.c", problem, solution)), 0, NULL, &found), 0);

    const char *const path = text_of("%s", found.gl_pathv[0] + strlen(source_path("")));
    globfree(&found);
    return path;
}

static void add_mutants_of(const char *problem, const char *solution, unsigned odds)
{
    const char *const path = path_of(problem, solution);
    struct file *const original =
        add_file(problem, text_of("%s/%s", problem, solution), text_of("cat %s", path), NULL);
    struct mutant mutants[MAX_MUTANTS_PER_FILE];
    const size_t count = mutate(read_file(source_path(path)), mutants);

    for (size_t i = 0; i < count; i++) {
        const char *const name = text_of("%s %s", original->name, mutants[i].name);

        if (hash_of(name) % odds < mutants[i].weight)
            add_file(problem, name, text_of("sed %s %s", mutants[i].edit, path), original);
    }
}

/* Given what `list` says of a solution and of its problem's properties. */
static bool is_right(json_t *solution, json_t *properties)
{
    json_t *broken, *property;
    size_t i, j;

    json_array_foreach(json_at(solution, "breaks"), i, broken)
        json_array_foreach(properties, j, property)
            if (json_equal(broken, json_at(property, "name")) &&
                json_is_true(json_at(property, "required")))
                return false;
    return true;
}

static bool is_slow(const char *solution)
{
    for (size_t i = 0; i < COUNT_OF(slow_solutions); i++)
        if (strcmp(solution, slow_solutions[i]) == 0)
            return true;
    return false;
}

static void add_all_files(void)
{
    for (size_t i = 0; i < COUNT_OF(problems); i++) {
        json_t *const list = run_lab("list %s --json", problems[i].name)->json;
        json_t *solution;
        size_t index;

        json_array_foreach(json_at(list, "solutions"), index, solution) {
            const char *const name = text_at(solution, "name");

            if (is_right(solution, json_at(list, "properties")) && !is_slow(name))
                add_mutants_of(problems[i].name, name, problems[i].odds);
        }
    }
}

static void choose(struct file *mutant)
{
    mutant->chosen = mutant->original->chosen = true;
}

static void choose_by_name(const char *part)
{
    for (size_t i = 0; i < file_count; i++)
        if (files[i].original && strstr(files[i].name, part))
            choose(&files[i]);
}

static void choose_sample(const char *problem, uint64_t *seed)
{
    struct file *left[MAX_FILES];
    int count = 0;

    for (size_t i = 0; i < file_count; i++)
        if (files[i].original && strcmp(files[i].problem, problem) == 0)
            left[count++] = &files[i];
    ck_assert_int_ge(count, SAMPLE_PER_PROBLEM);
    for (int i = 0; i < SAMPLE_PER_PROBLEM; i++) {
        const int pick = random_between(seed, 0, --count);

        choose(left[pick]);
        left[pick] = left[count];
    }
}

/* --- Checking them --- */

/* Fill in the reports of the chosen files. `jobs` is a number, or a shell expression for one. */
static void check_chosen(const char *jobs)
{
    const char *const script = scratch_path("commands");
    FILE *const commands = fopen(script, "w");

    ck_assert_ptr_nonnull(commands);
    for (size_t i = 0; i < file_count; i++)
        if (files[i].chosen)
            ck_assert_int_gt(
                fprintf(commands,
                        "f=%s; %s >$f.c && timeout --foreground %d \"$LAB_PROGRAM\" check %s "
                        "--solution=$f.c --max-states=%d --json >$f.json; true\n",
                        scratch_path(text_of("%zu", i)), files[i].command, SECONDS_PER_CHECK,
                        files[i].problem, MAX_STATES),
                0);
    ck_assert_int_eq(fclose(commands), 0);

    const struct program *all =
        run_shell("cd '%s' && xargs -d '\\n' -n 1 -P %s sh -c <%s", source_path(""), jobs, script);
    assert_status(all, 0);
    for (size_t i = 0; i < file_count; i++)
        if (files[i].chosen)
            files[i].report = json_load_file(scratch_path(text_of("%zu.json", i)), 0, NULL);
}

/* The first three are caught. The next two are survivors. */
enum outcome {
    VIOLATED,
    BROKE_RULE,
    LOST_OPTIONAL,
    PASSED,
    INCONCLUSIVE,
    NOT_COMPILED,
    NO_VERDICT,
    OUTCOMES,
};

static const char *const outcome_names[OUTCOMES] = {
    "violated",     "broke-rule",   "lost-optional", "passed",
    "inconclusive", "not-compiled", "no-verdict",
};

static bool has_text(json_t *report, const char *path, const char *part)
{
    const char *const text = json_string_value(json_at(report, path));

    return text && strstr(text, part);
}

/* A property that holds in the original, if only within a bound, and is violated in the mutant. */
static const char *lost_property(const struct file *mutant)
{
    const char *name;
    json_t *answer;

    json_object_foreach(json_at(mutant->original->report, "properties"), name, answer)
        if (strstr(json_string_value(answer), "holds") &&
            has_text(json_at(mutant->report, "properties"), name, "violated"))
            return name;
    return NULL;
}

static enum outcome outcome_of(const struct file *mutant)
{
    if (has_text(mutant->report, "verdict", "violated"))
        return VIOLATED;
    if (has_text(mutant->report, "verdict", "invalid"))
        return has_text(mutant->report, "error", "does not compile") ? NOT_COMPILED : BROKE_RULE;
    if (has_text(mutant->report, "verdict", "ok"))
        return lost_property(mutant) ? LOST_OPTIONAL : PASSED;
    return has_text(mutant->report, "verdict", "inconclusive") ? INCONCLUSIVE : NO_VERDICT;
}

/* Prints what there is to say of a mutant. Returns false if it fails the test. */
static bool judge(const struct file *mutant, const char *survivors)
{
    const enum outcome outcome = outcome_of(mutant);
    const bool survived = outcome == PASSED || outcome == INCONCLUSIVE;
    const bool listed = strstr(survivors, text_of("\n%s\n", mutant->name)) != NULL;

    if (outcome == LOST_OPTIONAL)
        printf("caught only by the optional %s: %s\n", lost_property(mutant), mutant->name);
    if (survived == listed && outcome != NO_VERDICT)
        return true;
    printf("\n%s, %s:\n%s\n    %s >mutant.c\n    ./run-problem check %s --solution=mutant.c\n\n",
           listed ? "LISTED AS A SURVIVOR" : "NOT CAUGHT AND NOT LISTED", outcome_names[outcome],
           mutant->name, mutant->command, mutant->problem);
    return false;
}

/* Prints a row of the table, for one problem or, given NULL, for all. Returns how many compiled. */
static int print_counts(const char *problem)
{
    int counts[OUTCOMES] = {0}, total = 0;

    for (size_t i = 0; i < file_count; i++) {
        if (files[i].chosen && files[i].original &&
            (!problem || strcmp(files[i].problem, problem) == 0)) {
            counts[outcome_of(&files[i])]++;
            total++;
        }
    }
    printf("%-17s %7d", problem ? problem : "all", total);
    for (int outcome = 0; outcome < OUTCOMES; outcome++)
        printf("  %*d", (int)strlen(outcome_names[outcome]), counts[outcome]);
    printf("\n");
    return total - counts[NOT_COMPILED];
}

static int print_table(void)
{
    printf("\n%-17s %7s", "problem", "mutants");
    for (int outcome = 0; outcome < OUTCOMES; outcome++)
        printf("  %s", outcome_names[outcome]);
    printf("\n");
    for (size_t i = 0; i < COUNT_OF(problems); i++)
        print_counts(problems[i].name);
    return print_counts(NULL);
}

/* --- The tests --- */

START_TEST(each_mutant_is_caught_or_is_listed_as_still_right)
{
    const char *const wanted = getenv("LAB_MUTANTS"), *const seed_text = getenv("LAB_MUTANTS_SEED");
    const char *const survivors = read_file(source_path(SURVIVORS));
    const bool all = wanted && strcmp(wanted, "all") == 0;
    uint64_t seed = hash_of(seed_text ? seed_text : "");
    int failures = 0;

    add_all_files();
    if (wanted)
        choose_by_name(all ? "" : wanted);
    else
        for (size_t i = 0; i < COUNT_OF(problems); i++)
            choose_sample(problems[i].name, &seed);
    check_chosen(wanted ? "$(nproc)" : "1");

    for (size_t i = 0; i < file_count; i++) {
        if (!files[i].chosen)
            continue;
        if (files[i].original) {
            failures += !judge(&files[i], survivors);
        } else if (!has_text(files[i].report, "verdict", "ok")) {
            printf("\nNOT OK EVEN UNCHANGED: %s\n\n", files[i].name);
            failures++;
        }
    }

    const int compiled = print_table();
    ck_assert_int_eq(fflush(stdout), 0);
    ck_assert_int_ge(compiled, all ? FEWEST_MUTANTS : 1);
    ck_assert_msg(failures == 0, "%d results disagree with " SURVIVORS, failures);
}

static bool is_mutant(const char *name)
{
    for (size_t i = 0; i < file_count; i++)
        if (files[i].original && strcmp(files[i].name, name) == 0)
            return true;
    return false;
}

START_TEST(each_listed_survivor_exists_and_has_a_reason)
{
    /* The added newline makes the last paragraph end like the others. */
    char *rest = text_of("%s\n", read_file(source_path(SURVIVORS)));
    const char *unexplained = NULL;

    add_all_files();
    while (rest) {
        const char *const line = strsep(&rest, "\n");

        if (line[0] == '\0') {
            ck_assert_msg(!unexplained, "no reason is given for: %s", unexplained);
        } else if (line[0] == ' ') {
            if (line[strspn(line, " ")] != '\0')
                unexplained = NULL;
        } else if (line[0] != '#') {
            ck_assert_msg(is_mutant(line), "there is no longer such a mutant: %s", line);
            unexplained = line;
        }
    }
}

/* Edits of Peterson's lock. Were these told apart wrongly, the counts would flatter the checker. */
static const struct {
    const char *edit;
    enum outcome outcome;
} known_edits[] = {
    {"s/while (/if (/", VIOLATED},
    {"s/1 - me/3 - me/", BROKE_RULE},
    {"s/lab_store(&lock->last, me);//; s/lab_store(&lock->want.me., true);//;"
     "s/while (.*/while (lab_exchange(\\&lock->last, 1))/; s/want.me., false/last, 0/",
     LOST_OPTIONAL},
    {"s/last, 0,/last, 1,/", PASSED},
    {"s/1 - me/1 - you/", NOT_COMPILED},
};

START_TEST(a_known_edit_gets_its_outcome)
{
    const char *const path = path_of("mutex", "peterson");
    struct file *const original = add_file("mutex", "original", text_of("cat %s", path), NULL);
    struct file *const mutant =
        add_file("mutex", "mutant", text_of("sed '%s' %s", known_edits[_i].edit, path), original);

    choose(mutant);
    check_chosen("1");
    ck_assert_str_eq(outcome_names[outcome_of(mutant)], outcome_names[known_edits[_i].outcome]);
}

void add_tests(TCase *tests)
{
    tcase_set_timeout(tests, SECONDS_FOR_ALL);
    add_table_test(tests, a_known_edit_gets_its_outcome, known_edits);
    tcase_add_test(tests, each_listed_survivor_exists_and_has_a_reason);
    tcase_add_test(tests, each_mutant_is_caught_or_is_listed_as_still_right);
}
