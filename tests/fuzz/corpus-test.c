/* The fuzzer's seeds and past finds, and each of their beginnings, with any compiler. */
#include "tests/fuzz/targets.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <glob.h>
#include <stdio.h>
#include <unistd.h>

START_TEST(no_input_in_the_corpus_breaks_a_promise)
{
    const struct fuzz_target *target = &fuzz_targets[_i];
    static char bytes[1 << 14];
    glob_t found;

    ck_assert_int_eq(chdir(source_path(text_of("tests/fuzz/corpus/%s", target->name))), 0);
    ck_assert_int_eq(glob("*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        FILE *file = fopen(found.gl_pathv[i], "re");

        ck_assert_ptr_nonnull(file);

        const size_t size = fread(bytes, 1, sizeof bytes, file);
        ck_assert(feof(file) && fclose(file) == 0);
        for (size_t length = 0; length <= size; length++)
            fuzz_try(target, bytes, length);
    }
    globfree(&found);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, no_input_in_the_corpus_breaks_a_promise, fuzz_targets);
}
