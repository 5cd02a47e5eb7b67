/* A search clears the dead bytes of frames, and skips busy loops. Neither may change a result. */
#include "tests/programs/homework.h"
#include "tests/support/suite.h"

#include <stdlib.h>

static const char *const compilers[] = {"cc", "clang"};

/* Returns false if this machine lacks it. */
static bool use_compiler(int row)
{
    ck_assert_int_eq(setenv("CC", compilers[row], 1), 0);
    return run_shell("$CC --version")->status == 0;
}

/* The text defines `work`, which a thread runs for each of the numbers 1 to 3. */
static void write_workers(const char *text)
{
    write_program(
        "hw.c",
        text_of("#define LOCKED(code) pthread_mutex_lock(&m); code; pthread_mutex_unlock(&m)\n"
                "pthread_mutex_t m; int count;\n%s\n"
                "int main(void) { pthread_t t[3];\n"
                "for (long i = 0; i < 3; i++) pthread_create(&t[i], 0, work, (void *)(i + 1));\n"
                "for (long i = 0; i < 3; i++) pthread_join(t[i], 0); }\n",
                text));
}

static json_t *check(const char *options)
{
    return check_json_of(text_of("hw.c %s", options))->json;
}

START_TEST(every_kind_of_frame_keeps_its_live_bytes)
{
    static const char *const variants[] = {"", "-DHANDLERS"};

    write_program("hw.c", read_file(source_path("tests/fixtures/frames.c")));
    for (size_t i = 0; i < COUNT_OF(variants) && use_compiler(_i); i++) {
        const struct program *const native =
            run_shell("$CC -w -pthread %s hw.c && ./a.out", variants[i]);

        assert_status(native, 0);
        for (int is_reduced = 0; is_reduced < 2; is_reduced++) {
            json_t *const report = check(
                text_of("%s --outputs --reduce=%s", variants[i], is_reduced ? "auto" : "none"));

            ck_assert_str_eq(text_at(report, "verdict"), "ok");
            ck_assert_uint_eq(json_array_size(json_at(report, "outputs")), 1);
            ck_assert_str_eq(text_at(report, "outputs.0"), native->out);
        }
    }
}

START_TEST(a_dead_variable_costs_no_states)
{
    write_workers(
        "_Atomic int rounds;\nvoid *work(void *me) { for (int i = 0; i < 3; i++) {\n"
        "int seen; LOCKED(seen = VALUE; count++; rounds++); printf(\"%d\", seen); } return 0; }");

    if (!use_compiler(_i))
        return;

    json_t *const constant = check("-DVALUE=0"), *const varying = check("-DVALUE=count");
    if (json_at(varying, "reductions.1")) /* this build has it */
        ck_assert_int_eq(number_at(varying, "states"), number_at(constant, "states"));
}

START_TEST(a_dead_pointer_still_gives_a_name)
{
    write_workers(
        "struct shared { int other, flag; }; void *block;\n"
        "void *work(void *me) { LOCKED(struct shared *s = block = block ? block : calloc(1, 8));\n"
        "long field = (long)&s->flag; LOCKED(count++); *(int *)field = 1; return 0; }");

    if (!use_compiler(_i))
        return;
    ck_assert_str_eq(text_at(check(""), "races.0.object"), "s->flag");
    ck_assert_str_eq(text_at(check("--atomic=flag"), "verdict"), "ok");
}

START_TEST(a_dead_id_can_still_be_called_idle)
{
    write_workers("void *work(void *me) { int requests = semget(1, 1, IPC_CREAT | 0600);\n"
                  "semop(requests, &(struct sembuf){0, -1, 0}, 1); return 0; }");

    ck_assert_str_eq(text_at(check(""), "properties.no-deadlock"), "violated");
    ck_assert_str_eq(text_at(check("--idle=requests"), "properties.no-deadlock"), "holds");
}

/* The loop's result depends on what was read before it, and the second loop reads half-way. */
START_TEST(a_busy_loop_gives_the_result_of_its_own_start)
{
    write_workers("void *work(void *me) { long sum = 0; LOCKED(int n = count += (long)me);\n"
                  "for (int i = 0; i < 3000; i++) sum += n;\n"
                  "LOCKED(for (int i = 0; i < 3000; i++) if (i == 1500) sum -= 3000 * count;\n"
                  "       assert(sum == 3000 * (n - count)); printf(\"%ld \", sum)); return 0; }");

    if (!use_compiler(_i))
        return;

    json_t *const report = check("--outputs");
    ck_assert_str_eq(text_at(report, "verdict"), "ok");
    ck_assert(json_equal(json_at(report, "outputs"),
                         json_at(check("--outputs --reduce=none"), "outputs")));
}

void add_tests(TCase *tests)
{
    add_table_test(tests, every_kind_of_frame_keeps_its_live_bytes, compilers);
    add_table_test(tests, a_dead_variable_costs_no_states, compilers);
    add_table_test(tests, a_dead_pointer_still_gives_a_name, compilers);
    tcase_add_test(tests, a_dead_id_can_still_be_called_idle);
    add_table_test(tests, a_busy_loop_gives_the_result_of_its_own_start, compilers);
}
