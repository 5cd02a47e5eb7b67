/* Formatting. The text goes on to a stream, a descriptor or an array. */
#include "programs/kernel/calls.h"
#include "programs/library/library.h"
#include "programs/library/stream.h"

#include <errno.h>
#include <printf.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CONVERSIONS = 32,
    USUAL_TEXT = 256,
};

/* How many bytes the next %s of a format may read. `previous` is the argument before the string. */
static size_t next_precision(const char **format, int previous)
{
    while ((*format = strchr(*format, '%'))) {
        const char *const letter = *format + 1 + strspn(*format + 1, "0123456789$#-+ '*.hl");
        const char *const dot = memchr(*format, '.', (size_t)(letter - *format));

        *format = letter + (*letter != '\0');
        if (*letter == 's')
            return !dot ? SIZE_MAX : dot[1] == '*' ? (size_t)previous : strtoul(dot + 1, NULL, 10);
    }
    *format = "";
    return SIZE_MAX;
}

/* Announce the strings that a format reads. */
static void read_arguments(struct caller caller, const char *format, va_list given)
{
    int types[MOST_CONVERSIONS];
    int previous = 0;
    va_list arguments;

    announce_string(caller, format, SIZE_MAX);
    if (!strchr(format, '%'))
        return;

    const size_t count = parse_printf_format(format, MOST_CONVERSIONS, types);
    va_copy(arguments, given);
    for (size_t i = 0; i < count && i < MOST_CONVERSIONS; i++) {
        // NOLINTNEXTLINE(bugprone-branch-clone): the types differ
        if (types[i] == (PA_DOUBLE | PA_FLAG_LONG_DOUBLE)) {
            (void)va_arg(arguments, long double);
        } else if (types[i] == PA_DOUBLE) {
            (void)va_arg(arguments, double);
        } else {
            const char *const text = va_arg(arguments, const char *);
            const size_t most = types[i] == PA_STRING ? next_precision(&format, previous) : 0;

            previous = (int)(intptr_t)text;
            if (most > 0 && text)
                announce_string(caller, text, most);
            if (types[i] & PA_FLAG_PTR)
                announce(caller, text, sizeof(int), ACCESS_WRITE);
        }
    }
    va_end(arguments);
}

