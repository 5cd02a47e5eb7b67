#include "model/canvas.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void canvas_clear(struct canvas *canvas, int width, int height)
{
    canvas->width = width < 0 ? 0 : width < CANVAS_WIDTH ? width : CANVAS_WIDTH;
    canvas->height = height < 0 ? 0 : height < CANVAS_HEIGHT ? height : CANVAS_HEIGHT;
    memset(canvas->cells, 0, (size_t)canvas->height * sizeof canvas->cells[0]);
}

int canvas_put(struct canvas *canvas, int x, int y, enum tone tone, const char *format, ...)
{
    char text[4 * CANVAS_WIDTH];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    for (const char *next = text; *next; x++) {
        struct cell cell = {.tone = tone};
        size_t length = 0;

        do
            cell.glyph[length++] = *next++;
        while (length < sizeof cell.glyph - 1 && (*next & 0xc0) == 0x80);
        if (x >= 0 && x < canvas->width && y >= 0 && y < canvas->height)
            canvas->cells[y][x] = cell.glyph[0] == ' ' ? (struct cell){0} : cell;
    }
    return x;
}

int canvas_repeat(struct canvas *canvas, int x, int y, enum tone tone, const char *glyph, int times)
{
    for (; times > 0 && x < canvas->width; times--)
        x = canvas_put(canvas, x, y, tone, "%s", glyph);
    return x;
}

int canvas_gauge(struct canvas *canvas, int x, int y, enum tone tone, int width, int part,
                 int whole)
{
    const int filled = part <= 0       ? 0
                       : part >= whole ? width
                                       : (int)(((long long)part * width + whole - 1) / whole);

    x = canvas_repeat(canvas, x, y, tone, "█", filled);
    return canvas_repeat(canvas, x, y, TONE_FAINT, "·", width - filled);
}

void canvas_box(struct canvas *canvas, int x, int y, int width, int height, const char *title)
{
    for (int row = 0; row < height; row++) {
        const bool top = row == 0, bottom = row == height - 1;

        canvas_put(canvas, x, y + row, TONE_FAINT, "%s", top ? "┌" : bottom ? "└" : "│");
        canvas_repeat(canvas, x + 1, y + row, TONE_FAINT, "─", top || bottom ? width - 2 : 0);
        canvas_put(canvas, x + width - 1, y + row, TONE_FAINT, "%s",
                   top      ? "┐"
                   : bottom ? "┘"
                            : "│");
    }
    if (title)
        canvas_put(canvas, x + 1, y, TONE_PLAIN, " %s ", title);
}

int canvas_row_width(const struct canvas *canvas, int y)
{
    int width = canvas->width;

    while (width > 0 && !canvas->cells[y][width - 1].glyph[0])
        width--;
    return width;
}

int digits_for(int count)
{
    int digits = 1;

    for (int highest = count - 1; highest >= 10; highest /= 10)
        digits++;
    return digits;
}
