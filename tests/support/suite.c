#include "tests/support/suite.h"

#include <errno.h>
#include <stdlib.h>

/* Far more than any test needs: it turns a hang into a failure, and measures nothing. */
enum {
    DEADLINE_SECONDS = 120
};

int main(void)
{
    Suite *suite = suite_create(program_invocation_short_name);
    TCase *tests = tcase_create("all");

    if (unsetenv("COLUMNS") != 0) /* tests expect the usual width */
        return EXIT_FAILURE;
    tcase_set_timeout(tests, DEADLINE_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);

    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
