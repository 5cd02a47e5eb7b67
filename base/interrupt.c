#include "base/interrupt.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

/* Cleaning up takes far less. It is for a summary that is stuck behind a pipe that nobody reads. */
enum {
    GRACE_SECONDS = 5
};

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
static volatile sig_atomic_t caught;
static bool forgotten; /* already, as by a worker's leader */

static bool set_action(int signal, void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_ONSTACK};

    return sigaction(signal, &action, NULL) == 0;
}

static void give_up(int signal)
{
    (void)signal;
    interrupt_deliver();
}

static void note(int signal)
{
    if (caught)
        return;
    caught = signal;
    if (set_action(SIGALRM, give_up))
        alarm(GRACE_SECONDS);
}

static bool set_ending_actions(void (*handler)(int))
{
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        struct sigaction old;

        if (sigaction(ending_signals[i], NULL, &old) != 0)
            return false;
        if (ending_signals[i] == SIGHUP && old.sa_handler == SIG_IGN)
            continue; /* nohup */
        if (!set_action(ending_signals[i], handler))
            return false;
    }
    return true;
}

bool interrupt_catch(struct error *error)
{
    sigset_t none;

    forgotten = false;
    /* With SIGXFSZ ignored, a file that is too big is an error from write like any other. */
    if (!set_ending_actions(note) || !set_action(SIGCHLD, SIG_DFL) || !set_action(SIGXFSZ, SIG_IGN))
        return error_call(error, "sigaction", errno);
    if (sigemptyset(&none) != 0 || sigprocmask(SIG_SETMASK, &none, NULL) != 0)
        return error_call(error, "sigprocmask", errno);
    return true;
}

int interrupt_signal(void)
{
    return caught;
}

void interrupt_deliver(void)
{
    if (caught && (!set_action(caught, SIG_DFL) || raise(caught) != 0))
        _exit(128 + caught);
}

bool interrupt_forget(void)
{
    caught = 0;
    forgotten = forgotten || set_ending_actions(SIG_DFL);
    return forgotten;
}
