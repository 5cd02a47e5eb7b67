/* The frame of a test program. Check runs each test in a process of its own, under a deadline. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include "base/error.h"

#include <check.h>
#include <string.h>

/* Each test program defines this; main is in suite.c. */
void add_tests(TCase *tests);

/* Run a test once for each row of a table, with the row's index in _i. */
#define add_table_test(tests, test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT_OF(table))

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr(text, part), "no \"%s\" in: %.1500s", part, text)
#define assert_lacks(text, part)                                                                   \
    ck_assert_msg(!strstr(text, part), "\"%s\" in: %.1500s", part, text)

#endif
