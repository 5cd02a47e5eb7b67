/* The search knows nothing of the lab: here it is given a puzzle, and then a hundred tasks. */
#include "explore/analysis.h"
#include "tests/support/suite.h"

static struct search search;
static struct analysis analysis;
static struct error error;

static void analyse(const struct system *system)
{
    ck_assert(search_run(&search, system, (struct search_limits){.max_memory = SIZE_MAX}, &error));
    ck_assert_int_eq(search.limit, LIMIT_NONE);
    ck_assert(analysis_open(&analysis, &search, &error) && find_stuck(&analysis, false, &error));
}

static void finish(struct path *path)
{
    path_free(path);
    analysis_close(&analysis);
    search_close(&search);
}

static bool start_at_zero(void *context, void *state, uint32_t *broken, struct error *trouble)
{
    (void)context, (void)state, (void)trouble;
    *broken = 0;
    return true;
}

/* A farmer must row a wolf, a goat and a cabbage over a river, one at a time. A state has a bit for
 * each that is on the far bank. */
enum {
    FARMER = 1,
    WOLF = 2,
    GOAT = 4,
    CABBAGE = 8,
    ALL = 15,
};

enum {
    SOMETHING_IS_EATEN,
    ALL_ARE_ACROSS,
};

static uint8_t crossings[4];

static bool is_unsafe(unsigned state)
{
    const unsigned alone = state & FARMER ? ~state : state;

    return (alone & GOAT) && (alone & (WOLF | CABBAGE));
}

static size_t list_crossings(void *context, const void *bytes)
{
    const unsigned state = *(const uint8_t *)bytes, near = state & FARMER ? state : ~state;
    size_t count = 0;

    (void)context;
    for (unsigned load = FARMER; load <= CABBAGE && state != ALL && !is_unsafe(state); load *= 2)
        if (near & load)
            crossings[count++] = (uint8_t)(load | FARMER);
    return count;
}

static bool cross(void *context, void *bytes, size_t nth, struct move_result *result,
                  struct error *trouble)
{
    const uint8_t state = *(uint8_t *)bytes ^= crossings[nth];

    (void)context, (void)trouble;
    result->label = edge_label(0, state == ALL ? EDGE_FINISHES : 0);
    result->broken = state == ALL       ? 1 << ALL_ARE_ACROSS
                     : is_unsafe(state) ? 1 << SOMETHING_IS_EATEN
                                        : 0;
    return true;
}

static void farmer_status(void *context, const void *state, uint8_t tasks[])
{
    (void)context;
    tasks[0] = *(const uint8_t *)state == ALL ? 0 : TASK_FINISHING;
}

static const struct system river = {.state_size = 1,
                                    .tasks = 1,
                                    .start = start_at_zero,
                                    .apply = cross,
                                    .moves = list_crossings,
                                    .status = farmer_status};

START_TEST(the_river_is_crossed_in_seven_trips)
{
    struct path path = {0};

    analyse(&river);
    ck_assert(search_path_to_breach(&search, ALL_ARE_ACROSS, &path, &error));
    ck_assert_uint_eq(path.count, 7);
    ck_assert_uint_eq(*(const uint8_t *)search_state(&search, path.hops[1].state), FARMER | GOAT);
    for (uint32_t id = 0; id < search.graph.count; id++)
        ck_assert(task_is_stuck(&analysis, id, 0) ==
                  is_unsafe(*(const uint8_t *)search_state(&search, id)));
    finish(&path);
}

START_TEST(the_farmer_can_row_to_and_fro_for_ever)
{
    struct path path = {0};
    uint32_t entry = NO_ID;

    analyse(&river);
    analysis_select(&analysis, ANY_TASK, TASK_BUSY);
    ck_assert(find_fair_loop(&analysis,
                             (struct loop_query){FAIRNESS_STRONG, EDGE_FINISHES, ANY_TASK}, &entry,
                             &path, &error));
    ck_assert_uint_eq(entry, 0);
    ck_assert(path.loops);
    ck_assert_uint_eq(path.count, 2);
    finish(&path);
}

/* A token goes round a ring of tasks. One more task wants to end that, and can do so only while the
 * token is at the start; or never, if there is a context. A state is the token's place. */
enum {
    RING = 100,
    ENDED = RING,
};

static size_t list_passes(void *context, const void *state)
{
    const uint8_t place = *(const uint8_t *)state;

    return place == ENDED ? 0 : place == 0 && !context ? 2 : 1;
}

static bool pass(void *context, void *state, size_t nth, struct move_result *result,
                 struct error *trouble)
{
    uint8_t *const place = state;

    (void)context, (void)trouble;
    result->label = nth ? edge_label(RING, EDGE_ENTERS | EDGE_FINISHES) : edge_label(*place, 0);
    *place = (uint8_t)(nth ? ENDED : (*place + 1) % RING);
    return true;
}

static void ring_status(void *context, const void *state, uint8_t tasks[])
{
    (void)context;
    tasks[RING] = *(const uint8_t *)state == ENDED ? 0 : TASK_TRYING;
}

static struct system ring = {.state_size = 1,
                             .tasks = RING + 1,
                             .start = start_at_zero,
                             .apply = pass,
                             .moves = list_passes,
                             .status = ring_status};

START_TEST(a_task_that_can_move_now_and_then_starves_only_under_weak_fairness)
{
    const enum fairness fairness = (enum fairness)_i;
    struct path path = {0};
    uint32_t entry = NO_ID;

    analyse(&ring);
    analysis_select(&analysis, RING, TASK_TRYING);
    ck_assert(find_fair_loop(&analysis, (struct loop_query){fairness, EDGE_ENTERS, RING}, &entry,
                             &path, &error));
    ck_assert_uint_eq(path.count, fairness == FAIRNESS_WEAK ? RING : 0);
    ck_assert(!task_is_stuck(&analysis, 0, RING));
    finish(&path);
}

START_TEST(one_task_is_stuck_while_a_hundred_go_on)
{
    struct path path = {0};
    uint32_t entry = NO_ID;

    ring.context = &ring;
    analyse(&ring);
    ck_assert(task_is_stuck(&analysis, 0, RING) && !task_is_stuck(&analysis, 0, RING - 1));
    ck_assert(analysis.flags[0] & STATE_DEADLOCKED);
    analysis_select(&analysis, RING, TASK_TRYING);
    ck_assert(find_fair_loop(&analysis, (struct loop_query){FAIRNESS_STRONG, EDGE_ENTERS, RING},
                             &entry, &path, &error));
    ck_assert_uint_eq(path.count, RING);
    finish(&path);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_river_is_crossed_in_seven_trips);
    tcase_add_test(tests, the_farmer_can_row_to_and_fro_for_ever);
    tcase_add_loop_test(tests, a_task_that_can_move_now_and_then_starves_only_under_weak_fairness,
                        FAIRNESS_WEAK, FAIRNESS_STRONG + 1);
    tcase_add_test(tests, one_task_is_stuck_while_a_hundred_go_on);
}
