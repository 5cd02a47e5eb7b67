/* Numbers from the command line: plain decimal, the whole text, and within range, or not at all. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stdbool.h>

bool parse_integer(const char *text, long long least, long long most, long long *value);
bool parse_real(const char *text, double least, double most, double *value);

#endif
