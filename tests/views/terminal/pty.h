/* run-problem as a shell's job on a pseudo-terminal, whose screen a test can read. One at a time.
 */
#ifndef TESTS_PTY_H
#define TESTS_PTY_H

#include "base/error.h"

#include <sys/types.h>

/* `arguments` go through `sh -c`, so they may redirect. `environment` is "NAME=VALUE ...", or "".
 * Returns the job's pid, which is also its process group. */
pid_t pty_start(int columns, int rows, const char *environment, const char *arguments);

/* The same, but the job is a function of the test's own, which ends it by returning. */
pid_t pty_call(int columns, int rows, void (*function)(void));

void pty_type(const char *keys);
void pty_resize(int columns, int rows);
void pty_hang_up(void);

/* Wait until the screen has this text, or no longer has it. A frame may arrive in pieces. */
void await_screen(const char *part);
void await_screen_without(const char *part);

/* The same for a POSIX extended pattern, in which ^ and $ are the ends of a row. Returns what its
 * first group matched, or "". */
const char *await_pattern(const char *pattern);

/* Go on reading for a time, to see that something does not happen. */
void pty_idle(int milliseconds);

const char *pty_screen(void);

/* Every byte that has been written to the terminal. */
const char *pty_output(void);

bool pty_has_seen_colour(void);

/* Wait until the job stops; or until it and all its descendants have ended. The second returns its
 * exit status, or minus the signal that killed it. */
void await_stop(void);
int await_end(void);

/* Whether its settings, screen, cursor and keypad are as they were at the start. */
void assert_terminal_restored(void);
void assert_terminal_borrowed(void);

#endif
