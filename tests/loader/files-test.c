/* Files as people name and save them, and what they print. */
#include "loader/encoding.h"
#include "tests/loader/draft.h"

#include <stdlib.h>
#include <sys/stat.h>

#define SPOILER "lab_store(&lock->held, 0); /* café */"

static struct program *run_words(const char *const words[])
{
    struct program *program = start_program(words);

    finish_program(program);
    return program;
}

static const char *const names[] = {
    "my lock.c",       "it's \"mine\".c", "Zoë–锁.c",        "-lock.c",
    "$(x) `y` %s\\.c", "a:1,b.c",         "folder/peterson", "unit.c",
};

START_TEST(any_name_is_told_in_the_story_and_replays)
{
    const char *const text = save_draft(&(struct draft){.enter = SPOILER});
    const char *const option = text_of("--solution=%s", names[_i]);
    const char *const place = text_of("  %-4d  held := 0", line_with(text, SPOILER));
    const char *words[16] = {lab_program()};

    ck_assert_int_eq(setenv("LC_ALL", "C.UTF-8", 1), 0);
    ck_assert_int_eq(mkdir("folder", 0700), 0);
    save(names[_i], text);

    const struct program *json =
        run_words((const char *[]){lab_program(), "check", "mutex", option, "--json", NULL});
    const json_t *replay = json_at(json->json, "counterexamples.mutual-exclusion.replay");
    assert_status(json, 1);
    ck_assert_uint_lt(json_array_size(replay), COUNT_OF(words) - 1);
    for (size_t i = 0; i < json_array_size(replay); i++)
        words[i + 1] = json_string_value(json_array_get(replay, i));

    const struct program *again = run_words(words);
    assert_status(again, 1);
    assert_contains(again->out, basename(names[_i]));
    assert_contains(again->out, place);

    /* The command that the story ends with, pasted into a shell. */
    const struct program *story =
        run_words((const char *[]){lab_program(), "check", "mutex", option, NULL});
    assert_contains(story->out, lab_program());

    const char *const command = strstr(story->out, lab_program());
    const struct program *pasted = run_shell("%.*s", (int)strcspn(command, "\n"), command);
    assert_status(pasted, 1);
    assert_contains(pasted->out, place);
}

static const char *const conversions[] = {
    "sed 's/$/\\r/'",
    "tr '\\n' '\\r'",
    "{ printf '\\357\\273\\277'; cat; }",
    "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16",
    "iconv -f UTF-8 -t UTF-16BE",
    "iconv -f UTF-8 -t LATIN1",
    "head -c -1",
};

START_TEST(a_file_however_saved_gives_the_same_steps)
{
    save_draft(&(struct draft){.enter = SPOILER});

    const struct program *clean = run_lab("check mutex --solution=mine.c --json");
    const struct program *converter = run_shell(
        "cat mine.c | %s >other && ! cmp -s other mine.c && mv other mine.c", conversions[_i]);
    const struct program *saved = run_lab("check mutex --solution=mine.c --json");
    assert_status(converter, 0);
    assert_status(saved, 1);
    ck_assert(json_equal(json_at(clean->json, "counterexamples"),
                         json_at(saved->json, "counterexamples")));
}

START_TEST(pasted_spaces_are_mended_and_binary_is_refused)
{
    struct error error = {0};
    char *text = decode_source((const unsigned char *)"int\xc2\xa0x\xe2\x80\x8b;", 10, &error);

    ck_assert_str_eq(text, "int x;\n");
    free(text);
    ck_assert_ptr_null(decode_source((const unsigned char *)"\177ELF\2\1\1\0", 8, &error));
    assert_contains(error.message, "not a text file");
}

static const char *const unreadable[][2] = {
    {"absent.c", "No such file"}, {"./tmp", "a folder"}, {"/dev/null", "not an ordinary file"}};

START_TEST(what_is_no_file_is_refused)
{
    enter_scratch();

    const struct program *lab = run_lab("check mutex --solution=%s", unreadable[_i][0]);
    assert_status(lab, 2);
    assert_contains(lab->err, unreadable[_i][1]);
}

START_TEST(a_header_beside_the_file_is_found)
{
    const char *const text = save_draft(&(struct draft){.top = "#include \"extra.h\""});

    ck_assert_int_eq(mkdir("folder", 0700), 0);
    save("folder/mine.c", text);
    save("folder/extra.h", "enum { EXTRA };\n");

    const struct program *lab = run_lab("check mutex --solution=folder/mine.c");
    assert_status(lab, 0);
}

START_TEST(a_label_may_come_from_a_local_array)
{
    save_draft(&(struct draft){.init = "char label[20]; sprintf(label, \"one of %d\", lab_procs());"
                                       "lab_word_label(&lock->held, 0, label);",
                               .enter = SPOILER});

    const struct program *lab = run_lab("check mutex --solution=mine.c");
    assert_status(lab, 1);
    assert_contains(lab->out, "held := one of 2");
}

static const struct draft chatty = {
    .enter = "for (int laps = 0; lab_load(&lock->row[0]);) printf(\"lap %d\\n\", laps++);"
             "printf(\"in %d %ld\\n\", getpid(), (long)time(NULL)); puts(\"puts\"); putchar('!');"
             "fprintf(stdout, \"out %d\", me); fprintf(stderr, \"err %d\", me); fflush(stdout);"};

static const struct {
    const char *command;
    bool heard;
} hearers[] = {
    {"check mutex", false},
    {"bench --procs=1 --trials=1 --duration=0.01 --quiet", false},
    {"mutex --pace=0", true},
    {"mutex --procs=2 --schedule=v1:0x4", true},
};

START_TEST(printing_spoils_no_verdict_and_no_json)
{
    save_draft(&chatty);

    const struct program *lab = run_lab("%s --solution=mine.c --json", hearers[_i].command);
    assert_status(lab, 0);
    ck_assert_str_eq(text_at(lab->json, "verdict"), "ok");
    for (const char *const *part =
             (const char *const[]){"in ", "puts\n", "!", "out 0", "err 0", NULL};
         *part; part++)
        ck_assert_msg((strstr(lab->err, *part) != NULL) == hearers[_i].heard, "%s: %s", *part,
                      lab->err);
}

START_TEST(a_benchmark_takes_two_files)
{
    save("other.c", save_draft(&chatty));

    const struct program *lab =
        run_lab("bench --solution=mine.c,other.c --procs=1 --trials=1 --duration=0.01 --json");
    assert_status(lab, 0);
    ck_assert_uint_eq(json_array_size(json_at(lab->json, "results")), 3);
}

START_TEST(a_page_quotes_the_file)
{
    save_draft(&(struct draft){.enter = "lab_store(&lock->held, 0); /* too_soon */"});

    const struct program *lab = run_lab("check mutex --solution=mine.c --html=page.html");
    assert_status(lab, 1);
    assert_contains(read_file("page.html"), "too_soon");
}

void add_tests(TCase *tests)
{
    add_table_test(tests, any_name_is_told_in_the_story_and_replays, names);
    add_table_test(tests, a_file_however_saved_gives_the_same_steps, conversions);
    tcase_add_test(tests, pasted_spaces_are_mended_and_binary_is_refused);
    add_table_test(tests, what_is_no_file_is_refused, unreadable);
    tcase_add_test(tests, a_header_beside_the_file_is_found);
    tcase_add_test(tests, a_label_may_come_from_a_local_array);
    add_table_test(tests, printing_spoils_no_verdict_and_no_json, hearers);
    tcase_add_test(tests, a_benchmark_takes_two_files);
    tcase_add_test(tests, a_page_quotes_the_file);
}
