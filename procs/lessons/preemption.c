/* Two processes count on one CPU. Neither sleeps, yields or makes any system call, and still they
 * take turns: a timer interrupts whichever is running, and the kernel hands the CPU to the other.
 * It calls that an involuntary context switch.
 *
 * The interruption can come between any two instructions, and a process is not told. That is why
 * shared data needs a lock even on a machine with one core. */
#define LESSON lesson_preemption
#include "lesson.h"

#include <stdatomic.h>
#include <sys/resource.h>

enum {
    TURNS = 8
};

struct diary {
    atomic_int turns;
    struct {
        char who;
        unsigned long long count;
    } turn[TURNS];
    long involuntary[2], voluntary[2];
};

/* Process 0 writes the even turns, and process 1 the odd ones. If one finds that its turn has come
 * again, the other must have run in the meantime. */
static void count(struct diary *diary, int me)
{
    struct rusage before, after;
    int turns;

    CHECK(getrusage(RUSAGE_SELF, &before));
    for (unsigned long long counted = 0; (turns = diary->turns) < TURNS; counted++) {
        if (turns % 2 != me)
            continue;
        diary->turn[turns].who = (char)('A' + me);
        diary->turn[turns].count = counted;
        diary->turns++;
    }
    CHECK(getrusage(RUSAGE_SELF, &after));
    diary->involuntary[me] = after.ru_nivcsw - before.ru_nivcsw;
    diary->voluntary[me] = after.ru_nvcsw - before.ru_nvcsw;
}

int main(void)
{
    struct diary *diary = shared_region(sizeof *diary);
    const int cpu = CHECK(sched_getcpu());
    cpu_set_t one_cpu;

    CPU_ZERO(&one_cpu);
    CPU_SET((size_t)cpu, &one_cpu);
    CHECK(sched_setaffinity(0, sizeof one_cpu, &one_cpu)); /* the child inherits it */
    printf("A and B both count, on CPU %d alone\n", cpu);

    const pid_t child = CHECK(fork());
    if (child == 0) {
        count(diary, 1);
        leave();
    }
    count(diary, 0);
    reap(child);

    for (int i = 0; i < TURNS; i++)
        if (i < 2)
            printf("  %c starts\n", diary->turn[i].who);
        else
            printf("  %c was interrupted at %llu, and goes on from there\n", diary->turn[i].who,
                   diary->turn[i].count);
    for (int i = 0; i < 2; i++)
        printf("the kernel's count for %c: %ld involuntary switches, %ld voluntary\n", 'A' + i,
               diary->involuntary[i], diary->voluntary[i]);
    return 0;
}
