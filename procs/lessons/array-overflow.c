/* C does not check an index. A write past the end of an array lands on whatever comes next in
 * memory. For a local array that is the rest of the stack: first other variables, and then the
 * address to which a function will return. This is a buffer overflow.
 *
 * The write itself causes no fault, because the process owns that memory. The harm shows later, as
 * a wrong value or as a crash at a return. Many compilers put a known value, a canary, in front of
 * the return address, and abort the process if that has changed. */
#define LESSON lesson_array_overflow
#include "lesson.h"

#include <sys/prctl.h>

enum {
    NAME_SIZE = 8,
    FAR_TOO_MANY = 200,
};

/* Not on the stack, where the overflow could reach them. Being volatile, they also hide the fault
 * from the compiler, which may otherwise assume that it never happens. */
static volatile char *volatile next;
static volatile size_t left;

/* These two attributes keep the functions as they are written, even under a sanitizer. */
#define AS_WRITTEN __attribute__((noinline, no_sanitize("address", "undefined")))

AS_WRITTEN static void fill(volatile char *array, size_t count)
{
    next = array;
    for (left = count; left > 0; left--)
        *next++ = 'A';
    next = NULL;
}

/* A struct fixes the order of the two. Separate variables may be laid out in any order. */
AS_WRITTEN static void spoil_a_neighbour(void)
{
    volatile struct {
        char name[NAME_SIZE];
        unsigned balance;
    } account = {.balance = 0};

    printf("name[%d] is at %p, and balance at %p\n", NAME_SIZE, (const void *)account.name,
           (const void *)&account.balance);
    for (size_t count = NAME_SIZE; count <= sizeof account; count += sizeof account.balance) {
        fill(account.name, count);
        printf("after %zu letters 'A' (0x41) go into name, balance is 0x%08x\n", count,
               account.balance);
    }
}

AS_WRITTEN static void spoil_the_return_address(void)
{
    char name[NAME_SIZE];

    printf("a child writes %d letters into name[%d]\n", FAR_TOO_MANY, NAME_SIZE);
    fill(name, FAR_TOO_MANY);
    printf("every write has succeeded, and now the function returns\n");
}

/* On some processors it is the caller's return address that lies after the array. */
AS_WRITTEN static void call_and_return(void)
{
    spoil_the_return_address();
    left = 0;
}

int main(void)
{
    int status;

    spoil_a_neighbour();
    printf("\n");

    const pid_t child = CHECK(fork());
    if (child == 0) {
        CHECK(prctl(PR_SET_DUMPABLE, 0));          /* no core file */
        CHECK(dup2(STDOUT_FILENO, STDERR_FILENO)); /* for a canary's message */
        require(signal(SIGSEGV, SIG_DFL) != SIG_ERR && signal(SIGBUS, SIG_DFL) != SIG_ERR,
                "signal");
        call_and_return();
        leave();
    }
    CHECK(waitpid(child, &status, 0));
    printf("its parent sees: ");
    print_ending(status);
    return 0;
}
