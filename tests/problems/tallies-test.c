/* What given events add up to: the measures and the pictures. */
#include "tests/problems/script.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

static const struct script race = {"race", {9}, "0 outcome 6 5, 1 outcome 0 0, 0 outcome 6 5"};

/* The third item lands on the first. */
static const struct script buffer = {
    "producer-consumer",
    {1, 1, 3, 4},
    "0 produce 1, 0 write 0 1, 0 produce 2, 0 write 1 2, 0 produce 3, 0 write 0 3, "
    "1 request, 1 read 1 2, 0 produce 4"};

static const struct script table = {
    "philosophers",
    {4, 2},
    "0 request, 0 enter, 2 request, 2 enter, 2 leave, 1 request, 1 take-fork 2"};

/* Worker 2, the writer, asks and never gets in. */
static const struct script room = {
    "readers-writers", {2, 1, 2}, "0 request, 0 enter, 2 request, 1 request, 1 enter, 0 leave"};

static const struct script nesting = {
    "recursive-mutex", {2, 3, 1}, "0 request, 0 enter, 0 nest 2, 0 nest 3, 1 request, 0 unnest 2"};

static const struct {
    const struct script *script;
    const char *name;
    double value;
} measures[] = {
    {&race, "trials", 3},
    {&race, "not-atomic", 1},
    {&buffer, "produced", 3},
    {&buffer, "delivered", 1},
    {&buffer, "overwrites", 1},
    {&buffer, "empty-reads", 0},
    {&buffer, "max-filled", 2},
    {&table, "meals", 2},
    {&table, "max-eating", 2},
    {&room, "reads", 2},
    {&room, "writes", 0},
    {&room, "max-reading", 2},
    {&room, "reader-max-wait-ms", 1},
    {&room, "writer-max-wait-ms", 3},
    {&nesting, "entries", 1},
    {&nesting, "max-depth", 3},
};

START_TEST(measures_follow_from_the_events)
{
    const struct performance *played = script_play(measures[_i].script);
    static struct sheet sheet;
    size_t i = 0;

    played->problem->report(&played->tally, &sheet);
    while (strcmp(sheet.measures[i].name, measures[_i].name) != 0)
        ck_assert_uint_lt(++i, sheet.measure_count);
    ck_assert_double_eq(sheet.measures[i].value, measures[_i].value);
}

START_TEST(a_writer_who_never_got_in_is_shown_as_overtaken)
{
    const struct performance *played = script_play(&room);
    static struct sheet sheet;

    played->problem->report(&played->tally, &sheet);
    ck_assert_str_eq(sheet.charts[0].bars[2].label, "writer 0");
    ck_assert_uint_eq(sheet.charts[0].bars[2].value, 1);
}

static const char *text_on(const struct canvas *canvas)
{
    const char *text = "";

    for (int y = 0; y < canvas->height; y++) {
        for (int x = 0; x < canvas_row_width(canvas, y); x++) {
            const char *glyph = canvas->cells[y][x].glyph;

            text = text_of("%s%s", text, glyph[0] ? glyph : " ");
        }
        text = text_of("%s\n", text);
    }
    return text;
}

static const struct {
    const struct script *script;
    const char *line, *in_scene;
} pictures[] = {
    {&race, "trial 3  1 not atomic\n", "x = 0, y = 0 ! 1"},
    {&buffer, "[ 3! ·  · ] █·· 1/3\n", "producers waiting: 0"},
    {&table, "→[0]←(1)← 2 Y 3 →\n", "Y0Y eats"},
    {&room, "[R1] ← W0\n", "data: read"},
    {&nesting, "██· [0] ← 1\n", "depth ██·"},
};

START_TEST(pictures_show_the_state)
{
    const struct performance *played = script_play(pictures[_i].script);
    static struct canvas canvas;

    canvas_clear(&canvas, SCENE_WIDTH, 1);
    played->problem->draw_line(&played->tally, &canvas);
    ck_assert_str_eq(text_on(&canvas), pictures[_i].line);
    canvas_clear(&canvas, SCENE_WIDTH, SCENE_HEIGHT);
    played->problem->draw_scene(&played->tally, &canvas);

    const char *scene = text_on(&canvas);
    assert_contains(scene, pictures[_i].in_scene);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, measures_follow_from_the_events, measures);
    tcase_add_test(tests, a_writer_who_never_got_in_is_shown_as_overtaken);
    add_table_test(tests, pictures_show_the_state, pictures);
}
