/* Exit statuses, and the ways in which the program ends. */
#ifndef BASE_STATUS_H
#define BASE_STATUS_H

#include "base/error.h"

#include <stdarg.h>

enum status {
    STATUS_OK,
    STATUS_VIOLATED,
    STATUS_INVALID,
    STATUS_INCONCLUSIVE,
    STATUS_FAILED,
};

/* The `verdict` that goes with a status. */
const char *status_name(enum status status);
enum status status_of_error(const struct error *error);

/* Under --json even a refusal is one JSON object. Call this before anything can be refused. */
void status_use_json(bool json);

/* What prints that object. json_setup sets it. */
void status_set_json_printer(void (*print)(enum status status, const char *message));

/* For a child that reports to its parent: from now on `die` calls this, which must not return. */
void status_divert(void (*report)(enum status status, const char *message));

/* One message on standard error. */
void complain(const char *format, ...) PRINTF_LIKE(1);

/* Have a function called before each such message, to give back a terminal that would hide it. */
void status_before_complaint(void (*make_way)(void));

/* atexit for one function, and this process alone: a worker whose solution calls exit skips it. */
void status_at_exit(void (*clean_up)(void));

/* One message, and the end. Functions registered with atexit run, so they are the place to stop
 * children. */
_Noreturn void die(enum status status, const char *format, ...) PRINTF_LIKE(2);
_Noreturn void die_of(const struct error *error);

/* For a file that an option names, and that could not be opened: errno says whose fault that is. */
_Noreturn void die_of_open(const char *option, const char *path);

/* The last line of a report. */
void status_say(enum status status);

/* Flush standard output, die of any signal that was noted, and give the status to exit with. */
enum status status_finish(enum status status);

/* Zeroed memory and formatted text from the heap. They die if there is none. */
void *must_allocate(size_t count, size_t size);
char *must_format(const char *format, ...) PRINTF_LIKE(1);
char *must_vformat(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

#endif
