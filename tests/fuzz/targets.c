#include "tests/fuzz/targets.h"

#include "base/csv.h"
#include "base/json.h"
#include "base/names.h"
#include "base/number.h"
#include "base/shell.h"
#include "base/text.h"
#include "cli/kill-option.h"
#include "loader/encoding.h"
#include "model/fork-tree/shape.h"
#include "model/schedule.h"
#include "model/source.h"
#include "problems/mutex/bench/trial.h"

#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A refusal blames the input and says why. Anything else leaves no error. */
static bool accepted(bool ok, const struct error *error)
{
    assert(error->kind == (ok ? ERROR_NONE : ERROR_INVALID));
    assert(ok || error->message[0]);
    return ok;
}

typedef bool schedule_parser(struct schedule *schedule, const char *text, struct error *error);

static void assert_round_trip(schedule_parser *parse, const struct schedule *first)
{
    struct schedule second = {0};
    struct error error = {0};
    char *const text = schedule_format(first, &error);
    const bool ok = text && parse(&second, text, &error);

    assert(ok && second.count == first->count && second.loops == first->loops &&
           second.loop_start == first->loop_start);
    for (size_t i = 0; i < first->count; i++)
        assert(moves_equal(&first->moves[i], &second.moves[i]));
    assert(second.stop_count == first->stop_count);
    for (size_t i = 0; i < first->stop_count; i++)
        assert(memcmp(&second.stops[i], &first->stops[i], sizeof *first->stops) == 0);
    schedule_free(&second);
    free(text);
}

static void try_parser(schedule_parser *parse, int workers, const char *text)
{
    struct schedule schedule;
    struct error error = {0};

    if (accepted(parse(&schedule, text, &error), &error)) {
        assert(schedule.count <= MAX_SCHEDULE_LENGTH && schedule.loop_start <= schedule.count);
        for (size_t i = 0; i < schedule.count; i++)
            assert(schedule.moves[i].worker >= 0 && schedule.moves[i].worker < workers);
        assert_round_trip(parse, &schedule);
    }
    schedule_free(&schedule);
}

static void try_schedule(const char *text, size_t size)
{
    (void)size;
    try_parser(schedule_parse, MAX_SCHEDULED_WORKERS, text);
    try_parser(schedule_parse_program, MAX_SCHEDULED_THREADS, text);
}

static void try_shape(const char *text, size_t size)
{
    static struct shape shape;
    struct error error = {0};
    size_t fault = 0;
    int children = 0;

    if (!accepted(shape_parse(&shape, text, &fault, &error), &error)) {
        assert(fault <= size);
        return;
    }
    assert(shape.count >= 1 && shape.count <= SHAPE_MAX_PROCESSES);
    for (int i = 0; i < shape.count; i++) {
        const struct shape_node *node = &shape.nodes[i];
        int depth = 0;

        assert(node->name[0] && strstr(text, node->name) && shape_find(&shape, node->name) == i);
        assert(node->parent < i && (node->parent == SHAPE_NONE) == (i == SHAPE_ROOT));
        for (int up = node->parent; up != SHAPE_NONE; up = shape.nodes[up].parent)
            depth++;
        assert(depth <= SHAPE_MAX_DEPTH);
        for (int child = node->eldest; child != SHAPE_NONE; child = shape.nodes[child].younger) {
            assert(shape.nodes[child].parent == i);
            children++;
        }
    }
    assert(children == shape.count - 1);
}

static void try_kill(const char *text, size_t size)
{
    static const struct event_type events[] = {{.name = "cut-end", .role = "barber"},
                                               {.name = "sit", .role = "customer"},
                                               {.name = "leave"},
                                               {.name = "mark", .unlisted = true}};
    static const struct workload workload = {.roles = {{.name = "barber", .count = 2},
                                                       {.name = "nobody", .count = 0},
                                                       {.name = "customer", .count = 20}},
                                             .role_count = 3,
                                             .events = events,
                                             .event_count = COUNT_OF(events)};
    struct error error = {0};
    struct kill_point point;

    (void)size;
    if (!accepted(kill_parse(&workload, text, &point, &error), &error))
        return;
    assert(point.worker >= 0 && point.worker < 22);
    assert(point.at[point.worker < 2 ? 0 : 1] != point.at[2]);
    assert(!point.at[point.worker < 2 ? 1 : 0] && !point.at[3]);
}

