/* Each lesson shows the fact that it claims. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <regex.h>
#include <stdlib.h>

#define ADDRESS "(0x[0-9a-f]+)"
#define NUMBER "([0-9]+)"
#define REST "[^\n]*\n"

/* The groups of the last match, read as numbers. */
static unsigned long long group[10];

static const char *observe(const char *lesson)
{
    const struct program *run = run_lab("lesson %s --quiet", lesson);

    assert_status(run, 0);
    return run->out;
}

static void match(const char *text, const char *pattern)
{
    regmatch_t places[COUNT_OF(group)];
    regex_t compiled;

    ck_assert_int_eq(regcomp(&compiled, pattern, REG_EXTENDED), 0);

    const int result = regexec(&compiled, text, COUNT_OF(places), places, 0);
    regfree(&compiled);
    ck_assert_msg(result == 0, "no /%s/ in: %s", pattern, text);
    for (size_t i = 1; i < COUNT_OF(places) && places[i].rm_so >= 0; i++)
        group[i] = strtoull(text + places[i].rm_so, NULL, 0);
}

/* \1 and the like demand the same pid or address again. */
static const char *const facts[][2] = {
    {"address-space", "parent: global at " ADDRESS " holds 1, region at " ADDRESS " holds 2\n"
                      "in the child:  global at \\1 holds 2, region at \\2 holds 2\n"},
    {"stack", "after [1-9][0-9]+ calls its parent sees: killed by signal 11 \\(SIGSEGV\\)"},
    {"array-overflow", "after 8 [^\n]*0x00000000\nafter 12 [^\n]*balance is 0x41414141\n"},
    {"array-overflow", "the function returns\n.*killed by signal [0-9]+ \\(SIG(SEGV|ABRT|BUS|ILL)"},
    {"wait", NUMBER " calls _exit\\(3\\)\n  wait returns \\1 [^\n]*WEXITSTATUS is 3\n"},
    {"wait", "_exit\\(300\\)\n[^\n]*WEXITSTATUS is 44\n"},
    {"wait", NUMBER " is sent SIGTERM\n  wait returns \\1 [^\n]*WTERMSIG is 15\n"},
    {"wait", "wait returns -1, and errno is ECHILD"},
    {"waitpid", "WNOHANG\\) returns 0:.*stopped by SIGSTOP.*: continued\n"},
    {"waitpid", "child " NUMBER " has ended, and child " NUMBER " has not.*"
                "returns \\2: exited with status 2\n[^\n]*returns \\1: exited with status 1\n"},
    {"zombie", "state S\nafter its _exit[^\n]*state Z\nafter SIGKILL[^\n]*state Z\n"
               "after waitpid[^\n]*is gone\n[^\n]*exited with status 7\n"},
    {"orphan", "^grandparent " NUMBER ":" REST "child " NUMBER ": getppid returns " NUMBER "\n"
               "parent \\3:" REST "child \\2: getppid now returns \\1\n[^\n]*wait returns \\2,"},
    {"exec", "before exec: pid " NUMBER ", parent " NUMBER ", program run-problem\n.*"
             "after exec:  pid \\1, parent \\2, program sh\n"
             "  the folder is /dev, and GREETING is hello\n"},
    {"exec", "opens descriptor " NUMBER ", and descriptor " NUMBER " with O_CLOEXEC.*"
             "descriptor \\1 is open\n  descriptor \\2 is closed\n"},
    {"exec", "SIGUSR1, and lives.*killed by signal [0-9]+ \\(SIGUSR2\\)"},
    {"stdio-buffer", ":\n  hello\n  hello\n  \\(8 bytes.*:\n  hello after fflush\n  \\(0 bytes.*"
                     ":\n  hello with _exit\n  \\(19 bytes"},
    {"threads", "of pid " NUMBER " was given 2 and returns 4\n[^\n]*of pid \\1 was given 3 and "
                "returns 9\n"},
    {"threads", "child process[^\n]*sees 0, and the file open\n"
                "a second thread[^\n]*sees 1, and the file closed\n"},
    {"threads", "pthread_exit\n  the main thread goes on\n  the process exited with status 0\n"
                "a thread calls exit\\(5\\)\n  the process exited with status 5\n"},
    {"futex", "expects 0: it returns -1 at once, with EAGAIN\n6 processes sleep"},
    {"futex", "wakes 1, and leaves 5 asleep\n[^\n]*wakes 2, and leaves 3 asleep\n"
              "[^\n]*wakes 3, and leaves 0 asleep\n"},
    {"futex", "FUTEX_WAKE_PRIVATE wakes 0, and leaves 1 asleep"},
    {"condvar", "3 threads wait: 0 woken\na signal: 1 woken\na broadcast: 2 more woken\n"},
    {"condvar", "with if: 2 woken, 0 back asleep, and items is -1\n"
                "  with while: 2 woken, 1 back asleep, and items is 0\n"},
    {"mutex-kinds", "\nnormal +blocks +[a-zA-Z]+ +blocks\nerror-checking +EDEADLK +EPERM +blocks\n"
                    "recursive +ok +EPERM +blocks\nrobust +blocks +EPERM +EOWNERDEAD\n"},
    {"mutex-kinds", "consistent, unlock, and the next lock: ok\n[^\n]*lock: ENOTRECOVERABLE\n"},
};

