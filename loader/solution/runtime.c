#include "loader/solution/runtime.h"

#include "shm/driver.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Standard output is for the lab's results, so a solution's is standard error. That has no buffer
 * either, so nothing is lost when a worker is stopped, or doubled by fork. */
FILE *__wrap_stdout;

int __wrap_printf(const char *format, ...) PRINTF_LIKE(1);
int __wrap_vprintf(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));
int __wrap_puts(const char *text);
int __wrap_putchar(int character);

_Noreturn void __wrap___assert_fail(const char *claim, const char *file, unsigned line,
                                    const char *function);
_Noreturn void __wrap___stack_chk_fail(void);

void runtime_setup(void)
{
    __wrap_stdout = stderr;
}

int __wrap_vprintf(const char *format, va_list arguments)
{
    return vfprintf(stderr, format, arguments);
}

int __wrap_printf(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const int length = vfprintf(stderr, format, arguments);
    va_end(arguments);
    return length;
}

int __wrap_puts(const char *text)
{
    return fprintf(stderr, "%s\n", text);
}

int __wrap_putchar(int character)
{
    return fputc(character, stderr);
}

/* The C library's own versions of these two print, and use the heap. */
void __wrap___assert_fail(const char *claim, const char *file, unsigned line, const char *function)
{
    driver_refuse(NO_SITE,
                  "%s:%u: assert(%s) fails in %s: some schedule makes it false, so mend the "
                  "protocol or the assertion",
                  file, line, claim, function);
    abort();
}

void __wrap___stack_chk_fail(void)
{
    struct error error = {.code = (const char *)__builtin_return_address(0) - 1};

    error_invalid(&error, "the function that ends here has written past the end of a local array: "
                          "check the array's length and its indices");
    driver_fail(&error);
    abort();
}
