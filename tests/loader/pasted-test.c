/* Code that was pasted from slides. */
#include "loader/pasted.h"
#include "tests/loader/draft.h"

#include <stdlib.h>

static const char *const mended[][2] = {
    {"f(“a”, ”b“, „c“, «d»);", "f(\"a\", \"b\", \"c\", \"d\");"},
    {"f(“a\");", "f(\"a\");"},
    {"f(\"a”);", "f(\"a\");"},
    {"f(“don’t // \\“ 2–4”);", "f(\"don’t // \\\" 2-4\");"},
    {"c = ‘\\n’ + ’–’;", "c = '\\n' + '-';"},
    {"1 – me; n–i; a[i] — 1; x = –1; p–>q; x –= 2; i−−;",
     "1 - me; n-i; a[i] - 1; x = -1; p->q; x -= 2; i--;"},
    {"int\u2003a\u3000=\u202fb\u200d\u00adc\u2060;", "int a = bc;"},
    {"#deﬁne ﬂag(…) p→a ≠ 2 × b", "#define flag(...) p->a != 2 * b"},
    {"f（a，b）；", "f(a,b);"},
    {"/∗ don’t \" ∗/ f(“a”); /∗∗/∗p;", "/* don't \" */ f(\"a\"); /**/*p;"},
    {"f('\"', “a”)", "f('\"', \"a\")"},
};

START_TEST(what_is_certain_is_changed_back)
{
    char *const text = text_of("%s", mended[_i][0]);

    pasted_mend(text);
    ck_assert_str_eq(text, mended[_i][1]);
}

static const char *const untouched[] = {
    "puts(\"“a” – b\u2003\"); /* “c” ∗/ – */ // ‘d’ –\n",
    "puts(\"a\\\n“b”\");",
    "int año, 锁;",
    "x = a[–top];",
    "x = – top;",
    "x = i– + 1;",
    "return –top;",
    "return – top;",
    "f(“a);\nf(b”);",
};

START_TEST(comments_strings_names_and_doubts_stay)
{
    char *const text = text_of("%s", untouched[_i]);

    pasted_mend(text);
    ck_assert_str_eq(text, untouched[_i]);
}

START_TEST(a_pasted_file_is_judged_as_the_typed_one)
{
    const char *text = save_draft(&(struct draft){.enter = "lab_store(&lock->held, 1 - 1);"});
    const struct program *typed = run_lab("check mutex --solution=mine.c --procs=2 --json");

    text = replaced(replaced(replaced(text, "\"held\"", "“held”"), "1 - 1", "1 – 1"), "    ",
                    "\u2003");
    save("mine.c", text);
    for (int saved_as_windows = 0; saved_as_windows < 2; saved_as_windows++) {
        if (saved_as_windows)
            save("mine.c",
                 replaced(replaced(replaced(replaced(text, "“", "\x93"), "”", "\x94"), "–", "\x96"),
                          "\u2003", "\xa0"));

        const struct program *pasted = run_lab("check mutex --solution=mine.c --procs=2 --json");
        assert_status(pasted, 1);
        ck_assert(json_equal(json_at(typed->json, "counterexamples"),
                             json_at(pasted->json, "counterexamples")));
    }
}

static const struct mistake mistakes[] = {
    IN_ENTER("me ← 1;", "U+2190", "not plain C"),
    IN_ENTER("me–;", "U+2013", "type - or --"),
    IN_ENTER("puts(“a);", "U+201C", "type \""),
    IN_ENTER("lab_p\u0430use();", "U+0430", "not plain C"),
    IN_ENTER("me++;\u2028me--;", "U+2028", "not plain C"),
};

START_TEST(any_other_character_is_named_with_its_line)
{
    assert_refused_by("check mutex", &mistakes[_i]);
}

START_TEST(a_name_in_another_language_is_not_taken_for_the_error)
{
    save_draft(&(struct draft){"enum { año };", .enter = "int x = ;"});

    const struct program *lab = run_lab("check mutex --solution=mine.c");
    assert_status(lab, 2);
    assert_lacks(lab->err, "U+");
}

void add_tests(TCase *tests)
{
    add_table_test(tests, what_is_certain_is_changed_back, mended);
    add_table_test(tests, comments_strings_names_and_doubts_stay, untouched);
    tcase_add_test(tests, a_pasted_file_is_judged_as_the_typed_one);
    add_table_test(tests, any_other_character_is_named_with_its_line, mistakes);
    tcase_add_test(tests, a_name_in_another_language_is_not_taken_for_the_error);
}