static void try_number(const char *text, size_t size)
{
    long long whole;
    double real;

    (void)size;
    if (parse_real(text, -1e9, 1e9, &real))
        assert(fabs(real) <= 1e9 && !strpbrk(text, "xXnN "));
    if (parse_integer(text, -1000, 1000000, &whole)) {
        const bool also_real = parse_real(text, -1000, 1000000, &real);

        assert(also_real && real == (double)whole);
    }
}

static void try_source(const char *bytes, size_t size)
{
    struct error error = {0};
    char *const text = decode_source((const unsigned char *)bytes, size, &error);

    if (!accepted(text != NULL, &error))
        return;
    for (const char *at = text; *at; at += utf8_length(at))
        assert(utf8_length(at) > 0 && *at != '\r' && (at[1] || *at == '\n'));

    char *const again = decode_source((const unsigned char *)text, strlen(text), &error);
    assert(again && strcmp(again, text) == 0);
    free(again);
    free(text);
}

static void do_nothing(void *shared, int me)
{
    (void)shared, (void)me;
}

/* A descriptor's `.sizes`, which a user's file may fill with anything. */
static void try_sizes(const char *text, size_t size)
{
    const struct problem *problem = &mutex_problem;
    const struct lab_mutex_solution lock = {
        .sizes = text, .enter = do_nothing, .leave = do_nothing};
    struct workload workload;
    struct error error = {0};
    int sizes[MAX_SIZES];

    for (size_t i = 0; i < MAX_SIZES; i++)
        sizes[i] = UNSET;
    if (!accepted(problem_plan(problem, &lock.common, sizes, size % 2, &workload, &error), &error))
        return;
    for (size_t i = 0; i < problem->option_count; i++)
        assert(workload.sizes[i] == UNSET || (workload.sizes[i] >= problem->options[i].least &&
                                              workload.sizes[i] <= problem->options[i].most));
}

static bool is_utf8(const char *text)
{
    while (*text && utf8_length(text) > 0)
        text += utf8_length(text);
    return !*text;
}

/* A name that a user typed or gave a file, on its way into a message, JSON or a CSV cell. */
static void try_name(const char *text, size_t size)
{
    static const char *const names[] = {"peterson", "peterson-3", "tas", NULL};
    json_t *const string = json_text(text);
    char *const word = shell_word(text);
    char *row = NULL, line[SOURCE_CODE_SIZE];
    FILE *const stream = open_memstream(&row, &size);

    assert(string && word && stream && text_width(text) >= 0);
    assert(!names_match(text, "tas") || names_nearest(text, names) == names[2]);
    (void)names_nearest(text, names);
    assert(is_utf8(json_string_value(string)));
    assert(is_utf8(text) == (strcmp(json_string_value(string), text) == 0));
    source_line(json_string_value(string), 2, line);
    assert(is_utf8(line) && !strchr(line, '\n'));

    csv_row(stream, &text, 1);

    const bool written = fclose(stream) == 0;
    assert(written && is_utf8(row) && !strchr("=+@", row[row[0] == '"']));
    free(row);
    free(word);
    json_decref(string);
}

const struct fuzz_target fuzz_targets[FUZZ_TARGET_COUNT] = {
    {"schedule", try_schedule}, {"shape", try_shape}, {"kill", try_kill}, {"number", try_number},
    {"source", try_source},     {"sizes", try_sizes}, {"name", try_name},
};

void fuzz_try(const struct fuzz_target *target, const void *bytes, size_t size)
{
    char *const copy = calloc(size + 1, 1);

    assert(copy);
    memcpy(copy, bytes, size);
    target->try(copy, size);
    free(copy);
}
