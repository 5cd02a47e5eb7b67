#include "views/terminal/screen.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "base/status.h"
#include "base/text.h"

#include <curses.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <term.h>
#include <termios.h>
#include <unistd.h>

enum {
    ESCAPE_MS = 50,
    CONTROL_D = 4,
    CONTROL_L = 12,
};

/* A way for the terminal to be. Handlers may not call ncurses, so both are worked out in advance.
 */
struct mode {
    struct termios settings;
    char codes[256];
};

static const int signals[] = {SIGTSTP, SIGQUIT, SIGABRT, SIGSEGV, SIGBUS, SIGFPE,
                              SIGILL,  SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU};

static SCREEN *screen;
static pid_t owner;
static struct mode as_found, as_needed;
static sigset_t handled;
static volatile sig_atomic_t borrowed, spoilt;
static bool keys_ended;

static const char *capability(const char *name)
{
    const char *codes = tigetstr(name);

    return codes && (intptr_t)codes != -1 ? codes : "";
}

const char *screen_obstacle(void)
{
    int trouble;

    if (!isatty(STDOUT_FILENO))
        return "standard output is not one";
    if (setupterm(NULL, STDOUT_FILENO, &trouble) != OK)
        return "TERM does not name a known kind of one";

    const bool able = *capability("cup");
    del_curterm(cur_term);
    return able ? NULL : "the one that TERM names cannot move its cursor";
}

static void add_codes(struct mode *mode, const char *name)
{
    const char *codes = capability(name);

    /* "$<5>" asks for a delay, which only a terminal of the 1970s needs. */
    append(mode->codes, sizeof mode->codes, "%.*s",
           (int)(strstr(codes, "$<") ? (size_t)(strstr(codes, "$<") - codes) : strlen(codes)),
           codes);
}

/* If this fails the terminal has gone, and there is nobody to tell. */
static bool switch_to(const struct mode *mode)
{
    return tcsetattr(STDOUT_FILENO, TCSADRAIN, &mode->settings) == 0 &&
           write(STDOUT_FILENO, mode->codes, strlen(mode->codes)) >= 0;
}

static bool set_action(int signal, void (*handler)(int))
{
    /* With SA_NODEFER a handler's own raise takes effect at once. */
    const struct sigaction action = {.sa_handler = handler,
                                     .sa_flags = SA_NODEFER | SA_RESTART | SA_ONSTACK};

    return sigaction(signal, &action, NULL) == 0;
}

/* Give the terminal back, and let the signal take its course. Only Ctrl-Z returns from that. */
static void step_aside(int signal)
{
    const int saved = errno;
    const bool mine = borrowed && getpid() == owner;

    if (mine) {
        borrowed = false;
        (void)switch_to(&as_found);
    }
    if (!set_action(signal, SIG_DFL) || raise(signal) != 0 || !set_action(signal, step_aside))
        _exit(STATUS_FAILED);
    if (mine && !interrupt_signal()) { /* `kill %1` also wakes a job, but in the background */
        /* After `bg`, this stops the job again until `fg`, or until it is told to end. */
        while (!(borrowed = switch_to(&as_needed)) && errno == EINTR && !interrupt_signal())
            continue;
        spoilt = true;
    }
    errno = saved;
}

static bool set_handled(void (*handler)(int))
{
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        if (sigismember(&handled, signals[i]) == 1 && !set_action(signals[i], handler))
            return false;
    return true;
}

/* Only signals that have their default action: one that is ignored or caught is someone else's. */
static bool catch_signals(void)
{
    if (sigemptyset(&handled) != 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction old;

        if (sigaction(signals[i], NULL, &old) != 0 ||
            (old.sa_handler == SIG_DFL && sigaddset(&handled, signals[i]) != 0))
            return false;
    }
    return set_handled(step_aside);
}

/* Ctrl-Z must wait while ncurses is in the middle of an escape sequence. */
static void hold_stops(int how)
{
    sigset_t stop;

    if (sigemptyset(&stop) != 0 || sigaddset(&stop, SIGTSTP) != 0 ||
        sigprocmask(how, &stop, NULL) != 0)
        abort(); /* these fail only for a bad argument */
}

/* In a new child: a solution's printf, or its exit, must not reach the terminal. */
static void disown(void)
{
    if (!screen)
        return;
    screen = NULL;
    borrowed = false;

    const int nothing = open("/dev/null", O_RDWR);
    if (nothing < 0 || dup2(nothing, STDIN_FILENO) < 0 || dup2(nothing, STDOUT_FILENO) < 0 ||
        dup2(nothing, STDERR_FILENO) < 0 || (nothing > STDERR_FILENO && close(nothing) != 0) ||
        !set_handled(SIG_DFL) || !set_action(SIGWINCH, SIG_DFL))
        _exit(STATUS_FAILED);
}

/* The results of ncurses calls go unchecked where failure means only that the terminal lacks a
 * refinement, such as hiding its cursor. */
