/* printf does not write. It adds to a buffer in the process's memory, and fork copies that buffer
 * with everything else. Both processes then flush the same text.
 *
 * On a terminal a newline flushes the buffer, so the fault tends to appear only when output goes to
 * a file or a pipe. The cure is fflush before fork. Ending the child with _exit, which flushes
 * nothing, works too, but loses whatever the child itself has left in the buffer. */
#define LESSON lesson_stdio_buffer
#include "lesson.h"

#include <stdio_ext.h>

static void print_and_fork(const char *line, bool flush_first, void (*end_child)(int))
{
    printf("  %s\n", line);
    if (flush_first)
        CHECK(fflush(stdout));

    const size_t waiting = __fpending(stdout);
    const pid_t child = CHECK(fork());
    if (child == 0)
        end_child(0);
    reap(child);
    printf("  (%zu bytes were in the buffer at the fork)\n", waiting);
}

static void announce(const char *experiment)
{
    printf("%s\n", experiment);
    CHECK(fflush(stdout));
}

int main(void)
{
    static char buffer[BUFSIZ];

    /* Buffer as for a file, wherever the output really goes. */
    require(setvbuf(stdout, buffer, _IOFBF, sizeof buffer) == 0, "setvbuf");

    announce("one printf, fork, and the child calls exit:");
    print_and_fork("hello", false, exit);

    announce("one printf, fflush, fork, and the child calls exit:");
    print_and_fork("hello after fflush", true, exit);

    announce("one printf, fork, and the child calls _exit:");
    print_and_fork("hello with _exit", false, _exit);
    return 0;
}