static int measure(char *buffer, size_t size, const char *format, va_list given)
{
    va_list arguments;

    errno = self->error; /* for %m */
    va_copy(arguments, given);
    const int length = vsnprintf(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

/* To a stream or, if that is NULL, to a descriptor. */
static int put(struct caller caller, struct stream *stream, int fd, const char *text, size_t size)
{
    if (!stream && fd >= 0)
        return (int)CALL(caller, &call_write, fd, (long)text, (long)size);
    return stream_write(caller, stream, text, size) ? (int)size : -1;
}

static int print(struct caller caller, struct stream *stream, int fd, const char *format,
                 va_list arguments)
{
    char usual[USUAL_TEXT] = "";

    read_arguments(caller, format, arguments);

    const int length = measure(usual, sizeof usual, format, arguments);
    if (length < USUAL_TEXT)
        return length < 0 ? length : put(caller, stream, fd, usual, (size_t)length);

    char longer[length + 1];
    measure(longer, sizeof longer, format, arguments);
    return put(caller, stream, fd, longer, sizeof longer - 1) < 0 ? -1 : length;
}

static int print_to_text(struct caller caller, char *text, size_t size, const char *format,
                         va_list arguments)
{
    read_arguments(caller, format, arguments);

    const int length = measure(NULL, 0, format, arguments);
    if (length < 0 || size == 0)
        return length;

    /* Through a copy: sprintf(s, "%s...", s) is undefined, but it works with glibc. */
    char copy[(size_t)length < size ? (size_t)length + 1 : size];
    measure(copy, sizeof copy, format, arguments);
    announce(caller, text, sizeof copy, ACCESS_WRITE);
    memcpy(text, copy, sizeof copy);
    return length;
}

static int our_printf(const char *format, ...)
{
    WITH_ARGUMENTS(print(CALLER, library->standard[1], -1, format, arguments));
}

static int our_fprintf(struct stream *stream, const char *format, ...)
{
    WITH_ARGUMENTS(print(CALLER, stream, -1, format, arguments));
}

static int our_dprintf(int fd, const char *format, ...)
{
    WITH_ARGUMENTS(print(CALLER, NULL, fd, format, arguments));
}

static int our_sprintf(char *text, const char *format, ...)
{
    WITH_ARGUMENTS(print_to_text(CALLER, text, SIZE_MAX, format, arguments));
}

static int our_snprintf(char *text, size_t size, const char *format, ...)
{
    WITH_ARGUMENTS(print_to_text(CALLER, text, size, format, arguments));
}

static int our_vprintf(const char *format, va_list arguments)
{
    return print(CALLER, library->standard[1], -1, format, arguments);
}

static int our_vfprintf(struct stream *stream, const char *format, va_list arguments)
{
    return print(CALLER, stream, -1, format, arguments);
}

static int our_vsprintf(char *text, const char *format, va_list arguments)
{
    return print_to_text(CALLER, text, SIZE_MAX, format, arguments);
}

static int our_vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    return print_to_text(CALLER, text, size, format, arguments);
}

PRINTF_LIKE(3)
static int print_for(struct caller caller, struct stream *stream, const char *format, ...)
{
    WITH_ARGUMENTS(print(caller, stream, -1, format, arguments));
}

static int our_puts(const char *text)
{
    if (!text) /* printf would print "(null)" */
        announce(CALLER, text, 1, ACCESS_READ);
    return print_for(CALLER, library->standard[1], "%s\n", text);
}

static void our_perror(const char *text)
{
    print_for(CALLER, library->standard[2], "%s%s%s\n", text ? text : "", text && *text ? ": " : "",
              strerror(self->error));
}

/* As in "./program: sem_open: File exists". The last part is left out if `number` is 0. */
static int complain(struct caller caller, int number, const char *format, va_list arguments)
{
    print_for(caller, library->standard[2], "%s: ", library->arguments + 1);
    print(caller, library->standard[2], -1, format ? format : "", arguments);
    return print_for(caller, library->standard[2], "%s%s\n", number ? ": " : "",
                     number ? strerror(number) : "");
}

static int complain_and_exit(struct caller caller, int status, int number, const char *format,
                             va_list arguments)
{
    complain(caller, number, format, arguments);
    leave_process(caller, status);
}

static int our_error(int status, int number, const char *format, ...)
{
    stream_flush(CALLER, library->standard[1]);
    WITH_ARGUMENTS(status ? complain_and_exit(CALLER, status, number, format, arguments)
                          : complain(CALLER, number, format, arguments));
}

static int our_err(int status, const char *format, ...)
{
    WITH_ARGUMENTS(complain_and_exit(CALLER, status, self->error, format, arguments));
}

static int our_errx(int status, const char *format, ...)
{
    WITH_ARGUMENTS(complain_and_exit(CALLER, status, 0, format, arguments));
}

static size_t our_fwrite(const void *items, size_t size, size_t count, struct stream *stream)
{
    announce(CALLER, items, size * count, ACCESS_READ);
    return put(CALLER, stream, -1, items, size * count) < 0 ? 0 : count;
}

static int our_fputs(const char *text, struct stream *stream)
{
    announce_string(CALLER, text, SIZE_MAX);
    return put(CALLER, stream, -1, text, strlen(text)) < 0 ? EOF : 1;
}

static int put_character(struct caller caller, int character, struct stream *stream)
{
    const char byte = (char)character;

    return put(caller, stream, -1, &byte, 1) < 0 ? EOF : (unsigned char)byte;
}

static int our_fputc(int character, struct stream *stream)
{
    return put_character(CALLER, character, stream);
}

static int our_putchar(int character)
{
    return put_character(CALLER, character, library->standard[1]);
}

// clang-format off
const struct call *const print_functions[] = {
    FUNCTION("printf", our_printf), FUNCTION("fprintf", our_fprintf),
    FUNCTION("dprintf", our_dprintf), FUNCTION("sprintf", our_sprintf),
    FUNCTION("snprintf", our_snprintf), FUNCTION("vprintf", our_vprintf),
    FUNCTION("vfprintf", our_vfprintf), FUNCTION("vsprintf", our_vsprintf),
    FUNCTION("vsnprintf", our_vsnprintf), FUNCTION("puts", our_puts), FUNCTION("fputs", our_fputs),
    FUNCTION("fputc", our_fputc), FUNCTION("putc", our_fputc), FUNCTION("putchar", our_putchar),
    FUNCTION("fwrite", our_fwrite), FUNCTION("perror", our_perror), FUNCTION("error", our_error),
    FUNCTION("err", our_err), FUNCTION("errx", our_errx),
    NULL,
};
// clang-format on
