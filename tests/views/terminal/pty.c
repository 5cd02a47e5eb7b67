#include "tests/views/terminal/pty.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/heap.h"
#include "base/text.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <fcntl.h>
#include <poll.h>
#include <regex.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>
#include <vterm.h>

#define DEADLINE (60 * SECOND)

static int master = -1, news = -1; /* the shell sends the job's pid, and then its wait statuses */
static struct termios at_start;
static VTerm *emulator;
static bool alternate_screen, cursor_hidden, colour_seen;
static char *output;
static size_t output_size, output_capacity;

static void tell(int to, int number)
{
    if (write(to, &number, sizeof number) != sizeof number)
        _exit(EXIT_FAILURE);
}

static _Noreturn void call(void (*function)(void))
{
    if (setenv("TERM", "xterm", 1) != 0 || setenv("LC_ALL", "C.UTF-8", 1) != 0 ||
        unsetenv("LINES") != 0 || unsetenv("COLUMNS") != 0)
        _exit(EXIT_FAILURE);
    text_setup();
    function();
    _exit(fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}

/* Unlike a real shell it never mends the terminal's settings, which would hide a fault. */
static _Noreturn void be_shell(const char *command, void (*function)(void), int to)
{
    struct error error = {0};
    int status, terminal;

    if (setsid() < 0 || (terminal = open(ptsname(master), O_RDWR)) < 0 || close(master) != 0 ||
        prctl(PR_SET_CHILD_SUBREAPER, 1) != 0 || setrlimit(RLIMIT_CORE, &(struct rlimit){0}) != 0)
        _exit(EXIT_FAILURE);

    const pid_t job = child_fork(&error);
    if (job == 0) {
        if (setpgid(0, 0) == 0 && signal(SIGTTOU, SIG_IGN) != SIG_ERR &&
            tcsetpgrp(terminal, getpid()) == 0 && dup2(terminal, 0) == 0 &&
            dup2(terminal, 1) == 1 && dup2(terminal, 2) == 2) {
            for (int number = 1; number < SIGSYS; number++)
                (void)signal(number, SIG_DFL); /* whatever started the tests may ignore some */
            if (function)
                call(function);
            execlp("sh", "sh", "-c", command, (char *)NULL);
        }
        _exit(127);
    }
    if (job < 0 || signal(SIGHUP, SIG_IGN) == SIG_ERR)
        _exit(EXIT_FAILURE);
    tell(to, job);
    while (child_wait(job, &status, WUNTRACED) == job && WIFSTOPPED(status))
        tell(to, status);
    while (child_wait(-1, NULL, 0) > 0)
        continue;
    tell(to, status);
    for (;;)
        pause(); /* the terminal stays open until the test's end kills this process */
}

static int note_property(VTermProp property, VTermValue *value, void *context)
{
    (void)context;
    if (property == VTERM_PROP_ALTSCREEN)
        alternate_screen = value->boolean;
    if (property == VTERM_PROP_CURSORVISIBLE)
        cursor_hidden = !value->boolean;
    return 1;
}

static int note_damage(VTermRect area, void *context)
{
    VTermScreenCell cell;

    (void)context;
    if (vterm_screen_get_cell(vterm_obtain_screen(emulator),
                              (VTermPos){area.start_row, area.start_col}, &cell))
        colour_seen |= !VTERM_COLOR_IS_DEFAULT_FG(&cell.fg) || !VTERM_COLOR_IS_DEFAULT_BG(&cell.bg);
    return 1;
}

/* Wait a little for output, and take it. Returns false if none came. */
static bool pump(int milliseconds)
{
    struct pollfd ready = {master, POLLIN, 0};
    struct error error = {0};
    char chunk[4096];
    const ssize_t length =
        poll(&ready, 1, milliseconds) > 0 ? read(master, chunk, sizeof chunk) : 0;

    if (length <= 0)
        return false;
    ck_assert(reserve(&output, &output_capacity, output_size + (size_t)length + 1, 1, &error));
    *(char *)mempcpy(output + output_size, chunk, (size_t)length) = '\0';
    output_size += (size_t)length;
    vterm_input_write(emulator, chunk, (size_t)length);
    return true;
}

static void pump_until(int64_t deadline, const char *awaited)
{
    if (clock_now() > deadline)
        ck_abort_msg("still waiting for \"%s\":\n%.3000s", awaited, pty_screen());
    (void)pump(10);
}

static int await_news(const char *awaited)
{
    int number;

    for (const int64_t deadline = clock_now() + DEADLINE;
         poll(&(struct pollfd){news, POLLIN, 0}, 1, 0) <= 0;)
        pump_until(deadline, awaited);
    ck_assert_int_eq(read(news, &number, sizeof number), sizeof number);
    return number;
}

static pid_t start(int columns, int rows, const char *command, void (*function)(void))
{
    static const VTermScreenCallbacks callbacks = {.damage = note_damage,
                                                   .settermprop = note_property};
    struct error error = {0};
    int ends[2];

    emulator = vterm_new(rows, columns);
    vterm_set_utf8(emulator, true);
    vterm_screen_enable_altscreen(vterm_obtain_screen(emulator), true);
    vterm_screen_set_callbacks(vterm_obtain_screen(emulator), &callbacks, NULL);
    vterm_screen_reset(vterm_obtain_screen(emulator), true);

    master = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0);
    ck_assert_int_eq(tcgetattr(master, &at_start), 0);
    ck_assert_int_eq(pipe2(ends, O_CLOEXEC), 0);
    pty_resize(columns, rows);

    const pid_t shell = child_fork(&error);
    if (shell == 0)
        be_shell(command, function, ends[1]);
    ck_assert_msg(shell > 0, "%s", error.message);
    ck_assert_int_eq(close(ends[1]), 0);
    news = ends[0];
    return await_news("the job's pid");
}

