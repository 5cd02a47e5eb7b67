#include "base/status.h"

#include "base/heap.h"
#include "base/interrupt.h"
#include "base/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool use_json;
static void (*json_printer)(enum status status, const char *message);
static void (*before_complaint)(void);
static void (*at_exit)(void);
static pid_t at_exit_owner;
static void (*diversion)(enum status status, const char *message);

const char *status_name(enum status status)
{
    static const char *const names[] = {"ok", "violated", "invalid", "inconclusive", "failed"};

    return names[status];
}

enum status status_of_error(const struct error *error)
{
    return error->kind == ERROR_INVALID ? STATUS_INVALID : STATUS_FAILED;
}

void status_use_json(bool json)
{
    use_json = json;
}

void status_set_json_printer(void (*print)(enum status status, const char *message))
{
    json_printer = print;
}

void status_before_complaint(void (*make_way)(void))
{
    before_complaint = make_way;
}

static void clean_up_if_owner(void)
{
    if (getpid() == at_exit_owner)
        at_exit();
}

void status_at_exit(void (*clean_up)(void))
{
    at_exit = clean_up;
    at_exit_owner = getpid();
    if (atexit(clean_up_if_owner) != 0)
        die(STATUS_FAILED, "atexit failed: out of memory");
}

void status_divert(void (*report)(enum status status, const char *message))
{
    diversion = report;
}

void complain(const char *format, ...)
{
    va_list arguments;

    if (before_complaint)
        before_complaint();
    (void)fflush(stdout); /* keeps the order on a terminal; status_finish reports a failure */
    fputs("run-problem: ", stderr);
    va_start(arguments, format);
    text_vwrite(stderr, STYLE_PLAIN, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
}

void die(enum status status, const char *format, ...)
{
    static char message[1 << 14]; /* not on the heap, which may be what ran out */
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (diversion)
        diversion(status, message);
    complain("%s", message);
    if (use_json && json_printer) {
        use_json = false; /* making the object may fail too */
        json_printer(status, message);
    }
    exit((int)status_finish(status));
}

void die_of(const struct error *error)
{
    die(status_of_error(error), "%s", error_text(error));
}

void die_of_open(const char *option, const char *path)
{
    if (errno == ENOSPC || errno == EDQUOT || errno == EIO || errno == EMFILE || errno == ENFILE ||
        errno == ENOMEM)
        die(STATUS_FAILED, "open failed for %s: %s", path, strerror(errno));
    die(STATUS_INVALID, "cannot write %s=%s: %s; name a file in a folder that you can write to",
        option, path, strerror(errno));
}

void status_say(enum status status)
{
    say("\nverdict: ");
    say_in(status == STATUS_OK             ? STYLE_GOOD
           : status == STATUS_INCONCLUSIVE ? STYLE_WARN
                                           : STYLE_BAD,
           "%s", status_name(status));
    say("\n");
}

enum status status_finish(enum status status)
{
    const bool written = fflush(stdout) == 0 && !ferror(stdout);
    const int reason = errno;

    interrupt_deliver();
    if (written)
        return status;
    complain("write to standard output failed: %s", strerror(reason));
    return STATUS_FAILED;
}

void *must_allocate(size_t count, size_t size)
{
    struct error error = {0};
    void *block = allocate(count, size, &error);

    if (!block)
        die_of(&error);
    return block;
}

char *must_vformat(const char *format, va_list arguments)
{
    char *text;

    if (vasprintf(&text, format, arguments) < 0)
        die(STATUS_FAILED, "malloc failed: %s", strerror(ENOMEM));
    return text;
}

char *must_format(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *const text = must_vformat(format, arguments);
    va_end(arguments);
    return text;
}
