/* Reading from streams and strings: characters, lines, and scanf. */
#include "programs/kernel/calls.h"
#include "programs/library/library.h"
#include "programs/library/stream.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NUMBER_SIZE = 64,
    FORMAT_SIZE = 128,
    FIRST_LINE_SIZE = 120,
};

/* A stream that is locked, or else a string. */
struct input {
    struct caller caller;
    struct stream *stream;
    const char *text;
    size_t taken;
};

static int peek(const struct input *input)
{
    if (!input->text)
        return stream_peek(input->caller, input->stream);
    return input->text[input->taken] ? (unsigned char)input->text[input->taken] : EOF;
}

static int take(struct input *input)
{
    const int byte = peek(input);

    if (byte != EOF && !input->text)
        stream_skip(input->caller, input->stream);
    input->taken += byte != EOF;
    return byte;
}

static void store(const struct input *input, void *to, const void *from, size_t size)
{
    announce(input->caller, to, size, ACCESS_WRITE);
    memcpy(to, from, size);
}

static struct input begin(struct caller caller, struct stream *stream)
{
    stream_lock(caller, stream);
    return (struct input){caller, stream, NULL, 0};
}

/* At most `most` bytes, up to and with `last`. Returns how many. */
static size_t read_bytes(struct caller caller, struct stream *stream, char *to, size_t most,
                         int last)
{
    struct input input = begin(caller, stream);

    for (int byte = EOF - 1; input.taken < most && byte != last && (byte = take(&input)) != EOF;)
        store(&input, to + input.taken - 1, &(char){(char)byte}, 1);
    stream_unlock(caller, stream);
    return input.taken;
}

static int read_character(struct caller caller, struct stream *stream)
{
    char byte = 0;

    return read_bytes(caller, stream, &byte, 1, EOF) ? (unsigned char)byte : EOF;
}

static int our_fgetc(struct stream *stream)
{
    return read_character(CALLER, stream);
}

static int our_getchar(void)
{
    return read_character(CALLER, library->standard[0]);
}

static size_t our_fread(char *items, size_t size, size_t count, struct stream *stream)
{
    return size ? read_bytes(CALLER, stream, items, size * count, EOF) / size : 0;
}

static size_t read_line(struct caller caller, struct stream *stream, char *line, size_t size)
{
    const size_t length = read_bytes(caller, stream, line, size - 1, '\n');

    if (length > 0)
        store(&(struct input){.caller = caller}, line + length, "", 1);
    return length;
}

static char *our_fgets(char *line, int size, struct stream *stream)
{
    return size > 0 && read_line(CALLER, stream, line, (size_t)size) > 0 ? line : NULL;
}

static char *our_gets(char *line)
{
    const size_t length = read_line(CALLER, library->standard[0], line, SIZE_MAX);

    if (length > 0 && line[length - 1] == '\n')
        store(&(struct input){.caller = CALLER}, line + length - 1, "", 1);
    return length > 0 ? line : NULL;
}

static long our_getline(char **line, size_t *size, struct stream *stream)
{
    const struct input input = {.caller = CALLER};
    size_t length = 0, more;

    do {
        if (!*line || length + 2 > *size) {
            const size_t larger = 2 * length + FIRST_LINE_SIZE;
            char *const moved = as_pointer(CALL(CALLER, &call_malloc, (long)larger));

            if (*line) {
                store(&input, moved, *line, length + 1);
                CALL(CALLER, &call_free, (long)*line);
            }
            store(&input, line, &moved, sizeof moved);
            store(&input, size, &larger, sizeof larger);
        }
        length += more = read_line(CALLER, stream, *line + length, *size - length);
    } while (more > 0 && (*line)[length - 1] != '\n');
    return length > 0 ? (long)length : -1;
}

/* One of scanf's conversions. */
struct conversion {
    char format[FORMAT_SIZE]; /* for sscanf: without a star or a width */
    char letter;
    size_t width, size; /* `size` is that of a number */
    void *to;           /* NULL for a star */
};

/* `at` is just after the percent sign. Returns the conversion's last character. */
static const char *parse(const char *at, struct conversion *conversion, va_list *arguments)
{
    char *start;

    conversion->to = *at == '*' ? NULL : va_arg(*arguments, void *);
    conversion->width = strtoul(at + (*at == '*'), &start, 10);

    const size_t modifiers = strspn(start, "hlLjzt");
    const char *end = start + modifiers;
    const bool is_real = strchr("aefgAEFG", *end);

    conversion->letter = *end;
    conversion->size = !modifiers                 ? sizeof(int)
                       : *start == 'h'            ? 3 - modifiers
                       : is_real && *start == 'L' ? sizeof(long double)
                                                  : sizeof(long);
    if (*end == '[')
        end = strchrnul(end + 1 + (end[1] == '^') + (end[1 + (end[1] == '^')] == ']'), ']');
    snprintf(conversion->format, FORMAT_SIZE, "%%%.*s", (int)(end + 1 - start), start);
    if (!conversion->width)
        conversion->width = *end == 'c' ? 1 : SIZE_MAX;
    return *end ? end : end - 1;
}

