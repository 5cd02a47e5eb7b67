#include "base/text.h"

#include "base/number.h"

#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>

enum {
    DEFAULT_COLUMNS = 100,
    MOST_COLUMNS = 1000,
};

static bool utf8;
static bool colour;

bool text_can_redraw(FILE *stream)
{
    const char *terminal = getenv("TERM");

    return isatty(fileno(stream)) && !(terminal && strcmp(terminal, "dumb") == 0);
}

void text_setup(void)
{
    const char *no_colour = getenv("NO_COLOR");

    /* Only the character set: numbers keep their decimal point in every locale. */
    utf8 = setlocale(LC_CTYPE, "") && strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    colour = text_can_redraw(stdout) && !(no_colour && *no_colour);
}

bool text_is_utf8(void)
{
    return utf8;
}

bool text_has_colour(void)
{
    return colour;
}

int text_columns(void)
{
    const char *const asked = getenv("COLUMNS");
    struct winsize size;
    long long columns;

    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
        return size.ws_col;
    return asked && parse_integer(asked, 1, MOST_COLUMNS, &columns) ? (int)columns
                                                                    : DEFAULT_COLUMNS;
}

size_t utf8_length(const char *text)
{
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;

    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;

    const size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    unsigned code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || surrogate ? 0 : length;
}

const char *text_substitute(const char *character, size_t length)
{
    /* Each stand-in is one column wide, so that pictures keep their shape. */
    static const char *const ascii[][2] = {
        {"─━═╌", "-"}, {"│┃║├┤╎", "|"}, {"┌┐┘┬┴┼╭╮╯", "+"}, {"└╰", "`"}, {"·░…", "."},
        {"█▓■", "#"},  {"▒□", ":"},     {"●•", "*"},        {"○", "o"},  {"→▶►", ">"},
        {"←◀◄", "<"},  {"↑▲", "^"},     {"↓▼", "v"},        {"×✗", "x"}, {"✓", "+"},
        {"µ", "u"},    {"╱", "/"},      {"╲", "\\"},
    };
    const unsigned char first = (unsigned char)character[0];

    if (length == 1)
        return (first < ' ' && first != '\n' && first != '\t') || first == 0x7f ? "?" : NULL;
    if (length == 0 || (first == 0xc2 && (unsigned char)character[1] < 0xa0))
        return "?";
    if (utf8)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(ascii); i++)
        if (memmem(ascii[i][0], strlen(ascii[i][0]), character, length))
            return ascii[i][1];
    return "?";
}

static void write_safely(FILE *stream, const char *text)
{
    const char *unwritten = text;

    while (*text) {
        const size_t length = utf8_length(text);
        const char *substitute = text_substitute(text, length);
        const char *next = text + (length ? length : 1);

        if (substitute) {
            fwrite(unwritten, 1, (size_t)(text - unwritten), stream);
            fputs(substitute, stream);
            unwritten = next;
        }
        text = next;
    }
    fputs(unwritten, stream);
}

void text_vwrite(FILE *stream, enum style style, const char *format, va_list arguments)
{
    static const char *const codes[] = {"0", "1", "2", "32", "1;31", "33", "36"};
    const bool styled = colour && style != STYLE_PLAIN;
    char line[1024];
    char *longer = NULL;
    va_list again;

    va_copy(again, arguments);
    if (vsnprintf(line, sizeof line, format, arguments) >= (int)sizeof line &&
        vasprintf(&longer, format, again) < 0)
        longer = NULL; /* the first part is better than nothing */
    va_end(again);

    if (styled)
        fprintf(stream, "\033[%sm", codes[style]);
    write_safely(stream, longer ? longer : line);
    if (styled)
        fputs("\033[0m", stream);
    free(longer);
}

void say(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    text_vwrite(stdout, STYLE_PLAIN, format, arguments);
    va_end(arguments);
}

void say_in(enum style style, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    text_vwrite(stdout, style, format, arguments);
    va_end(arguments);
}

static int width_of(const char *text, const char *end)
{
    int width = 0;

    while (text < end) {
        const size_t length = utf8_length(text);
        mbstate_t state = {0};
        wchar_t wide;

        if (utf8 && length > 1 && mbrtowc(&wide, text, length, &state) == length &&
            wcwidth(wide) >= 0)
            width += wcwidth(wide);
        else
            width++;
        text += length ? length : 1;
    }
    return width;
}

int text_width(const char *text)
{
    return width_of(text, text + strlen(text));
}

void say_padded(enum style style, int width, const char *text)
{
    const int spaces = width - text_width(text);

    say_in(style, "%s", text);
    printf("%*s", spaces > 0 ? spaces : 0, "");
}

void say_continued(enum style style, int column, int indent, const char *text)
{
    const int columns = text_columns();
    const int limit = columns < DEFAULT_COLUMNS ? columns : DEFAULT_COLUMNS;

    for (;; column = indent) {
        const char *end = text + strcspn(text, " \n");

        while (*end == ' ') {
            const char *further = end + 1 + strcspn(end + 1, " \n");

            if (column + width_of(text, further) > limit)
                break;
            end = further;
        }
        say_in(style, "%.*s", (int)(end - text), text);
        putchar('\n');
        if (!*end || !end[1])
            return;
        text = end + 1;
        printf("%*s", indent, "");
    }
}

void say_hanging(enum style style, int indent, const char *text)
{
    say_continued(style, indent, indent, text);
}

void say_wrapped(enum style style, int indent, const char *text)
{
    if (!*text)
        return;
    printf("%*s", indent, "");
    say_hanging(style, indent, text);
}

const char *text_grouped(char buffer[32], unsigned long long number)
{
    char *start = buffer + 31;

    *start = '\0';
    for (int digits = 0; number > 0 || digits == 0; number /= 10, digits++) {
        if (digits > 0 && digits % 3 == 0)
            *--start = ',';
        *--start = (char)('0' + number % 10);
    }
    return start;
}