START_TEST(a_lesson_shows_its_fact)
{
    match(observe(facts[_i][0]), facts[_i][1]);
}
END_TEST

/* AddressSanitizer has a heap of its own, and may move locals off the stack. */
static const char *const parts[][2] = {
    {"text", "r-xp [^\n]*run-problem"},
    {"rodata", "r-.p [^\n]*run-problem"},
    {"data", "rw-p [^\n]*run-problem"},
    {"bss", "rw-p "},
    {"region", "rw-s /dev/shm/"},
    {"heap", "rw-p (\\[heap]|\\(anonymous\\))"},
    {"stack", "rw-p (\\[stack]|\\(anonymous\\))"},
};

START_TEST(each_part_of_memory_lies_in_its_mapping)
{
    const char *text = text_of("\n%s", observe("memory-layout"));
    const char *line = strstr(text, text_of("\n%s: ", parts[_i][0]));
    char *end;

    match(text, text_of("\n%s: [^\n]* " ADDRESS ", in\n +[0-9a-f]+-[0-9a-f]+ %s", parts[_i][0],
                        parts[_i][1]));
    ck_assert_uint_le(strtoull(strchr(line + 1, '\n'), &end, 16), group[1]);
    ck_assert_uint_gt(strtoull(end + 1, NULL, 16), group[1]);
}
END_TEST

START_TEST(frames_descend_and_each_thread_has_its_own)
{
    match(observe("stack"),
          "call 1[^\n]* " ADDRESS REST "call 2[^\n]* " ADDRESS REST "call 3[^\n]* " ADDRESS
          ".*thread 1[^\n]* " ADDRESS "\nthread 2[^\n]* " ADDRESS);
    ck_assert(group[1] > group[2] && group[2] > group[3]);
    ck_assert(group[4] != group[5] && group[4] != group[1] && group[5] != group[1]);
}
END_TEST

START_TEST(the_kernel_counts_the_interruptions_that_were_seen)
{
    const char *text = observe("preemption");

    for (const char *who = "AB"; *who; who++) {
        match(text, text_of("%c was interrupted at " NUMBER ".*%c was interrupted at " NUMBER
                            ".*count for %c: " NUMBER " involuntary",
                            *who, *who, *who));
        ck_assert_uint_lt(group[1], group[2]);
        ck_assert_uint_ge(group[3], 3);
    }
}
END_TEST

START_TEST(a_guest_at_another_address_finds_the_message_by_offset)
{
    const char *text = observe("shm-attach");

    match(text, "maps the region at " ADDRESS ".*maps the region at " ADDRESS
                "\n[^\n]*is outside its region\n  the offset " NUMBER " leads to " ADDRESS
                ", which holds \"hello from the owner\"\n[^\n]*\"hello from the guest\"\n");
    ck_assert_uint_ne(group[1], group[2]);
    ck_assert_uint_eq(group[2] + group[3], group[4]);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, a_lesson_shows_its_fact, facts);
    add_table_test(tests, each_part_of_memory_lies_in_its_mapping, parts);
    tcase_add_test(tests, frames_descend_and_each_thread_has_its_own);
    tcase_add_test(tests, the_kernel_counts_the_interruptions_that_were_seen);
    tcase_add_test(tests, a_guest_at_another_address_finds_the_message_by_offset);
}
