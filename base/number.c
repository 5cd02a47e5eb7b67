#include "base/number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* strtoll and strtod would also take leading spaces, hexadecimal, "inf" and "nan". */
static bool made_of(const char *text, const char *characters)
{
    return *text && text[strspn(text, characters)] == '\0';
}

bool parse_integer(const char *text, long long least, long long most, long long *value)
{
    char *end;

    if (!made_of(text, "+-0123456789"))
        return false;
    errno = 0;
    *value = strtoll(text, &end, 10);
    return !errno && !*end && *value >= least && *value <= most;
}

bool parse_real(const char *text, double least, double most, double *value)
{
    char *end;

    if (!made_of(text, "+-0123456789.eE"))
        return false;
    errno = 0;
    *value = strtod(text, &end);
    return !errno && !*end && *value >= least && *value <= most;
}
