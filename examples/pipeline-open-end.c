/* The last process keeps a writing end of its own input.
 *
 * The first process writes some numbers, the second squares them, and the third adds them up.
 * Each of the last two reads until the end of its input.
 *
 * Here the parent does not close its copy of the second pipe's writing end. That pipe never
 * ends, so the parent waits for ever for what only it could write.
 *
 * Breaks: no-deadlock
 */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT 3

enum {
    READING,
    WRITING
};

static void fail(const char *call)
{
    perror(call);
    exit(EXIT_FAILURE);
}

static void put(int output, int number)
{
    if (write(output, &number, sizeof number) != sizeof number)
        fail("write");
}

/* Returns false at the end of the input. */
static bool get(int input, int *number)
{
    const ssize_t length = read(input, number, sizeof *number);

    if (length < 0)
        fail("read");
    return length > 0;
}

static bool is_new_child(void)
{
    const pid_t pid = fork();

    if (pid < 0)
        fail("fork");
    return pid == 0;
}

int main(void)
{
    int numbers[2], squares[2], number, sum = 0;

    if (pipe(numbers) != 0)
        fail("pipe");
    if (is_new_child()) {
        close(numbers[READING]);
        for (number = 1; number <= COUNT; number++)
            put(numbers[WRITING], number);
        return EXIT_SUCCESS;
    }
    close(numbers[WRITING]);

    if (pipe(squares) != 0)
        fail("pipe");
    if (is_new_child()) {
        close(squares[READING]);
        while (get(numbers[READING], &number))
            put(squares[WRITING], number * number);
        return EXIT_SUCCESS;
    }
    close(numbers[READING]); /* wrong: squares[WRITING] stays open */

    while (get(squares[READING], &number))
        sum += number;
    assert(sum == COUNT * (COUNT + 1) * (2 * COUNT + 1) / 6);
    printf("the squares add up to %d\n", sum);
    while (wait(NULL) > 0)
        continue;
    return EXIT_SUCCESS;
}
