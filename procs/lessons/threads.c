/* pthread_create runs a function in a new thread, with one pointer as its argument. pthread_join
 * waits for that thread and gives back the pointer that it returned.
 *
 * Threads are all inside one process. They have one pid, one memory and one table of open files,
 * where a forked child has copies. So exit, or returning from main, ends them all, and pthread_exit
 * ends only its caller. */
#define LESSON lesson_threads
#include "lesson.h"

#include <pthread.h>

enum {
    THREADS = 3
};

struct job {
    int number, square;
    pid_t pid, thread_id;
};

static void *square(void *argument)
{
    struct job *job = argument;

    job->square = job->number * job->number;
    job->pid = getpid();
    job->thread_id = gettid();
    return job;
}

static void create_and_join(void)
{
    pthread_t threads[THREADS];
    struct job jobs[THREADS]; /* one each: the address of i would change under them */

    for (int i = 0; i < THREADS; i++) {
        jobs[i].number = i + 2;
        CHECK_ZERO(pthread_create(&threads[i], NULL, square, &jobs[i]));
    }
    for (int i = 0; i < THREADS; i++) {
        void *result;

        CHECK_ZERO(pthread_join(threads[i], &result));

        const struct job *job = result;
        printf("thread %d of pid %d was given %d and returns %d\n", job->thread_id, job->pid,
               job->number, job->square);
    }
}

static int global, descriptor;

static void *meddle(void *unused)
{
    global++;
    CHECK(close(descriptor));
    return unused;
}

static void show(const char *who)
{
    printf("%s adds 1 and closes a file: main sees %d, and the file %s\n", who, global,
           fcntl(descriptor, F_GETFD) == -1 ? "closed" : "open");
}

static void compare_sharing(void)
{
    pthread_t thread;

    descriptor = CHECK(open("/dev/null", O_RDONLY));

    const pid_t child = CHECK(fork());
    if (child == 0) {
        meddle(NULL);
        leave();
    }
    reap(child);
    show("a child process");

    CHECK_ZERO(pthread_create(&thread, NULL, meddle, NULL));
    CHECK_ZERO(pthread_join(thread, NULL));
    show("a second thread");
}

static void *quit(void *whole_process)
{
    if (*(const bool *)whole_process)
        exit(5);
    pthread_exit(NULL);
}

/* In a child, so that the lesson itself survives. */
static void let_thread_quit(bool whole_process)
{
    int status;

    printf("a thread calls %s\n", whole_process ? "exit(5)" : "pthread_exit");

    const pid_t child = CHECK(fork());
    if (child == 0) {
        pthread_t thread;

        CHECK_ZERO(pthread_create(&thread, NULL, quit, &whole_process));
        CHECK_ZERO(pthread_join(thread, NULL));
        printf("  the main thread goes on\n");
        leave();
    }
    CHECK(waitpid(child, &status, 0));
    printf("  the process ");
    print_ending(status);
}

int main(void)
{
    create_and_join();
    printf("\n");
    compare_sharing();
    printf("\n");
    let_thread_quit(false);
    let_thread_quit(true);
    return 0;
}
