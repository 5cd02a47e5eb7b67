#include "views/list.h"

#include "base/json.h"
#include "base/text.h"

#include <string.h>

/* A row: a name, and beside it its summary and then `more`. */
static void say_item(const char *mark, enum style style, int width, const json_t *item,
                     const char *more)
{
    char text[512] = "";

    append(text, sizeof text, "%s%s", json_text_at(item, "summary"), more);
    say("%s", mark);
    say_padded(style, width, json_text_at(item, "name"));
    say_hanging(STYLE_PLAIN, text_width(mark) + width, text);
}

void list_say_problems(const json_t *list)
{
    const json_t *problem;
    size_t i;

    json_array_foreach(json_object_get(list, "problems"), i, problem)
        say_item("  ", STYLE_BOLD, 19, problem, "");
}

static void say_solution(const json_t *solution, const char *usual, int width)
{
    const char *sizes = json_text_at(solution, "sizes");
    char notes[512] = "";
    const json_t *fault;
    size_t i;

    say_item("  ", STYLE_BOLD, width, solution, "");
    if (strcmp(json_text_at(solution, "name"), usual) == 0)
        append(notes, sizeof notes, "the default");
    if (*sizes)
        append(notes, sizeof notes, "%s%s", notes[0] ? "; " : "", sizes);
    json_array_foreach(json_object_get(solution, "faults"), i, fault) {
        const char *options = json_text_at(fault, "options");
        const char *first = notes[0] ? "; breaks " : "breaks ";

        append(notes, sizeof notes, "%s%s%s%s", i ? ", " : first, json_text_at(fault, "property"),
               *options ? " with " : "", options);
    }
    say_wrapped(STYLE_DIM, width + 4, notes);
}

/* A column's width, once it has room for these items' names. */
static int widen(int width, const json_t *items)
{
    const json_t *item;
    size_t i;

    json_array_foreach(items, i, item)
        if (text_width(json_text_at(item, "name")) + 2 > width)
            width = text_width(json_text_at(item, "name")) + 2;
    return width;
}

void list_say_problem(const json_t *problem)
{
    const json_t *solutions = json_object_get(problem, "solutions"), *item;
    const int width = widen(widen(24, solutions), json_object_get(problem, "properties"));
    size_t i;

    say_in(STYLE_BOLD, "%s", json_text_at(problem, "problem"));
    say(": %s\n\nSolutions, in teaching order:\n", json_text_at(problem, "summary"));
    json_array_foreach(solutions, i, item)
        say_solution(item, json_text_at(problem, "default"), width);

    say("\nOptions:\n");
    json_array_foreach(json_object_get(problem, "options"), i, item) {
        const json_t *usual = json_object_get(item, "default");
        char range[96] = "";

        append(range, sizeof range, ": %lld to %lld",
               json_integer_value(json_object_get(item, "min")),
               json_integer_value(json_object_get(item, "max")));
        if (json_is_integer(usual))
            append(range, sizeof range, " (default %lld)", json_integer_value(usual));
        say_item("  --", STYLE_PLAIN, width - 2, item, range);
    }
    say("\nProperties (* decides the exit status, unless --require is given):\n");
    json_array_foreach(json_object_get(problem, "properties"), i, item) {
        say_item(json_is_true(json_object_get(item, "required")) ? "* " : "  ", STYLE_PLAIN, width,
                 item, "");
    }
}

void list_say_examples(const json_t *list)
{
    const json_t *example, *property;
    size_t i, j;

    json_array_foreach(json_object_get(list, "examples"), i, example) {
        char breaks[256] = "";

        json_array_foreach(json_object_get(example, "breaks"), j, property)
            append(breaks, sizeof breaks, "%s%s", j ? ", " : "breaks ",
                   json_string_value(property));

        /* A wrong form stands under its right one. */
        say_item(breaks[0] ? "  " : "", breaks[0] ? STYLE_PLAIN : STYLE_BOLD, breaks[0] ? 29 : 31,
                 example, "");
        say_wrapped(STYLE_DIM, 31, breaks);
    }
    say("\nTry:\n"
        "  run-problem source example barrier-one-turnstile > barrier.c\n"
        "  run-problem check barrier.c\n");
}
