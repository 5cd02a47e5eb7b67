/* The script that installs packages and builds the lab. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

static const char *const requests[] = {"--help", "-h", "--prefix=/opt --help"};

/* The copy is alone in its folder, so it would fail at the first step that is not help. */
START_TEST(help_is_printed_and_nothing_is_done)
{
    const struct program *help =
        run_shell("mkdir '%1$s' && cd '%1$s' && cp '%2$s' . && sh bootstrap %3$s && [ \"$(ls)\" = "
                  "bootstrap ]",
                  scratch_path("alone"), source_path("bootstrap"), requests[_i]);

    assert_status(help, 0);
    assert_contains(help->out, "Usage: ./bootstrap");
    assert_contains(help->out, "libdw-dev");
    ck_assert_str_eq(help->err, "");
}

void add_tests(TCase *tests)
{
    add_table_test(tests, help_is_printed_and_nothing_is_done, requests);
}
