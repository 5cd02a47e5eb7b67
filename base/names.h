/* Names as users type them: letter case is ignored, and `_` is `-`. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

bool names_match(const char *typed, const char *name);

/* Where `typed` is in a list that ends with NULL. If it is not there, this dies with a message that
 * names `what` it should have been ("solution") and offers the nearest name, or all of them. */
size_t names_choose(const char *typed, const char *const names[], const char *what);
_Noreturn void names_refuse(const char *typed, const char *const names[], const char *what);

/* The name that `typed` is probably a slip for, or NULL. */
const char *names_nearest(const char *typed, const char *const names[]);

#endif
