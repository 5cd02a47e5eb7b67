/* Each call pushes a frame, which holds its local variables and where to return to. The stack grows
 * towards lower addresses. Every thread has a stack of its own, because each is in the middle of
 * its own calls.
 *
 * A stack has a limit. The first access beyond it is a fault, the kernel answers with SIGSEGV, and
 * the parent learns of that from waitpid. */
#define LESSON lesson_stack
#include "lesson.h"

#include <limits.h>
#include <pthread.h>
#include <sys/prctl.h>
#include <sys/resource.h>

enum {
    THREADS = 2,
    STACK_LIMIT = 1024 * 1024
};

/* noinline, and the work after each call, keep the compiler from turning calls into a loop. */
__attribute__((noinline)) static void nest(int depth, const char *caller)
{
    const char *frame = __builtin_frame_address(0);

    printf("call %d has its frame at %p, %td bytes below its caller's\n", depth,
           (const void *)frame, caller - frame);
    if (depth < 3)
        nest(depth + 1, frame);
    printf("call %d returns\n", depth);
}

static void *find_frame(void *frame)
{
    *(void **)frame = __builtin_frame_address(0);
    return NULL;
}

static void show_threads(void)
{
    pthread_t threads[THREADS];
    void *frames[THREADS];

    for (int i = 0; i < THREADS; i++)
        CHECK_ZERO(pthread_create(&threads[i], NULL, find_frame, &frames[i]));
    for (int i = 0; i < THREADS; i++) {
        CHECK_ZERO(pthread_join(threads[i], NULL));
        printf("thread %d has its frame at %p\n", i + 1, frames[i]);
    }
}

__attribute__((noinline)) static void descend(volatile int *calls)
{
    volatile char ballast[1000];

    ballast[0] = 1;
    if (++*calls < INT_MAX)
        descend(calls);
    *calls -= ballast[0];
}

static void overflow(void)
{
    int *calls = shared_region(sizeof *calls);
    int status;

    const pid_t child = CHECK(fork());
    if (child == 0) {
        struct rlimit limit;

        CHECK(getrlimit(RLIMIT_STACK, &limit));
        if (limit.rlim_cur > STACK_LIMIT)
            limit.rlim_cur = STACK_LIMIT;
        CHECK(setrlimit(RLIMIT_STACK, &limit));
        CHECK(prctl(PR_SET_DUMPABLE, 0)); /* no core file */
        require(signal(SIGSEGV, SIG_DFL) != SIG_ERR, "signal");
        printf("a child with a stack of %lu KiB recurses without end\n",
               (unsigned long)limit.rlim_cur / 1024);
        descend(calls);
        leave();
    }
    CHECK(waitpid(child, &status, 0));
    printf("after %d calls its parent sees: ", *calls);
    print_ending(status);
}

int main(void)
{
    nest(1, __builtin_frame_address(0));
    printf("\n");
    show_threads();
    printf("\n");
    overflow();
    return 0;
}
