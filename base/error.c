#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 3, 0))) static void record(struct error *error, enum error_kind kind,
                                                         const char *format, va_list arguments)
{
    if (error->kind != ERROR_NONE)
        return;
    error->kind = kind;
    vsnprintf(error->message, sizeof error->message, format, arguments);
}

bool error_invalid(struct error *error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    record(error, ERROR_INVALID, format, arguments);
    va_end(arguments);
    return false;
}

bool error_failed(struct error *error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    record(error, ERROR_FAILED, format, arguments);
    va_end(arguments);
    return false;
}

bool error_call(struct error *error, const char *call, int number)
{
    return error_failed(error, "%s failed: %s", call, strerror(number));
}

const char *error_text(const struct error *error)
{
    static char text[1 << 13];

    snprintf(text, sizeof text, "%s%s%s", error->message, error->detail ? "\n" : "",
             error->detail ? error->detail : "");
    return text;
}

void append(char *buffer, size_t size, const char *format, ...)
{
    const size_t used = strlen(buffer);
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(buffer + used, size - used, format, arguments);
    va_end(arguments);
}
