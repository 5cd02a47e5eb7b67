/* How the layers below cli/ report trouble: they fill in one of these and return false or NULL. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum error_kind {
    ERROR_NONE,
    ERROR_INVALID, /* the user's input or solution is at fault */
    ERROR_FAILED,  /* the system refused */
};

struct error {
    enum error_kind kind;
    const void *code;   /* the instruction at fault, where a solution was caught at one */
    const char *detail; /* optional: lines that follow the message, such as a compiler's; static */
    char message[640];
};

/* Both return false. The first error is kept, since later ones tend to follow from it. */
bool error_invalid(struct error *error, const char *format, ...) PRINTF_LIKE(2);
bool error_failed(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* "CALL failed: REASON", for an error number. */
bool error_call(struct error *error, const char *call, int number);

/* The message and, on the lines after it, any detail. The text lasts until the next call. */
const char *error_text(const struct error *error);

/* Add to the text in a buffer, cutting it short if it does not fit. */
void append(char *buffer, size_t size, const char *format, ...) PRINTF_LIKE(3);

#endif
