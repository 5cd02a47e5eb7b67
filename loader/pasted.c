#include "loader/pasted.h"

#include "base/error.h"
#include "base/text.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

enum {
    FIRST_FULL_WIDTH = 0xff01, /* East Asian keyboards have all of ASCII again, from '!' to '~' */
    LAST_FULL_WIDTH = 0xff5e,
};

/* No replacement is longer than what it replaces. */
// clang-format off
static const struct {
    uint32_t first, last;
    char ascii[4];
} replacements[] = {
    /* Spaces of other widths, and marks that have no width. */
    {0x1680, 0x1680, " "}, {0x2000, 0x200a, " "}, {0x202f, 0x202f, " "}, {0x205f, 0x205f, " "},
    {0x3000, 0x3000, " "}, {0x00ad, 0x00ad, ""}, {0x034f, 0x034f, ""}, {0x061c, 0x061c, ""},
    {0x180e, 0x180e, ""}, {0x200c, 0x200f, ""}, {0x202a, 0x202e, ""}, {0x2060, 0x206f, ""},
    {0xfe00, 0xfe0f, ""},

    /* Quotes. */
    {0x201c, 0x201f, "\""}, {0x2033, 0x2033, "\""}, {0x00ab, 0x00ab, "\""}, {0x00bb, 0x00bb, "\""},
    {0x2018, 0x201b, "'"}, {0x2032, 0x2032, "'"}, {0x00b4, 0x00b4, "'"},

    /* Hyphens, dashes and the minus sign. */
    {0x2010, 0x2015, "-"}, {0x2212, 0x2212, "-"}, {0xfe63, 0xfe63, "-"},

    /* Operators, as they are typeset. */
    {0x00d7, 0x00d7, "*"}, {0x2217, 0x2217, "*"}, {0x2215, 0x2215, "/"}, {0x2223, 0x2223, "|"},
    {0x02c6, 0x02c6, "^"}, {0x02dc, 0x02dc, "~"}, {0x223c, 0x223c, "~"}, {0x2260, 0x2260, "!="},
    {0x2264, 0x2264, "<="}, {0x2265, 0x2265, ">="}, {0x2192, 0x2192, "->"}, {0x2026, 0x2026, "..."},
    {0x037e, 0x037e, ";"},

    /* Ligatures. */
    {0xfb00, 0xfb00, "ff"}, {0xfb01, 0xfb01, "fi"}, {0xfb02, 0xfb02, "fl"}, {0xfb03, 0xfb03, "ffi"},
    {0xfb04, 0xfb04, "ffl"},
};
// clang-format on

struct character {
    uint32_t code;
    size_t length; /* in bytes */
    bool has_ascii;
    char ascii[4];
};

static struct character read_character(const char *text)
{
    struct character read = {.code = (unsigned char)*text, .length = utf8_length(text)};

    if (read.length <= 1)
        return (struct character){read.code, 1, read.length == 1, {*text}};
    read.code &= 0x7fU >> read.length;
    for (size_t i = 1; i < read.length; i++)
        read.code = read.code << 6 | ((unsigned char)text[i] & 0x3fU);
    if (read.code >= FIRST_FULL_WIDTH && read.code <= LAST_FULL_WIDTH) {
        read.has_ascii = true;
        read.ascii[0] = (char)(read.code - FIRST_FULL_WIDTH + '!');
    }
    for (size_t i = 0; i < COUNT_OF(replacements); i++) {
        if (read.code >= replacements[i].first && read.code <= replacements[i].last) {
            read.has_ascii = true;
            memcpy(read.ascii, replacements[i].ascii, sizeof read.ascii);
        }
    }
    return read;
}

static bool is_quote(struct character character)
{
    return character.ascii[0] == '"' || character.ascii[0] == '\'';
}

/* The quote that closes the one at `text` on its line, or NULL. */
static const char *closing_quote(const char *text, bool may_be_pasted)
{
    const struct character opening = read_character(text);
    bool escaped = false;

    for (text += opening.length; *text && (escaped || *text != '\n');) {
        const struct character next = read_character(text);

        if (!escaped && next.ascii[0] == opening.ascii[0] && (may_be_pasted || next.length == 1))
            return text;
        escaped = !escaped && *text == '\\';
        text += next.length;
    }
    return NULL;
}

/* If a comment, a string or a character constant starts here in plain C, its length. */
static size_t plain_length(const char *text)
{
    const char *end;

    if (strncmp(text, "//", 2) == 0)
        return strcspn(text, "\n");
    if (strncmp(text, "/*", 2) == 0)
        return (end = strstr(text + 2, "*/")) ? (size_t)(end + 2 - text) : strlen(text);
    if ((*text == '"' || *text == '\'') && (end = closing_quote(text, false)))
        return (size_t)(end + 1 - text);
    return 0;
}

