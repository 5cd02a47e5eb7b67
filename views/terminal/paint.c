#include "views/terminal/paint.h"

#include <curses.h>
#include <string.h>

enum {
    LINE_SIZE = 2048
};

struct area cut_top(struct area *area, int height)
{
    const struct area part = {area->x, area->y, area->width, clamp(height, 0, area->height)};

    area->y += part.height;
    area->height -= part.height;
    return part;
}

struct area cut_bottom(struct area *area, int height)
{
    height = clamp(height, 0, area->height);
    area->height -= height;
    return (struct area){area->x, area->y + area->height, area->width, height};
}

struct area cut_left(struct area *area, int width)
{
    const struct area part = {area->x, area->y, clamp(width, 0, area->width), area->height};

    area->x += part.width;
    area->width -= part.width;
    return part;
}

struct area cut_right(struct area *area, int width)
{
    width = clamp(width, 0, area->width);
    area->width -= width;
    return (struct area){area->x + area->width, area->y, width, area->height};
}

static attr_t attributes_of(enum style style)
{
    return style == STYLE_BOLD || style == STYLE_BAD ? A_BOLD
           : style == STYLE_DIM                      ? A_DIM
                                                     : A_NORMAL;
}

/* screen_open numbers its colour pairs by style. */
static short pair_of(enum style style)
{
    return (short)(style >= STYLE_GOOD && (int)style < COLOR_PAIRS && text_has_colour() ? style
                                                                                        : 0);
}

struct glyph {
    char text[5];
    int width;
};

/* The character at *text as it is to be shown, stepping over it. */
static struct glyph next_glyph(const char **text)
{
    const size_t length = utf8_length(*text);
    const char *substitute =
        **text == '\t' || **text == '\n' ? " " : text_substitute(*text, length);
    struct glyph glyph = {0};

    memcpy(glyph.text, substitute ? substitute : *text, substitute ? strlen(substitute) : length);
    glyph.width = text_width(glyph.text);
    *text += length ? length : 1;
    return glyph;
}

int paint(struct area area, int x, int y, enum style style, const char *format, ...)
{
    char line[LINE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    const int end = x + text_width(line), limit = end > area.width ? area.width - 1 : area.width;
    if (y < 0 || y >= area.height || x < 0 || x >= area.width)
        return end;
    attr_set(attributes_of(style), pair_of(style), NULL);
    move(area.y + y, area.x + x);
    for (const char *next = line; *next;) {
        const struct glyph glyph = next_glyph(&next);

        if ((x += glyph.width) > limit) {
            addstr(text_is_utf8() ? "…" : "~");
            break;
        }
        addstr(glyph.text);
    }
    return end;
}

/* Where a row that starts at `text` must end: at a space, unless one word fills it. */
static const char *fold(const char *text, int width)
{
    const char *space = NULL, *end = text;

    while (*end && *end != '\n') {
        const char *next = end;

        if (*end == ' ' && end > text)
            space = end;
        if ((width -= next_glyph(&next).width) < 0 && end > text)
            return space ? space : end;
        end = next;
    }
    return end;
}

int paint_folded(struct area area, enum style style, const char *text)
{
    int row = 0;

    for (; *text; row++) {
        const char *end = row == area.height - 1 ? strchrnul(text, '\n') : fold(text, area.width);

        paint(area, 0, row, style, "%.*s", (int)(end - text), text);
        end = fold(text, area.width);
        text = *end == ' ' || *end == '\n' ? end + 1 : end;
    }
    return row;
}

void paint_rule(struct area area, int x)
{
    while (x < area.width)
        x = paint(area, x, 0, STYLE_DIM, "─");
}

void paint_reverse(struct area area, enum style style)
{
    for (int y = 0; y < area.height && area.width > 0; y++)
        mvchgat(area.y + y, area.x, area.width, attributes_of(style) | A_REVERSE, pair_of(style),
                NULL);
}