static void set_up_curses(void)
{
    static const short colours[] = {[STYLE_GOOD] = COLOR_GREEN,
                                    [STYLE_BAD] = COLOR_RED,
                                    [STYLE_WARN] = COLOR_YELLOW,
                                    [STYLE_ACCENT] = COLOR_CYAN};

    if (cbreak() == ERR || tcgetattr(STDOUT_FILENO, &as_needed.settings) != 0)
        die(STATUS_FAILED, "tcsetattr failed: %s", strerror(errno));
    noecho();
    nodelay(stdscr, true);
    keypad(stdscr, true);
    typeahead(-1);
    set_escdelay(ESCAPE_MS);
    curs_set(0);
    if (text_has_colour() && has_colors() && start_color() == OK && use_default_colors() == OK)
        for (int style = STYLE_GOOD; style <= STYLE_ACCENT; style++)
            init_pair((short)style, colours[style], -1);

    add_codes(&as_found, "sgr0");
    add_codes(&as_found, "rmkx");
    add_codes(&as_found, "cnorm");
    add_codes(&as_found, *capability("rmcup") ? "rmcup" : "clear");
    add_codes(&as_needed, "smcup");
    add_codes(&as_needed, "smkx");
    add_codes(&as_needed, "civis");
}

void screen_open(void)
{
    owner = getpid();
    /* In the background, tcdrain waits for `fg`: until then the settings are the shell's own. */
    if (fflush(stdout) != 0 || tcdrain(STDOUT_FILENO) != 0 ||
        tcgetattr(STDOUT_FILENO, &as_found.settings) != 0)
        die(STATUS_FAILED, "tcgetattr failed: %s", strerror(errno));
    if (!catch_signals())
        die(STATUS_FAILED, "sigaction failed: %s", strerror(errno));
    if (atexit(screen_close) != 0 || pthread_atfork(NULL, NULL, disown) != 0)
        die(STATUS_FAILED, "atexit failed: out of memory");
    status_before_complaint(screen_close);

    hold_stops(SIG_BLOCK);
    if (!(screen = newterm(NULL, stdout, stdin)))
        die(STATUS_FAILED, "newterm failed: ncurses cannot use this terminal");
    borrowed = true;
    set_up_curses();
    hold_stops(SIG_UNBLOCK);
}

void screen_close(void)
{
    if (!screen)
        return;
    hold_stops(SIG_BLOCK);
    if (borrowed)
        endwin();
    borrowed = false;
    delscreen(screen);
    screen = NULL;
    hold_stops(SIG_UNBLOCK);
}

void screen_begin(int *width, int *height)
{
    struct winsize size;

    /* Asked each time, since no SIGWINCH comes for a resize between Ctrl-Z and fg. */
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0 &&
        is_term_resized(size.ws_row, size.ws_col)) {
        resize_term(size.ws_row, size.ws_col);
        spoilt = true;
    }
    erase();
    getmaxyx(stdscr, *height, *width);
}

void screen_show(void)
{
    hold_stops(SIG_BLOCK);
    if (spoilt)
        clearok(curscr, true);
    spoilt = false;
    if (borrowed)
        refresh();
    hold_stops(SIG_UNBLOCK);
}

static int read_key(void)
{
    static const int names[][2] = {
        {ERR, PRESS_NONE},      {KEY_RESIZE, PRESS_NONE},   {CONTROL_L, PRESS_NONE},
        {CONTROL_D, 'q'},       {KEY_LEFT, PRESS_LEFT},     {KEY_BACKSPACE, PRESS_LEFT},
        {'\177', PRESS_LEFT},   {KEY_RIGHT, PRESS_RIGHT},   {KEY_UP, PRESS_UP},
        {KEY_DOWN, PRESS_DOWN}, {KEY_PPAGE, PRESS_PAGE_UP}, {KEY_NPAGE, PRESS_PAGE_DOWN},
        {KEY_HOME, PRESS_HOME}, {KEY_END, PRESS_END},
    };

    hold_stops(SIG_BLOCK);
    const int key = borrowed && !keys_ended ? getch() : ERR;
    hold_stops(SIG_UNBLOCK);

    if (key == CONTROL_L)
        spoilt = true;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (key == names[i][0])
            return names[i][1];
    return key < PRESS_LEFT ? key : PRESS_OTHER;
}

int screen_key(int64_t patience)
{
    struct pollfd ends[] = {{keys_ended ? -1 : STDIN_FILENO, POLLIN, 0}, {STDOUT_FILENO, 0, 0}};

    /* ncurses may have read ahead, so ask it first, unless its read would block. */
    int key = isatty(STDIN_FILENO) ? read_key() : PRESS_NONE;
    if (key != PRESS_NONE)
        return key;
    if (poll(ends, COUNT_OF(ends), (int)(patience / MILLISECOND)) < 0 && errno != EINTR)
        die(STATUS_FAILED, "poll failed: %s", strerror(errno));
    if (ends[1].revents)
        return 'q';
    if (ends[0].revents && (key = read_key()) == PRESS_NONE && !isatty(STDIN_FILENO))
        keys_ended = true;
    return key;
}
