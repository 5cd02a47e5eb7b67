/* Where a signal came from, for handlers, sigwaitinfo and waitid. */
#ifndef PROGRAMS_SIGNAL_ORIGIN_H
#define PROGRAMS_SIGNAL_ORIGIN_H

#include "programs/space.h"

#include <signal.h>
#include <string.h>
#include <sys/wait.h>

/* What a siginfo_t says of a signal. For SIGCHLD the value is si_status, which has its place. */
struct signal_origin {
    int sender, code;
    long value;
};

static inline void describe_signal(siginfo_t *information, int signal,
                                   const struct signal_origin *origin)
{
    memset(information, 0, sizeof *information);
    information->si_signo = signal;
    information->si_code = origin->code;
    information->si_pid = origin->sender;
    information->si_value.sival_ptr = as_pointer(origin->value);
}

/* The same for a child of which wait gives this status. */
static inline struct signal_origin child_origin(int pid, int status)
{
    return WIFEXITED(status)     ? (struct signal_origin){pid, CLD_EXITED, WEXITSTATUS(status)}
           : WIFSIGNALED(status) ? (struct signal_origin){pid, CLD_KILLED, WTERMSIG(status)}
           : WIFSTOPPED(status)  ? (struct signal_origin){pid, CLD_STOPPED, WSTOPSIG(status)}
                                 : (struct signal_origin){pid, CLD_CONTINUED, SIGCONT};
}

#endif
