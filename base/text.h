/* Text for people. Write UTF-8 everywhere: outside a UTF-8 locale, line drawing and the like become
 * ASCII on the way out. Control characters in users' text never reach the terminal. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

/* Shown only on a terminal, and without NO_COLOR. Never let one carry a meaning alone. */
enum style {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_GOOD,
    STYLE_BAD,
    STYLE_WARN,
    STYLE_ACCENT,
};

/* Reads the locale and the environment. */
void text_setup(void);

bool text_is_utf8(void);
bool text_has_colour(void);

/* Whether a stream is a terminal that can redraw a line. */
bool text_can_redraw(FILE *stream);

/* The terminal's width. Where standard output is none, it is $COLUMNS, or 100. */
int text_columns(void);

void text_vwrite(FILE *stream, enum style style, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

/* printf, with the care described above. */
void say(const char *format, ...) PRINTF_LIKE(1);
void say_in(enum style style, const char *format, ...) PRINTF_LIKE(2);

/* Text, and then spaces up to `width` columns. */
void say_padded(enum style style, int width, const char *text);

/* A paragraph, folded at spaces to the terminal's width, each line indented. */
void say_wrapped(enum style style, int indent, const char *text);

/* The same, to finish a line that has reached `column`; or that has reached the indent. */
void say_continued(enum style style, int column, int indent, const char *text);
void say_hanging(enum style style, int indent, const char *text);

/* The columns that text takes. */
int text_width(const char *text);

/* The bytes of the UTF-8 character that starts here, or 0 if it is not one. */
size_t utf8_length(const char *text);

/* What to show for the character of `length` bytes that starts here, or NULL to show it as it is.
 */
const char *text_substitute(const char *character, size_t length);

/* "1,234,567", in a buffer that lasts to the end of the enclosing block. */
#define grouped(number) text_grouped((char[32]){0}, number)
const char *text_grouped(char buffer[32], unsigned long long number);

#endif
