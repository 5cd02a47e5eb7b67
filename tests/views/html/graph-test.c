/* Whatever path a reader takes through a page's state graph, real processes take the same steps and
 * break the same properties. */
#include "base/random.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "tests/views/html/reader.h"

#include <stdlib.h>

enum {
    LONGEST_PATH = 60,
    RANDOM_PATHS = 4,
};

struct path {
    json_t *steps[LONGEST_PATH];
    size_t length;
    size_t end; /* the state that it reaches */
};

static json_t *data, *graph;

static void make_page(const char *arguments)
{
    const char *path = scratch_path("page.html");
    const struct program *lab = run_lab("check %s --html=%s", arguments, path);

    ck_assert_msg(lab->status == 0 || lab->status == 1 || lab->status == 3, "%s", lab->err);
    data = page_data(path);
    graph = json_at(data, "graph");
}

static json_t *state_at(size_t state)
{
    return json_array_get(json_at(graph, "states"), state);
}

static size_t moves_after(const struct path *path)
{
    const size_t count = json_array_size(json_at(state_at(path->end), "edges")) / 2;

    return path->length < LONGEST_PATH ? count : 0;
}

static struct path extended(struct path path, size_t nth)
{
    const json_t *edges = json_at(state_at(path.end), "edges");
    const json_int_t step = json_integer_value(json_array_get(edges, 2 * nth));

    path.steps[path.length++] = json_array_get(json_at(graph, "steps"), (size_t)step);
    path.end = (size_t)json_integer_value(json_array_get(edges, 2 * nth + 1));
    return path;
}

static long long broken_by(const struct path *path)
{
    long long broken = json_integer_value(json_at(state_at(path->end), "fault.broken"));

    for (size_t i = 0; i < path->length; i++)
        broken |= json_integer_value(json_at(path->steps[i], "broken"));
    return broken;
}

static void assert_replays(const struct path *path)
{
    char schedule[16 * LONGEST_PATH] = "v1:";
    size_t index;
    json_t *property;

    for (size_t i = 0; i < path->length; i++)
        append(schedule, sizeof schedule, "%s%s", i ? "," : "", text_at(path->steps[i], "move"));

    const struct program *lab = run_lab("%s --schedule=%s --json",
                                        text_at(graph, "replay") + sizeof "run-problem", schedule);
    ck_assert_msg(lab->status == 0 || lab->status == 1, "%s: %s", schedule, lab->err);
    for (size_t i = 0; i < path->length; i++)
        ck_assert_str_eq(text_at(lab->json, text_of("steps.%zu.text", i)),
                         text_at(path->steps[i], "text"));
    json_array_foreach(json_at(data, "properties"), index, property) {
        const char *name = text_at(property, "name");
        const bool violated = json_at(lab->json, text_of("violations.%s", name));

        ck_assert_msg(violated == (broken_by(path) >> index & 1), "%s after %s", name, schedule);
    }
}

/* Replay a shortest path to each fault. Returns all the properties that are broken. */
static long long replay_each_fault(void)
{
    const size_t states = json_array_size(json_at(graph, "states"));
    struct path *paths = calloc(states, sizeof *paths); /* states are in order of distance */
    long long found = 0;

    ck_assert_ptr_nonnull(paths);
    for (size_t state = 0; state < states; state++) {
        for (size_t nth = 0; nth < moves_after(&paths[state]); nth++) {
            const struct path path = extended(paths[state], nth);

            if (broken_by(&path) & ~found)
                assert_replays(&path);
            found |= broken_by(&path);
            if (path.end != 0 && paths[path.end].length == 0)
                paths[path.end] = path;
        }
    }
    free(paths);
    return found;
}

static const struct {
    const char *arguments, *fault;
} cases[] = {
    {"mutex --solution=hyman", "mutual-exclusion"},
    {"mutex --solution=peterson", NULL},
    {"mutex --solution=peterson --memory=tso --rounds=1", "mutual-exclusion"},
    {"race --solution=increment", "atomic"},
    {"producer-consumer --solution=unsynchronized", "no-overwrite"},
    {"philosophers --solution=naive --philosophers=3 --queues=any-waiter", "no-deadlock"},
    {"barber --solution=blocking-chairs", "no-wait-outside"},
    {"readers-writers --solution=mutex-handoff --readers=2 --writers=1 --rounds=1",
     "unlock-by-owner"},
    {"recursive-mutex --solution=plain", "no-deadlock"},
};

START_TEST(paths_through_the_graph_replay_on_real_processes)
{
    uint64_t seed = 1;
    bool expected = false;
    size_t index;
    json_t *property;

    make_page(cases[_i].arguments);
    ck_assert_ptr_nonnull(graph);

    const long long found = replay_each_fault();
    json_array_foreach(json_at(data, "properties"), index, property) {
        if (!(found >> index & 1))
            continue;
        ck_assert_str_eq(text_at(property, "answer"), "violated");
        expected |= cases[_i].fault && strcmp(text_at(property, "name"), cases[_i].fault) == 0;
    }
    ck_assert(expected == (cases[_i].fault != NULL));

    for (int i = 0; i < RANDOM_PATHS; i++) {
        const size_t length = (size_t)random_between(&seed, 1, LONGEST_PATH);
        struct path path = {0};

        while (path.length < length && moves_after(&path) > 0)
            path = extended(path, random_next(&seed) % moves_after(&path));
        assert_replays(&path);
    }
}
END_TEST

START_TEST(the_graph_is_not_reduced)
{
    make_page("philosophers --solution=naive --philosophers=3");
    ck_assert_uint_eq(moves_after(&(struct path){0}), 3);
    make_page("mutex --solution=tas --procs=3");
    ck_assert_uint_eq(moves_after(&(struct path){0}), 3);
}
END_TEST

START_TEST(a_value_that_keeps_growing_gets_a_last_round)
{
    make_page("mutex --solution=bakery --procs=2");
    ck_assert_int_eq(number_at(graph, "options.rounds"), 2);
    assert_contains(text_at(graph, "replay"), "--rounds=2");
}
END_TEST

START_TEST(a_large_case_says_why_it_has_no_graph)
{
    make_page("barber --customers=8 --max-states=1000");
    ck_assert_ptr_null(graph);
    assert_contains(text_at(data, "noGraph"), "smaller sizes");
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, paths_through_the_graph_replay_on_real_processes, cases);
    tcase_add_test(tests, the_graph_is_not_reduced);
    tcase_add_test(tests, a_value_that_keeps_growing_gets_a_last_round);
    tcase_add_test(tests, a_large_case_says_why_it_has_no_graph);
}
