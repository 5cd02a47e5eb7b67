#include "base/json.h"
#include "base/names.h"
#include "base/number.h"
#include "base/shell.h"
#include "base/text.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdlib.h>

static const char *const not_integers[] = {
    "", " 5", "5x", "0x5", "1.0", "-1", "11", "--1", "99999999999999999999999"};

START_TEST(an_integer_is_the_whole_text_and_in_range)
{
    long long value;

    ck_assert(!parse_integer(not_integers[_i], 0, 10, &value));
    ck_assert(parse_integer("10", 0, 10, &value));
    ck_assert_int_eq(value, 10);
}

static const char *const not_reals[] = {"", "nan", "inf", "1e999", "-0.5", "1,5", "0x1p1", "."};

START_TEST(a_real_is_finite_and_decimal)
{
    double value;

    ck_assert(!parse_real(not_reals[_i], 0, 10, &value));
    ck_assert(parse_real("0.25", 0, 10, &value));
    ck_assert(value == 0.25);
}

START_TEST(names_forgive_case_and_underscores_and_suggest_for_slips)
{
    const char *const names[] = {"skip-queue", "single", NULL};

    ck_assert(names_match("Skip_Queue", "skip-queue"));
    ck_assert(!names_match("skip", "skip-queue"));
    ck_assert_str_eq(names_nearest("singel", names), "single");
    ck_assert_ptr_null(names_nearest("peterson", names));
}

static const char *const awkward_words[] = {"plain", "",       "a b",  "it's",
                                            "$(id)", "a\nb\t", "\xe9", "é*"};

START_TEST(a_shell_reads_a_quoted_word_back_unchanged)
{
    char *quoted = shell_word(awkward_words[_i]);
    struct program *shell =
        start_program((const char *const[]){"bash", "-c", text_of("printf %%s %s", quoted), NULL});

    finish_program(shell);
    ck_assert_str_eq(shell->out, awkward_words[_i]);
    free(quoted);
}

START_TEST(any_bytes_make_a_json_string)
{
    json_t *string = json_text("caf\xe9 \xed\xa0\x80 é");

    ck_assert_str_eq(json_string_value(string), "caf� ��� é");
    json_decref(string);
}

START_TEST(big_numbers_are_grouped)
{
    ck_assert_str_eq(grouped(0), "0");
    ck_assert_str_eq(grouped(999), "999");
    ck_assert_str_eq(grouped(1234567), "1,234,567");
}

void add_tests(TCase *tests)
{
    add_table_test(tests, an_integer_is_the_whole_text_and_in_range, not_integers);
    add_table_test(tests, a_real_is_finite_and_decimal, not_reals);
    tcase_add_test(tests, names_forgive_case_and_underscores_and_suggest_for_slips);
    add_table_test(tests, a_shell_reads_a_quoted_word_back_unchanged, awkward_words);
    tcase_add_test(tests, any_bytes_make_a_json_string);
    tcase_add_test(tests, big_numbers_are_grouped);
}
