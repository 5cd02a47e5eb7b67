#include "loader/encoding.h"

#include "base/heap.h"
#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    BYTE_ORDER_MARK = 0xfeff,
    MOST_GROWTH = 3, /* in UTF-8, of one byte in any other encoding */
};

struct encoding {
    const char *name;
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
};

static const struct encoding wide_encodings[] = {
    {"UTF-32LE", 4, false}, {"UTF-32BE", 4, true}, {"UTF-16LE", 2, false}, {"UTF-16BE", 2, true}};
static const struct encoding eight_bit = {"WINDOWS-1252", 1, false};

/* Line ends, one of them from a file that was converted twice; a no-break space; a zero-width
 * space; a byte-order mark; and the end of a DOS file. */
static const char *const replacements[][2] = {{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"},
                                              {"\u00a0", " "},  {"\u200b", ""}, {"\ufeff", ""},
                                              {"\x1a", ""}};

/* C starts with an ASCII character, so the first code unit shows its own width and byte order even
 * where it is no byte-order mark. */
static const struct encoding *find_wide_encoding(const unsigned char *bytes, size_t size)
{
    for (size_t e = 0; e < COUNT_OF(wide_encodings); e++) {
        const struct encoding *wide = &wide_encodings[e];
        uint32_t first = 0;

        for (size_t i = 0; i < wide->width && size >= wide->width; i++)
            first = first << 8 | bytes[wide->big_endian ? i : wide->width - 1 - i];
        if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
            return wide;
    }
    return NULL;
}

/* Write UTF-8 at *out, and move that on. A code unit that means nothing becomes U+FFFD. */
static bool convert(const struct encoding *from, const char *in, size_t size, char **out,
                    struct error *error)
{
    iconv_t converter = iconv_open("UTF-8", from->name);
    size_t room = MOST_GROWTH * size;

    if ((intptr_t)converter == -1)
        return error_failed(error, "iconv_open failed for %s: %s", from->name, strerror(errno));
    while (iconv(converter, (char **)&in, &size, out, &room) == (size_t)-1 && size >= from->width) {
        *out = stpcpy(*out, "\ufffd");
        in += from->width;
        size -= from->width;
    }
    return iconv_close(converter) == 0 || error_call(error, "iconv_close", errno);
}

/* One file may have both kinds, after two editors have saved it. */
static bool convert_narrow(const char *in, size_t size, char **out, struct error *error)
{
    for (size_t length; size > 0; in += length, size -= length) {
        char character[5] = "";

        memcpy(character, in, size < 4 ? size : 4);
        length = utf8_length(character);
        if (length > 0)
            *out = mempcpy(*out, in, length);
        else if (!convert(&eight_bit, in, length = 1, out, error))
            return false;
    }
    return true;
}

static void normalise(char *text)
{
    char *out = text;

    for (const char *in = text; *in;) {
        size_t i = 0;

        while (i < COUNT_OF(replacements) &&
               strncmp(in, replacements[i][0], strlen(replacements[i][0])) != 0)
            i++;
        if (i == COUNT_OF(replacements)) {
            *out++ = *in++;
        } else {
            in += strlen(replacements[i][0]);
            out = mempcpy(out, replacements[i][1], strlen(replacements[i][1]));
        }
    }
    if (out > text && out[-1] != '\n')
        *out++ = '\n';
    *out = '\0';
}

char *decode_source(const unsigned char *bytes, size_t size, struct error *error)
{
    const struct encoding *const wide = find_wide_encoding(bytes, size);
    char *const text = allocate(size + 1, MOST_GROWTH, error), *end = text;

    if (text && (wide ? convert(wide, (const char *)bytes, size, &end, error)
                      : convert_narrow((const char *)bytes, size, &end, error))) {
        if (text + strlen(text) == end) {
            normalise(text);
            return text;
        }
        error_invalid(error, "it is not a text file: give the C source, saved as plain text");
    }
    free(text);
    return NULL;
}
