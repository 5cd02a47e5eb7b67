/* exec makes no new process. It replaces the program in this one, and returns only if it fails. The
 * memory goes, and with it every variable and every signal handler.
 *
 * What the kernel keeps for the process survives: its pid and parent, its folder, the signals that
 * it ignores, and its open files, except those marked close-on-exec. The environment is handed over
 * with the arguments. A shell sets up redirections between fork and exec, and relies on this. */
#define LESSON lesson_exec
#include "lesson.h"

/* The new program is the shell, which reports on itself. $1 and $2 are the two descriptors. */
static const char script[] =
    "read -r name </proc/$$/comm\n"
    "echo \"after exec:  pid $$, parent $PPID, program $name\"\n"
    "echo \"  the folder is $(pwd -P), and GREETING is $GREETING\"\n"
    "for fd in $1 $2; do\n"
    "    if [ -e /proc/$$/fd/$fd ]; then state=open; else state=closed; fi\n"
    "    echo \"  descriptor $fd is $state\"\n"
    "done\n"
    "kill -USR1 $$; echo '  it sends itself SIGUSR1, and lives'\n"
    "echo '  it sends itself SIGUSR2'; kill -USR2 $$\n";

static void handler(int signal)
{
    (void)signal;
}

_Noreturn static void become_shell(void)
{
    char *const environment[] = {"GREETING=hello", NULL};
    char plain[16], marked[16];

    snprintf(plain, sizeof plain, "%d", CHECK(open("/dev/null", O_RDONLY)));
    snprintf(marked, sizeof marked, "%d", CHECK(open("/dev/null", O_RDONLY | O_CLOEXEC)));
    require(signal(SIGUSR1, SIG_IGN) != SIG_ERR, "signal");
    require(signal(SIGUSR2, handler) != SIG_ERR, "signal");
    CHECK(chdir("/dev"));

    printf("before exec: pid %d, parent %d, program %s\n", getpid(), getppid(),
           program_invocation_short_name);
    printf("  it moves to /dev, and will pass %s\n", environment[0]);
    printf("  it opens descriptor %s, and descriptor %s with O_CLOEXEC\n", plain, marked);
    printf("  it ignores SIGUSR1, and has a handler for SIGUSR2\n");

    execle("/bin/sh", "sh", "-c", script, "sh", plain, marked, (char *)NULL, environment);
    fail("execle", errno);
}

int main(void)
{
    int status;
    const pid_t child = CHECK(fork());

    if (child == 0)
        become_shell();
    CHECK(waitpid(child, &status, 0));
    printf("the parent sees pid %d ", child);
    print_ending(status);
    return 0;
}
