/* Each program in tests/fixtures/calls/ prints the result and the errno of a family of calls. The
 * real kernel and C library are the judge of what the lab must print. */
#include "tests/programs/homework.h"
#include "tests/support/suite.h"

#include <stdlib.h>
#include <unistd.h>

static const char *const families[] = {
    "files",      "library", "locks",   "memory",   "pipes",   "processes",
    "semaphores", "signals", "streams", "system-v", "threads", "queues",
};

static void assert_same_lines(const char *real, const char *ours)
{
    while (*real || *ours) {
        const int wanted = (int)strcspn(real, "\n"), got = (int)strcspn(ours, "\n");

        ck_assert_msg(wanted == got && memcmp(real, ours, (size_t)got) == 0,
                      "the lab prints \"%.*s\", not \"%.*s\"", got, ours, wanted, real);
        real += wanted + (real[wanted] != '\0');
        ours += got + (ours[got] != '\0');
    }
}

START_TEST(the_model_and_its_replay_print_what_the_real_program_does)
{
    const char *const path = source_path(text_of("tests/fixtures/calls/%s.c", families[_i]));

    (void)lab_program(); /* it may have to be found from this folder */
    ck_assert_int_eq(chdir(scratch_path("")), 0);

    const struct program *const check = check_json_of(text_of(
        "'%s' --outputs --stdout=file --trust-sleep --timeout=100 -- %ld", path, (long)getpid()));
    const struct program *const real =
        run_shell("cc -w -pthread '%s' -lrt -lm && ./a.out %ld", path, (long)getpid());

    if (real->status == 77) /* this kernel lacks them */
        return;
    assert_status(real, 0);
    ck_assert_uint_gt(strlen(real->out), 100);
    for (size_t i = 0; i == 0 || i < json_array_size(json_at(check->json, "outputs")); i++)
        assert_same_lines(real->out, text_at(check->json, text_of("outputs.%zu", i)));
    ck_assert_str_eq(properties_that(check->json, "violated"), "");
    ck_assert_str_eq(properties_that(check->json, "unknown"), "");

    /* A replay compares each real result with the model's. */
    assert_status(run_replay(json_at(check->json, "output-replays.0")), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, the_model_and_its_replay_print_what_the_real_program_does, families);
}
