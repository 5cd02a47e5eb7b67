/* Each way in which a judge can object, by the shortest events that show it. */
#include "tests/problems/script.h"
#include "tests/support/suite.h"

/* One producer, worker 0, has two items for one consumer, worker 1, and there are two slots. */
#define BUFFER                                                                                     \
    "producer-consumer",                                                                           \
    {                                                                                              \
        1, 1, 2, 2                                                                                 \
    }
#define PUT(slot, item) "0 produce " #item ", 0 write " #slot " " #item ", 0 put-returns, "
#define TAKE(slot, item) "1 request, 1 read " #slot " " #item ", 1 take-returns " #item ", "

#define TABLE(seats)                                                                               \
    "philosophers",                                                                                \
    {                                                                                              \
        seats, 1                                                                                   \
    }
#define ROOM                                                                                       \
    "readers-writers",                                                                             \
    {                                                                                              \
        2, 2, 1                                                                                    \
    } /* the writers are workers 2 and 3 */
#define NESTING                                                                                    \
    "recursive-mutex",                                                                             \
    {                                                                                              \
        2, 2, 1                                                                                    \
    }
#define RACE                                                                                       \
    "race",                                                                                        \
    {                                                                                              \
        1                                                                                          \
    } /* x = y + 1 against y = 5 */

static const struct script innocent[] = {
    {RACE, "0 outcome 1 5, 1 outcome 6 5"},
    {BUFFER, PUT(0, 1) PUT(1, 2) TAKE(1, 2) TAKE(0, 1) "end"},
    {BUFFER, PUT(0, 1) TAKE(0, 1) PUT(0, 2) TAKE(0, 2) "end"},
    {TABLE(4), "0 enter, 2 enter, 0 leave, 2 leave, 1 enter, 3 enter"},
    {TABLE(4), "3 request, 3 take-fork 3, 3 take-fork 0, 3 enter"},
    {TABLE(64), "0 enter, 32 enter, 62 enter"},
    {ROOM, "0 enter, 0 leave, 2 enter, 2 leave, 3 enter, 3 leave, 1 enter"},
    {NESTING, "0 enter, 0 nest 2, 1 request, 0 unnest 1, 0 leave, 1 enter"},
};

START_TEST(innocent_events_break_nothing)
{
    const struct performance *played = script_play(&innocent[_i]);

    ck_assert_int_eq(played->refusal.kind, ERROR_NONE);
    ck_assert_uint_eq(played->observer.broken &
                          ~workload_properties(played->observer.workload, PROPERTY_POSSIBLE),
                      0);
}

static const struct {
    struct script script;
    const char *property, *sentence;
} breaches[] = {
    {{RACE, "0 outcome 1 5, 0 outcome 5 5"}, "atomic", "x = 5, y = 5, which neither order"},

    {{BUFFER, PUT(0, 1) "0 produce 2, 0 write 0 2"}, "no-overwrite", "item 2 into slot 0, over"},
    {{BUFFER, "0 produce 1, 0 write 2 1"}, "no-overwrite", "there is no slot 2"},
    {{BUFFER, "0 produce 1, 0 write -1 1"}, "no-overwrite", "there is no slot -1"},
    {{BUFFER, PUT(0, 1) "1 request, 1 read 1 -1"}, "no-empty-read", "slot 1, which holds no"},
    {{BUFFER, PUT(0, 1) TAKE(0, 1) "1 request, 1 read 0 1"}, "no-empty-read", "slot 0, which"},
    {{BUFFER, "1 request, 1 read 2 -1"}, "no-empty-read", "there is no slot 2"},
    {{BUFFER, "1 request, 1 read 0 -1"}, "exactly-once", "gets junk"},
    {{BUFFER, PUT(0, 1) TAKE(0, 1) "1 request, 1 read 0 1"}, "exactly-once", "already delivered"},
    {{BUFFER, PUT(0, 1) PUT(1, 2) TAKE(0, 1) "end"}, "exactly-once", "item 2 was never delivered"},

    {{TABLE(4), "1 enter, 2 enter"}, "neighbour-exclusion", "neighbour, philosopher 1,"},
    {{TABLE(4), "2 enter, 1 enter"}, "neighbour-exclusion", "neighbour, philosopher 2,"},
    {{TABLE(4), "3 enter, 0 enter"}, "neighbour-exclusion", "neighbour, philosopher 3,"},
    {{TABLE(2), "0 enter, 1 enter"}, "neighbour-exclusion", "neighbour, philosopher 0,"},
    {{TABLE(64), "0 enter, 63 enter"}, "neighbour-exclusion", "neighbour, philosopher 0,"},

    {{ROOM, "3 enter, 0 enter"}, "writer-exclusion", "0 starts to read while writer 1 is writing"},
    {{ROOM, "3 enter, 2 enter"}, "writer-exclusion", "0 starts to write while writer 1 is writing"},
    {{ROOM, "0 enter, 1 enter, 0 leave, 2 enter"}, "writer-exclusion", "while reader 1 is reading"},

    {{NESTING, "0 enter, 1 enter"}, "mutual-exclusion", "worker 1 enters while worker 0"},
    {{NESTING, "1 enter, 1 nest 2, 1 unnest 1, 0 enter"}, "mutual-exclusion", "while worker 1"},
};

START_TEST(the_last_event_breaks_the_property)
{
    const struct performance *played = script_play(&breaches[_i].script);
    size_t property = 0;

    while (strcmp(played->workload.properties[property].name, breaches[_i].property) != 0)
        ck_assert_uint_lt(++property, played->workload.property_count);
    ck_assert(!(played->broken_earlier & PROPERTY_BIT(property)));
    ck_assert(played->observer.broken & PROPERTY_BIT(property));
    assert_contains(played->observer.violations[property].sentence, breaches[_i].sentence);
}

static const struct {
    struct script script;
    const char *message;
} mistakes[] = {
    {{BUFFER, "0 produce 1, 0 put-returns"}, "put returns without writing item 1"},
    {{BUFFER, "0 produce 1, 0 write 0 1, 0 write 1 1"}, "put writes a second time"},
    {{BUFFER, "0 produce 1, 0 write 1 0"}, "put was given item 1, but writes 0"},
    {{BUFFER, "0 write 0 1"}, "lab_write_slot outside put"},
    {{BUFFER, "1 read 0 1"}, "lab_read_slot outside take"},
    {{BUFFER, "1 request, 1 take-returns 1"}, "take returns without reading"},
    {{BUFFER, PUT(0, 1) "1 request, 1 read 0 1, 1 take-returns 2"}, "reads 1, but returns 2"},
    {{TABLE(4), "0 take-fork 0"}, "outside pick_up"},
    {{TABLE(4), "0 request, 0 take-fork 2"}, "cannot reach fork 2"},
};

START_TEST(a_misreported_event_is_refused)
{
    const struct performance *played = script_play(&mistakes[_i].script);

    ck_assert_int_eq(played->refusal.kind, ERROR_INVALID);
    assert_contains(played->refusal.message, mistakes[_i].message);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, innocent_events_break_nothing, innocent);
    add_table_test(tests, the_last_event_breaks_the_property, breaches);
    add_table_test(tests, a_misreported_event_is_refused, mistakes);
}
