#include "views/picture.h"

#include <string.h>

enum style style_of_tone(enum tone tone)
{
    static const enum style styles[] = {[TONE_PLAIN] = STYLE_PLAIN,
                                        [TONE_FAINT] = STYLE_DIM,
                                        [TONE_BUSY] = STYLE_GOOD,
                                        [TONE_WAITING] = STYLE_WARN,
                                        [TONE_WRONG] = STYLE_BAD};

    return styles[tone];
}

void picture_say_row(const struct canvas *canvas, int y)
{
    const struct cell *cell = canvas->cells[y], *const last = cell + canvas_row_width(canvas, y);

    while (cell < last) {
        const enum tone tone = cell->tone;
        char run[sizeof cell->glyph * CANVAS_WIDTH], *end = run;

        for (; cell < last && (cell->tone == tone || !cell->glyph[0]); cell++)
            end = stpcpy(end, cell->glyph[0] ? cell->glyph : " ");
        say_in(style_of_tone(tone), "%s", run);
    }
}

void picture_say(struct picture picture)
{
    static struct canvas canvas;

    if (text_columns() < SCENE_WIDTH)
        return;
    canvas_clear(&canvas, SCENE_WIDTH, SCENE_HEIGHT);
    picture.draw(picture.context, false, &canvas);
    for (int y = 0; y < canvas.height; y++) {
        say("\n");
        picture_say_row(&canvas, y);
    }
    say("\n");
}
