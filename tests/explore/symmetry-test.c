/* Three tasks stand in a queue. The first finishes, and either goes to the back or stays in front.
 * Both systems have the same graph, so only the renamings can tell them apart. */
#include "explore/symmetry.h"
#include "tests/support/suite.h"

enum {
    TASKS = 3
};

static const uint8_t renamings[][TASKS] = {{0, 1, 2}, {2, 0, 1}};

static struct queue {
    bool rotates;
    bool can_close; /* the second in the queue can always end it all, in state 1 */
} queue;

static bool start(void *context, void *state, uint32_t *broken, struct error *error)
{
    (void)context, (void)state, (void)error;
    *broken = 0;
    return true;
}

static size_t moves(void *context, const void *state)
{
    (void)context;
    return *(const uint8_t *)state ? 0 : 1 + (size_t)queue.can_close;
}

static bool apply(void *context, void *state, size_t nth, struct move_result *result,
                  struct error *error)
{
    (void)context, (void)error;
    *(uint8_t *)state = (uint8_t)nth;
    result->label = edge_label((int)nth, nth == 0 ? EDGE_FINISHES : 0);
    result->renaming = nth == 0 && queue.rotates;
    return true;
}

static void status(void *context, const void *state, uint8_t tasks[])
{
    (void)context;
    memset(tasks, *(const uint8_t *)state ? 0 : TASK_FINISHING, TASKS);
}

static const uint8_t *renaming(void *context, uint32_t id)
{
    (void)context;
    return renamings[id];
}

static const struct system queue_system = {.state_size = 1,
                                           .tasks = TASKS,
                                           .start = start,
                                           .apply = apply,
                                           .moves = moves,
                                           .status = status,
                                           .renaming = renaming};

static struct search search;
static struct analysis analysis;
static struct error error;

static void analyse(void)
{
    ck_assert(search_run(&search, &queue_system, (struct search_limits){.max_memory = SIZE_MAX},
                         &error) &&
              analysis_open(&analysis, &search, &error));
}

START_TEST(a_task_can_finish_if_it_comes_to_stand_where_one_does)
{
    queue = (struct queue){.rotates = _i};
    analyse();
    ck_assert(find_stuck(&analysis, false, &error));
    for (int task = 0; task < TASKS; task++)
        ck_assert_int_eq(task_is_stuck(&analysis, 0, task), task > 0 && !queue.rotates);
}

START_TEST(a_loop_is_fair_if_each_task_moves_in_some_lap)
{
    struct path path = {0};
    uint32_t entry = NO_ID;

    queue = (struct queue){.rotates = _i, .can_close = true};
    analyse();
    analysis_select(&analysis, ANY_TASK, TASK_BUSY);
    ck_assert(find_fair_loop(&analysis, (struct loop_query){FAIRNESS_STRONG, EDGE_ENTERS, ANY_TASK},
                             &entry, &path, &error));
    ck_assert_uint_eq(entry, queue.rotates ? 0 : NO_ID);
    ck_assert_uint_eq(path.count, queue.rotates ? TASKS : 0);
    path_free(&path);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_task_can_finish_if_it_comes_to_stand_where_one_does, 0, 2);
    tcase_add_loop_test(tests, a_loop_is_fair_if_each_task_moves_in_some_lap, 0, 2);
}
