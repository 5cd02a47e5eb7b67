/* A student's own headers. */
#include "tests/loader/draft.h"

#include <sys/stat.h>

/* The C file is work/mine.c. */
static void save_main(const char *top)
{
    const char *const text =
        save_draft(&(struct draft){top, .enter = "lab_store(&lock->row[0], ONE);"});

    ck_assert(mkdir("work", 0700) == 0 && mkdir("work/sub", 0700) == 0);
    save("work/mine.c", text);
}

static const struct program *check(int status)
{
    const struct program *lab = run_lab("check mutex --solution=work/mine.c --procs=2");

    assert_status(lab, status);
    assert_no_temporary_files();
    return lab;
}

static const char *const conversions[] = {
    "cat",
    "tr '\\n' '\\r'",
    "iconv -f UTF-8 -t UTF-16",
    "iconv -f UTF-8 -t UTF-32BE",
    "iconv -f UTF-8 -t WINDOWS-1252",
};

START_TEST(nested_headers_are_decoded_like_the_file)
{
    static const char *const headers[][2] = {
        {"work/sub/a.h", "#pragma once\n # include “b.h”\nenum {\u00a0ONE = TWO – 1 };\n"},
        {"work/sub/b.h", "#include \"a.h\"\n#include \"c.h\"\nenum {\u00a0TWO = THREE – 1 };\n"},
        {"work/c.h", "#include \"../outside.h\"\nenum {\u00a0THREE = FOUR – 1 };\n"},
        {"outside.h", "enum {\u00a0FOUR = 4 };\n"},
    };

    save_main("#include \"sub/a.h\"\n#include \"./sub/../sub/a.h\"");
    save("work/b.h", "#error the one beside a.h comes first\n");
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        save("typed", headers[i][1]);

        const struct program *converter =
            run_shell("%s <typed >%s", conversions[_i], headers[i][0]);
        assert_status(converter, 0);
    }
    check(0);
}

START_TEST(an_error_in_a_header_has_its_name_line_and_character)
{
    save_main("#include \"sub/a.h\"");
    save("work/sub/a.h", "\r\renum { ONE ← 1 };\r");

    const struct program *lab = check(2);
    assert_contains(lab->err, "\nsub/a.h:3:");
    assert_contains(lab->err, "Line 3 of sub/a.h");
    assert_contains(lab->err, "U+2190");
}

START_TEST(a_header_that_a_macro_names_is_found)
{
    save_main("#include \"sub/a.h\"");
    save("work/sub/a.h", "#define NAME \"b.h\"\n#include NAME\n");
    save("work/sub/b.h", "enum { ONE = 1 };\n");
    check(0);
}

START_TEST(a_header_that_is_skipped_need_not_be_text_or_exist)
{
    save_main("#ifdef _WIN32\n#include \"binary\"\n#include \"absent.h\"\n#endif\nenum { ONE };");
    write_file("work/binary", "\177ELF\0\0\0", 7);
    check(0);
}

START_TEST(a_header_is_never_changed)
{
    static const char text[] = "enum { ONE = 2 – 1 };\r\n";

    save_main(text_of("#include \"../../../../../../../../../../../..%s\"", scratch_path("far.h")));
    save("far.h", text);
    check(0);
    ck_assert_str_eq(read_file("far.h"), text);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, nested_headers_are_decoded_like_the_file, conversions);
    tcase_add_test(tests, an_error_in_a_header_has_its_name_line_and_character);
    tcase_add_test(tests, a_header_that_a_macro_names_is_found);
    tcase_add_test(tests, a_header_that_is_skipped_need_not_be_text_or_exist);
    tcase_add_test(tests, a_header_is_never_changed);
}