static bool fits_text(const struct conversion *conversion, int byte)
{
    char matched[2];

    if (conversion->letter == '[')
        return sscanf((char[]){(char)byte, '\0'}, conversion->format, matched) == 1;
    return conversion->letter == 'c' || !isspace(byte);
}

static bool convert_text(struct input *input, const struct conversion *conversion)
{
    char *const to = conversion->to;
    size_t length = 0;

    for (; length < conversion->width && peek(input) != EOF && fits_text(conversion, peek(input));
         length++) {
        const char byte = (char)take(input);

        if (to)
            store(input, to + length, &byte, 1);
    }
    if (to && length > 0 && conversion->letter != 'c')
        store(input, to + length, "", 1);
    return length > 0;
}

/* Whether a text is a whole number of this kind, or would be with one more digit. */
static bool begins_number(const struct conversion *conversion, const char *text)
{
    char longer[NUMBER_SIZE + 1], format[FORMAT_SIZE + 2];
    long double value;
    int used = 0;

    snprintf(longer, sizeof longer, "%s0", text);
    snprintf(format, sizeof format, "%s%%n", conversion->format);
    return sscanf(longer, format, &value, &used) == 1 && !longer[used];
}

static bool convert_number(struct input *input, const struct conversion *conversion)
{
    char text[NUMBER_SIZE] = "";
    long double value = 0;

    for (size_t i = 0; i < conversion->width && i + 1 < sizeof text && peek(input) != EOF; i++) {
        text[i] = (char)peek(input);
        if (!text[i] || isspace(peek(input)) || !begins_number(conversion, text)) {
            text[i] = '\0';
            break;
        }
        take(input);
    }
    if (sscanf(text, conversion->format, &value) != 1)
        return false;
    if (conversion->to)
        store(input, conversion->to, &value, conversion->size);
    return true;
}

static void skip_spaces(struct input *input)
{
    while (isspace(peek(input)))
        take(input);
}

static int scan(struct input *input, const char *at, va_list *arguments)
{
    int count = 0;

    for (struct conversion conversion; *at; at++) {
        if (isspace((unsigned char)*at)) {
            skip_spaces(input);
        } else if (*at != '%' || *++at == '%') {
            if (peek(input) != (unsigned char)*at)
                return count == 0 && peek(input) == EOF ? EOF : count;
            take(input);
        } else if (at = parse(at, &conversion, arguments), conversion.letter == 'n') {
            if (conversion.to)
                store(input, conversion.to, &input->taken, conversion.size);
        } else {
            if (!strchr("c[", conversion.letter))
                skip_spaces(input);
            if (peek(input) == EOF)
                return count > 0 ? count : EOF;
            if (!(strchr("cs[", conversion.letter) ? convert_text : convert_number)(input,
                                                                                    &conversion))
                break;
            count += conversion.to != NULL;
        }
    }
    return count;
}

static int scan_stream(struct caller caller, struct stream *stream, const char *format,
                       va_list *arguments)
{
    struct input input = begin(caller, stream);
    const int count = scan(&input, format, arguments);

    stream_unlock(caller, stream);
    return count;
}

static int our_scanf(const char *format, ...)
{
    WITH_ARGUMENTS(scan_stream(CALLER, library->standard[0], format, &arguments));
}

static int our_fscanf(struct stream *stream, const char *format, ...)
{
    WITH_ARGUMENTS(scan_stream(CALLER, stream, format, &arguments));
}

static int our_sscanf(const char *text, const char *format, ...)
{
    announce(CALLER, text, strlen(text) + 1, ACCESS_READ);
    WITH_ARGUMENTS(scan(&(struct input){CALLER, NULL, text, 0}, format, &arguments));
}

// clang-format off
const struct call *const scan_functions[] = {
    FUNCTION("fgetc", our_fgetc), FUNCTION("getc", our_fgetc), FUNCTION("getchar", our_getchar),
    FUNCTION("fgets", our_fgets), FUNCTION("gets", our_gets), FUNCTION("getline", our_getline),
    FUNCTION("fread", our_fread), FUNCTION("scanf", our_scanf), FUNCTION("fscanf", our_fscanf),
    FUNCTION("sscanf", our_sscanf),
    NULL,
};
// clang-format on
