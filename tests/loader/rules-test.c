/* Mistakes that are found before any of a file's code runs. */
#include "tests/loader/draft.h"

static const struct mistake mistakes[] = {
    IN_ENTER("int x = ;", "error: expected expression", "mend the first error"),
    IN_ENTER("lock->held = 1;", "does not compile", "lab_store(&word"),
    IN_ENTER("while (lock->held);", "does not compile", "lab_load(&word"),
    IN_ENTER("lab_load(lock->held);", "does not compile", "takes the address"),
    IN_ENTER("sem_wait(&lock->sem);", "does not compile", "lab_sem_wait"),
    IN_ENTER("sem_wait(&lock->real_sem);", "uses sem_wait", "lab_sem_wait"),
    IN_ENTER("pthread_mutex_lock(&lock->real_mutex);", "uses pthread_mutex_lock", "lab_mutex_lock"),
    IN_ENTER("atomic_thread_fence(memory_order_seq_cst);", "uses atomic_thread_fence", "lab_fence"),
    IN_ENTER("sleep(1);", "uses sleep", "take it out"),
    IN_ENTER("void *volatile block = malloc(4); free(block);", "uses malloc", "lab_own()"),
    IN_ENTER("lab_store(&lock->row[0], rand());", "uses rand", "break ties with `me`"),
    IN_ENTER("lab_store(&lock->row[0], (int)time(NULL));", "uses time", "take it out"),
    IN_ENTER("lab_store(&lock->row[0], getpid());", "uses getpid", "`me`"),
    IN_ENTER("fork();", "uses fork", "each worker will call them"),
    IN_ENTER("exit(0);", "uses exit", "return from the function"),
    IN_ENTER("lab_lod(&lock->held);", "uses lab_lod", "spelling"),
    {{"_Thread_local int count;", .enter = "count++;"}, "_Thread_local", "lab_own()", "int count"},
    {{.top = "int main(void) { return 0; }"}, "uses main", "take it out", "int main"},
    {{.top = "__attribute__((constructor)) static void early(void) { abort(); }"},
     "uses constructor",
     "in init",
     "early"},
    {{"#include <ipclab/barber.h>", .enter = "lab_sit();"},
     "another problem",
     "take it out",
     "lab_sit"},
    {{.top = "int huge[10000000];"}, "of global variables", "smaller", NULL},
    {{.descriptor = ".leave = NULL,"}, "no leave function", "'.leave = leave'", NULL},
    {{.descriptor = ".sizes = \"two\","}, "is not understood", "procs=2", NULL},
};

START_TEST(a_mistake_gets_its_cause_cure_and_line)
{
    assert_refused(&mistakes[_i]);
}

START_TEST(a_file_for_another_problem_is_named_as_such)
{
    assert_refused_by("check barber",
                      &(struct mistake){.cause = "a solution to mutex, not to barber",
                                        .cure = "run-problem new barber"});
}

START_TEST(race_takes_no_file)
{
    assert_refused_by("race",
                      &(struct mistake){.cause = "no protocol", .cure = "run-problem list race"});
}

START_TEST(a_whole_program_lacks_a_descriptor)
{
    enter_scratch();
    save("mine.c", "int main(void) { return 0; }\n");

    const struct program *lab = run_lab("check mutex --solution=mine.c");
    assert_status(lab, 2);
    assert_contains(lab->err, "has no descriptor");
    assert_contains(lab->err, "needs no main");
}

START_TEST(a_forbidden_word_that_is_not_code_is_harmless)
{
    save_draft(&(struct draft){
        .top = "static int wait(int me) { return me; } // atomic_thread_fence\n"
               "#if 0\n#ifdef X\n#endif\natomic_thread_fence(0);\n#endif",
        .enter = "/* __sync_synchronize(); */ lab_store(&lock->row[0], wait(me));"});

    const struct program *lab = run_lab("check mutex --solution=mine.c");
    assert_status(lab, 0);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_mistake_gets_its_cause_cure_and_line, mistakes);
    tcase_add_test(tests, a_file_for_another_problem_is_named_as_such);
    tcase_add_test(tests, race_takes_no_file);
    tcase_add_test(tests, a_whole_program_lacks_a_descriptor);
    tcase_add_test(tests, a_forbidden_word_that_is_not_code_is_harmless);
}
