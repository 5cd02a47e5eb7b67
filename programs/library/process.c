/* The many forms of wait, exec, signal and abort. Each comes down to one call of the kernel. */
#include "programs/code/image.h"
#include "programs/kernel/calls.h"
#include "programs/library/library.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>

/* Without its header, wait() compiles with no argument, and then gets whatever a register holds. */
static pid_t our_wait(int *status)
{
    return (pid_t)CALL(CALLER, &call_waitpid, -1, library->image->waits_bare ? 0 : (long)status);
}

/* A child has used no resources. */
static pid_t wait_with_usage(struct caller caller, pid_t pid, int *status, int options,
                             struct rusage *usage)
{
    const pid_t child = (pid_t)CALL(caller, &call_waitpid, pid, (long)status, options);

    if (child > 0 && usage) {
        announce(caller, usage, sizeof *usage, ACCESS_WRITE);
        memset(usage, 0, sizeof *usage);
    }
    return child;
}

static pid_t our_wait3(int *status, int options, struct rusage *usage)
{
    return wait_with_usage(CALLER, -1, status, options, usage);
}

static pid_t our_wait4(pid_t pid, int *status, int options, struct rusage *usage)
{
    return wait_with_usage(CALLER, pid, status, options, usage);
}

static int our_waitid(idtype_t type, pid_t id, siginfo_t *information, int options)
{
    int status = 0;

    if ((options & WNOWAIT) || !(options & WEXITED))
        CALL(CALLER, &call_unmodelled, (long)"waitid with WNOWAIT or without WEXITED");

    const pid_t child = (pid_t)CALL(CALLER, &call_waitpid,
                                    type == P_ALL   ? -1
                                    : type == P_PID ? id
                                                    : -id,
                                    (long)&status, options & ~WEXITED);
    const struct signal_origin origin =
        child > 0 ? child_origin(child, status) : (struct signal_origin){0};

    if (child >= 0 && information) {
        announce(CALLER, information, sizeof *information, ACCESS_WRITE);
        describe_signal(information, child ? SIGCHLD : 0, &origin);
    }
    return child < 0 ? -1 : 0;
}

/* The arguments travel as they lie in library->arguments. */
static int execute(struct caller caller, const char *path, char *const arguments[])
{
    char packed[ARGUMENTS_SIZE] = "";
    size_t used = 1;

    for (size_t i = 0; arguments && arguments[i]; i++) {
        announce_string(caller, arguments[i], SIZE_MAX);

        const size_t size = strlen(arguments[i]) + 1;
        if (used + size > sizeof packed || i == UINT8_MAX)
            return library_fail(E2BIG);
        memcpy(packed + used, arguments[i], size);
        used += size;
        packed[0] = (char)(i + 1);
    }
    return (int)CALL(caller, &call_exec, (long)path, (long)packed, (long)used);
}

static int our_execv(const char *path, char *const arguments[])
{
    return execute(CALLER, path, arguments);
}

static int our_execl(const char *path, ...)
{
    char *arguments[UINT8_MAX + 1] = {0};
    va_list given;

    va_start(given, path);
    for (size_t i = 0; i < UINT8_MAX && (arguments[i] = va_arg(given, char *)); i++)
        continue;
    va_end(given);
    return execute(CALLER, path, arguments);
}

static int set_action(struct caller caller, int signal, const struct sigaction *action,
                      struct sigaction *old)
{
    if (signal < 1 || signal >= NSIG || (action && (signal == SIGKILL || signal == SIGSTOP)))
        return library_fail(EINVAL);

    const struct sigaction before = library->actions[signal];
    if (action) {
        announce(caller, action, sizeof *action, ACCESS_READ);
        CALL(caller, &call_sigaction, signal, (long)action);
    }
    if (old) {
        announce(caller, old, sizeof *old, ACCESS_WRITE);
        *old = before;
    }
    return 0;
}

static int our_sigaction(int signal, const struct sigaction *action, struct sigaction *old)
{
    return set_action(CALLER, signal, action, old);
}

static sighandler_t set_handler(struct caller caller, int signal, sighandler_t handler,
                                unsigned flags)
{
    struct sigaction action, old;

    memset(&action, 0, sizeof action);
    memset(&old, 0, sizeof old);
    action.sa_handler = handler;
    action.sa_flags = (int)flags;
    return set_action(caller, signal, &action, &old) == 0 ? old.sa_handler : SIG_ERR;
}

static sighandler_t our_signal(int signal, sighandler_t handler)
{
    return set_handler(CALLER, signal, handler, SA_RESTART);
}

/* What `signal` is in a file that defines _POSIX_C_SOURCE or _XOPEN_SOURCE. */
static sighandler_t our_sysv_signal(int signal, sighandler_t handler)
{
    return set_handler(CALLER, signal, handler, SA_RESETHAND | SA_NODEFER);
}

static int our_killpg(pid_t group, int signal)
{
    return (int)CALL(CALLER, &call_kill, -group, signal);
}

static void our_abort(void)
{
    CALL(CALLER, &call_crash, SIGABRT, (long)"calls abort");
}

static void fail_assertion(const char *text)
{
    CALL(CALLER, &call_crash, SIGABRT, (long)"fails assert(%s)", 0, (long)text);
}

static int our_creat(const char *path)
{
    return (int)CALL(CALLER, &call_open, (long)path, O_WRONLY | O_CREAT | O_TRUNC);
}

static long our_syscall(long number, long a, int b, int c, long d)
{
    if (number == SYS_futex)
        return CALL(CALLER, &call_futex, a, b, c, d);
    if (number == SYS_gettid)
        return CALL(CALLER, &call_gettid, 0);
    return CALL(CALLER, &call_unmodelled, (long)"syscall for something other than futex or gettid");
}

// clang-format off
const struct call *const process_functions[] = {
    FUNCTION("wait", our_wait), FUNCTION("execv", our_execv), FUNCTION("execvp", our_execv),
    FUNCTION("execve", our_execv), FUNCTION("execl", our_execl), FUNCTION("execlp", our_execl),
    FUNCTION("execle", our_execl), FUNCTION("sigaction", our_sigaction),
    FUNCTION("signal", our_signal), FUNCTION("__sysv_signal", our_sysv_signal),
    FUNCTION("killpg", our_killpg), FUNCTION("abort", our_abort),
    FUNCTION("__assert_fail", fail_assertion), FUNCTION("creat", our_creat),
    FUNCTION("syscall", our_syscall), FUNCTION("wait3", our_wait3), FUNCTION("wait4", our_wait4),
    FUNCTION("waitid", our_waitid),
    NULL,
};
// clang-format on
