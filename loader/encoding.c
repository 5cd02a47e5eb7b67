#include "loader/encoding.h"

#include "base/heap.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    DOS_END_OF_FILE = 0x1a,
    NO_BREAK_SPACE = 0xa0,
    ZERO_WIDTH_SPACE = 0x200b,
    HIGH_SURROGATES = 0xd800,
    LOW_SURROGATES = 0xdc00,
    AFTER_SURROGATES = 0xe000,
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
    LAST_CHARACTER = 0x10ffff,
};

struct reader {
    const unsigned char *next, *end;
    size_t width; /* of a code unit: 1, 2 or 4 bytes */
    bool big_endian;
};

static size_t bytes_left(const struct reader *reader)
{
    return (size_t)(reader->end - reader->next);
}

static uint32_t peek_unit(const struct reader *reader)
{
    uint32_t unit = 0;

    for (size_t i = 0; i < reader->width; i++)
        unit = unit << 8 | reader->next[reader->big_endian ? i : reader->width - 1 - i];
    return unit;
}

/* C starts with an ASCII character, so the first code unit shows its own width and byte order even
 * where it is no byte-order mark. */
static struct reader open_reader(const unsigned char *bytes, size_t size)
{
    for (size_t width = 4; width > 1; width /= 2) {
        for (int big_endian = 0; big_endian < 2 && size >= width; big_endian++) {
            const struct reader wide = {bytes, bytes + size, width, big_endian};
            const uint32_t first = peek_unit(&wide);

            if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
                return wide;
        }
    }
    return (struct reader){bytes, bytes + size, 1, false};
}

static bool is_character(uint32_t code)
{
    return code < HIGH_SURROGATES || (code >= AFTER_SURROGATES && code <= LAST_CHARACTER);
}

static uint32_t read_narrow(struct reader *reader)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const uint32_t first = *reader->next++;
    const size_t more = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : 1;
    uint32_t code = first & (0x3fU >> more);

    if (first < 0xc0 || first > 0xf4 || more > bytes_left(reader))
        return first;
    for (size_t i = 0; i < more; i++) {
        if ((reader->next[i] & 0xc0) != 0x80)
            return first;
        code = code << 6 | (reader->next[i] & 0x3fU);
    }
    if (code < least[more] || !is_character(code))
        return first;
    reader->next += more;
    return code;
}

static uint32_t read_wide(struct reader *reader)
{
    uint32_t code = peek_unit(reader);

    reader->next += reader->width;
    if (code >= HIGH_SURROGATES && code < LOW_SURROGATES && bytes_left(reader) >= reader->width) {
        const uint32_t low = peek_unit(reader);

        if (low >= LOW_SURROGATES && low < AFTER_SURROGATES) {
            code = 0x10000 + ((code - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
            reader->next += reader->width;
        }
    }
    return is_character(code) ? code : REPLACEMENT;
}

static uint32_t read_character(struct reader *reader)
{
    return reader->width == 1 ? read_narrow(reader) : read_wide(reader);
}

/* After a CR: an LF belongs to it, also after the second CR of a file that was converted twice. */
static void finish_line_end(struct reader *reader)
{
    struct reader ahead = *reader;

    for (int i = 0; i < 2 && bytes_left(&ahead) >= ahead.width; i++) {
        const uint32_t code = read_character(&ahead);

        if (code == '\n')
            *reader = ahead;
        if (code != '\r')
            return;
    }
}

static char *write_utf8(char *out, uint32_t code)
{
    static const uint32_t marks[] = {0, 0xc0, 0xe0, 0xf0};
    int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;

    *out++ = (char)(marks[more] | code >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}

char *decode_source(const unsigned char *bytes, size_t size, struct error *error)
{
    struct reader reader = open_reader(bytes, size);
    char *const text = allocate(size + 1, 2, error); /* no character more than doubles */
    char *out = text;

    if (!text)
        return NULL;
    while (bytes_left(&reader) >= reader.width) {
        uint32_t code = read_character(&reader);

        if (code == 0) {
            free(text);
            error_invalid(error, "it is not a text file: give the C source, saved as plain text");
            return NULL;
        }
        if (code == '\r') {
            finish_line_end(&reader);
            code = '\n';
        }
        /* Code that was pasted from a slide or a web page brings these, and nobody can see them. */
        if (code == NO_BREAK_SPACE)
            code = ' ';
        if (code != BYTE_ORDER_MARK && code != ZERO_WIDTH_SPACE && code != DOS_END_OF_FILE)
            out = write_utf8(out, code);
    }
    if (out > text && out[-1] != '\n')
        *out = '\n';
    return text;
}
