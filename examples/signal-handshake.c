/* A parent and its child take turns, by signals.
 *
 * A parent and its child must take turns. Each tells the other with SIGUSR1 that its turn has
 * come.
 *
 * The signal is blocked except inside sigsuspend, which unblocks it and sleeps in one atomic
 * step. So it cannot arrive between the test of the flag and the sleep. */
#include <assert.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define ROUNDS 2

static volatile sig_atomic_t my_turn; /* each process has its own */

struct shared {
    atomic_int turns; /* only for the assert */
};

static struct shared *shared;

static void fail(const char *call)
{
    perror(call);
    exit(EXIT_FAILURE);
}

static void note_turn(int signal)
{
    (void)signal;
    my_turn = 1;
}

static void await_turn(void)
{
    sigset_t none;

    sigemptyset(&none);
    while (!my_turn)
        sigsuspend(&none);
    my_turn = 0;
}

static void take_turn(int turn, const char *word, pid_t other)
{
    assert(shared->turns == turn);
    shared->turns++;
    puts(word);
    if (kill(other, SIGUSR1) != 0)
        fail("kill");
}

int main(void)
{
    const struct sigaction action = {.sa_handler = note_turn};
    sigset_t blocked;

    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        perror("mmap");
        return EXIT_FAILURE;
    }

    /* Before the fork, so that the child is ready from its first moment. */
    if (sigaction(SIGUSR1, &action, NULL) != 0)
        fail("sigaction");
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGUSR1);
    sigprocmask(SIG_BLOCK, &blocked, NULL);

    const pid_t child = fork();
    if (child < 0)
        fail("fork");
    for (int round = 0; round < ROUNDS; round++) {
        if (child > 0) {
            take_turn(2 * round, "ping", child);
            await_turn();
        } else {
            await_turn();
            take_turn(2 * round + 1, "pong", getppid());
        }
    }
    if (child > 0)
        wait(NULL);
    return EXIT_SUCCESS;
}
