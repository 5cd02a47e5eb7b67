/* SIGINT, SIGTERM, SIGHUP and SIGPIPE: note the signal, clean up, and only then die of it. */
#ifndef BASE_INTERRUPT_H
#define BASE_INTERRUPT_H

#include "base/error.h"

/* From now on these signals only interrupt system calls. It also undoes an inherited mask, and an
 * inherited SIG_IGN for SIGCHLD, which would lose exit statuses. */
bool interrupt_catch(struct error *error);

/* The first such signal that has come, or 0. */
int interrupt_signal(void);

/* Die of that signal, if one has come, so that the shell sees the true cause. */
void interrupt_deliver(void);

/* For a new child: back to the default actions. */
bool interrupt_forget(void);

#endif