pid_t pty_start(int columns, int rows, const char *environment, const char *arguments)
{
    const char *command = text_of("exec env -u NO_COLOR -u LINES -u COLUMNS TERM=xterm "
                                  "LC_ALL=C.UTF-8 %s \"$LAB_PROGRAM\" %s",
                                  environment, arguments);

    lab_program();
    return start(columns, rows, command, NULL);
}

pid_t pty_call(int columns, int rows, void (*function)(void))
{
    return start(columns, rows, NULL, function);
}

void pty_type(const char *keys)
{
    ck_assert_int_eq(write(master, keys, strlen(keys)), (ssize_t)strlen(keys));
}

void pty_resize(int columns, int rows)
{
    const struct winsize size = {.ws_row = (unsigned short)rows, .ws_col = (unsigned short)columns};

    vterm_set_size(emulator, rows, columns);
    ck_assert_int_eq(ioctl(master, TIOCSWINSZ, &size), 0);
}

void pty_hang_up(void)
{
    ck_assert_int_eq(close(master), 0);
    master = -1;
}

const char *pty_screen(void)
{
    static char text[1 << 17];
    size_t length = 0;
    int rows, columns;

    vterm_get_size(emulator, &rows, &columns);
    for (int row = 0; row < rows; row++) {
        length +=
            vterm_screen_get_text(vterm_obtain_screen(emulator), text + length,
                                  sizeof text - length - 2, (VTermRect){row, row + 1, 0, columns});
        while (length > 0 && text[length - 1] == ' ')
            length--;
        text[length++] = '\n';
    }
    text[length] = '\0';
    return text;
}

void await_screen(const char *part)
{
    for (const int64_t deadline = clock_now() + DEADLINE; !strstr(pty_screen(), part);)
        pump_until(deadline, part);
}

void await_screen_without(const char *part)
{
    for (const int64_t deadline = clock_now() + DEADLINE; strstr(pty_screen(), part);)
        pump_until(deadline, text_of("the end of %s", part));
}

const char *await_pattern(const char *pattern)
{
    regex_t compiled;
    regmatch_t groups[2];

    ck_assert_int_eq(regcomp(&compiled, pattern, REG_EXTENDED | REG_NEWLINE), 0);
    for (const int64_t deadline = clock_now() + DEADLINE;
         regexec(&compiled, pty_screen(), COUNT_OF(groups), groups, 0) != 0;)
        pump_until(deadline, pattern);
    regfree(&compiled);
    if (groups[1].rm_so < 0)
        return "";
    return text_of("%.*s", groups[1].rm_eo - groups[1].rm_so, pty_screen() + groups[1].rm_so);
}

void pty_idle(int milliseconds)
{
    for (const int64_t end = clock_now() + milliseconds * MILLISECOND; clock_now() < end;)
        (void)pump(10);
}

const char *pty_output(void)
{
    return output ? output : "";
}

bool pty_has_seen_colour(void)
{
    return colour_seen;
}

static int await_status(const char *awaited)
{
    const int status = await_news(awaited);

    while (pump(0))
        continue;
    return status;
}

void await_stop(void)
{
    const int status = await_status("the job to stop");

    ck_assert_msg(WIFSTOPPED(status), "it ended:\n%.3000s", pty_screen());
}

int await_end(void)
{
    const int status = await_status("the job and its children to end");

    ck_assert_msg(!WIFSTOPPED(status), "it stopped:\n%.3000s", pty_screen());
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

/* In the mode that ncurses asks for, the arrow keys send "ESC O", and not "ESC [". */
static bool keypad_is_on(void)
{
    char sent[16] = "";

    while (vterm_output_read(emulator, sent, sizeof sent - 1) > 0)
        continue;
    vterm_keyboard_key(emulator, VTERM_KEY_UP, VTERM_MOD_NONE);
    return vterm_output_read(emulator, sent, sizeof sent - 1) > 1 && sent[1] == 'O';
}

void assert_terminal_restored(void)
{
    struct termios now;

    ck_assert_int_eq(tcgetattr(master, &now), 0);
    ck_assert_uint_eq(now.c_lflag, at_start.c_lflag);
    ck_assert_uint_eq(now.c_iflag, at_start.c_iflag);
    ck_assert_uint_eq(now.c_oflag, at_start.c_oflag);
    ck_assert_mem_eq(now.c_cc, at_start.c_cc, sizeof now.c_cc);
    ck_assert(!alternate_screen);
    ck_assert(!cursor_hidden);
    ck_assert(!keypad_is_on());
}

void assert_terminal_borrowed(void)
{
    struct termios now;

    ck_assert_int_eq(tcgetattr(master, &now), 0);
    ck_assert_uint_eq(now.c_lflag & (ICANON | ECHO), 0);
    ck_assert(alternate_screen);
    ck_assert(cursor_hidden);
    ck_assert(keypad_is_on());
}