/* It writes over what it has read. */
struct editor {
    const char *start, *in;
    char *out;
};

static void keep(struct editor *editor, size_t length)
{
    memmove(editor->out, editor->in, length);
    editor->out += length;
    editor->in += length;
}

static void replace(struct editor *editor)
{
    const struct character character = read_character(editor->in);

    editor->out = mempcpy(editor->out, character.ascii, strlen(character.ascii));
    editor->in += character.length;
}

static bool has_written(const struct editor *editor, const char *since, const char pair[2])
{
    return editor->out - since >= 2 && memcmp(editor->out - 2, pair, 2) == 0;
}

static bool ends_with_keyword(const char *start, const char *end)
{
    static const char *const keywords[] = {"return", "else", "do"};

    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        const size_t length = strlen(keywords[i]);

        if ((size_t)(end - start) >= length && memcmp(end - length, keywords[i], length) == 0)
            return true;
    }
    return false;
}

/* A long dash may have been made of "-" or of "--", and the wrong guess may compile: `-top` is not
 * `--top`. So it is a minus only where a decrement is out of the question. */
static bool is_doubtful_dash(const struct editor *editor, struct character dash)
{
    if (dash.code < 0x2012 || dash.code > 0x2015)
        return false;

    const int before = editor->out > editor->start ? (unsigned char)editor->out[-1] : '\n';
    const int after = (unsigned char)read_character(editor->in + dash.length).ascii[0];
    const char *last = editor->out;

    while (last > editor->start && isspace((unsigned char)last[-1]))
        last--;

    const bool follows_operand = last > editor->start &&
                                 (isalnum((unsigned char)last[-1]) || strchr("_])", last[-1])) &&
                                 !ends_with_keyword(editor->start, last);
    if (isdigit(after) || after == '>' || after == '=')
        return false;
    return !follows_operand ||
           (isspace(before) ? !isspace(after) : !isalpha(after) && after != '(');
}

static void mend_literal(struct editor *editor, const char *closing)
{
    const char quote = read_character(editor->in).ascii[0];

    while (editor->in <= closing) {
        const struct character next = read_character(editor->in);

        if (next.has_ascii && (!is_quote(next) || next.ascii[0] == quote))
            replace(editor);
        else
            keep(editor, next.length);
    }
}

/* One whose stars were typeset. Its opening has been written. */
static void mend_comment(struct editor *editor)
{
    for (const char *const inside = editor->out;
         *editor->in && !has_written(editor, inside, "*/");) {
        const struct character next = read_character(editor->in);

        if (next.has_ascii)
            replace(editor);
        else
            keep(editor, next.length);
    }
}

void pasted_mend(char *text)
{
    struct editor editor = {text, text, text};
    const char *code = text; /* where the output's last comment ended */

    while (*editor.in) {
        const struct character next = read_character(editor.in);
        const size_t plain = plain_length(editor.in);
        const char *closing;

        if (plain) {
            keep(&editor, plain);
            code = editor.out;
        } else if (is_quote(next) && (closing = closing_quote(editor.in, true))) {
            mend_literal(&editor, closing);
        } else if (next.has_ascii && !is_quote(next) && !is_doubtful_dash(&editor, next)) {
            replace(&editor);
        } else {
            keep(&editor, next.length);
        }
        if (has_written(&editor, code, "/*")) {
            mend_comment(&editor);
            code = editor.out;
        }
    }
    *editor.out = '\0';
}

/* A Greek or Cyrillic letter beside a Latin one is most likely there because it looks the same. */
static bool is_letter(struct character character, bool beside_latin)
{
    const uint32_t code = character.code;

    if (code >= 0x370 && code < 0x530)
        return !beside_latin;
    return (code >= 0xc0 && code < 0x2000 && code != 0xf7) || (code >= 0x3040 && code < 0xd800);
}

bool pasted_explain(char *message, size_t size, const char *name, const char *text, int error_line)
{
    int line = 1;

    for (const char *at = text; *at;) {
        const struct character next = read_character(at);
        const size_t plain = plain_length(at);
        const bool beside_latin = (at > text && isalpha((unsigned char)at[-1])) ||
                                  isalpha((unsigned char)at[next.length]);

        if (!plain && (next.code >= 0x7f || (next.code < ' ' && !isspace((int)next.code))) &&
            (line == error_line || !is_letter(next, beside_latin))) {
            append(message, size,
                   ". Line %d of %s has the character '%.*s' (U+%04X), which is not plain C: if it "
                   "was pasted, type %s in its place",
                   line, name, (int)next.length, at, next.code,
                   next.ascii[0] == '-'                    ? "- or --"
                   : isgraph((unsigned char)next.ascii[0]) ? next.ascii
                                                           : "what was meant");
            return true;
        }
        for (const char *const end = at + (plain ? plain : next.length); at < end; at++)
            line += *at == '\n';
    }
    return false;
}
