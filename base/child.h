/* Forking a child that cannot outlive its parent, and reading how a child ended. */
#ifndef BASE_CHILD_H
#define BASE_CHILD_H

#include "base/error.h"

#include <stdint.h>
#include <sys/resource.h>
#include <sys/types.h>

/* fork, returning -1 with `error` filled in if it fails. The child has the default action for the
 * signals that interrupt.h catches, and is killed when its parent dies. It must leave by _exit. */
pid_t child_fork(struct error *error);

/* In the child: lower a limit for good, unless it is lower already. A failure is in errno. */
bool child_limit(unsigned resource, rlim_t most);

/* waitpid, retried after EINTR. */
pid_t child_wait(pid_t pid, int *status, int options);

/* "SIGKILL", or "signal 40". The text lasts until the next call. */
const char *signal_name(int signal);

/* The state letter in /proc/PID/stat (R, S, T, Z, ...), or 0 if it cannot be read. */
char process_state(pid_t pid);

/* The number after a label, such as "PPid:", in /proc/PID/status; or -1, with `error`. */
long long process_status_number(pid_t pid, const char *label, struct error *error);

/* The processor time that a process has used, in nanoseconds; or -1 if it is gone. */
int64_t process_cpu_time(pid_t pid);

/* How many cores this process may use. */
int process_cores(void);

#endif
