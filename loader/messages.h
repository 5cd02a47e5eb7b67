/* Reading what GCC and Clang say, in the C locale. */
#ifndef LOADER_MESSAGES_H
#define LOADER_MESSAGES_H

#include <stdbool.h>
#include <stddef.h>

enum cause {
    CAUSE_UNKNOWN,
    CAUSE_INPUT,   /* the user's file, or the arguments in $CC */
    CAUSE_MACHINE, /* a full disk, or too few descriptors or processes */
};

/* Why the compiler failed. Running out of memory is unknown, since either may be the cause. */
enum cause messages_cause(const char *messages);

/* The line of the first error in the file of this name, or 0. `complaint` gets what is said of it.
 */
int messages_first_error(const char *messages, const char *name, char *complaint, size_t size);

/* Whether they speak of this flag, and do not just repeat the command after a crash. */
bool messages_name_flag(const char *messages, const char *flag);

/* Append the warnings about uninitialised variables to a text, one a line. */
void messages_append_warnings(const char *messages, char *text, size_t size);

#endif
