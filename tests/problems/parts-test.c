/* Users' files may include the headers in ipclab/parts/, though few built-in solutions do. So here
 * a solution is rebuilt from each header, and must do just what the built-in one does. The headers
 * of the black-white and priority bakeries are tested through those locks. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

static const struct {
    const char *problem, *solution, *sizes, *text;
} rebuilt[] = {
    {"mutex", "interest", "--procs=3",
     "#include <ipclab/parts/scan.h>\n"
     "static void init(void *shared) {\n"
     "    for (int i = 0; i < lab_procs(); i++)\n"
     "        lab_word_init((lab_word *)shared + i, false, \"want[%d]\", i);\n"
     "}\n"
     "static void enter(void *shared, int me) {\n"
     "    lab_store((lab_word *)shared + me, true);\n"
     "    while (lab_someone_has(shared, true, me))\n"
     "        lab_pause();\n"
     "}\n"
     "static void leave(void *shared, int me) { lab_store((lab_word *)shared + me, false); }\n"
     "LAB_MUTEX_SOLUTION = {.shared_size = LAB_MAX_PROCS * sizeof(lab_word),\n"
     "                      .init = init, .enter = enter, .leave = leave};\n"},
    {"mutex", "bakery-no-choosing", "--procs=2 --rounds=2",
     "#include <ipclab/parts/bakery.h>\n"
     "static void init(void *shared) {\n"
     "    for (int i = 0; i < lab_procs(); i++)\n"
     "        lab_word_init((lab_word *)shared + i, 0, \"number[%d]\", i);\n"
     "}\n"
     "static void enter(void *shared, int me) {\n"
     "    const int mine = lab_draw(shared, me), other = 1 - me;\n"
     "    lab_doorway_done();\n"
     "    while (lab_is_ahead(lab_load((lab_word *)shared + other), other, mine, me))\n"
     "        lab_pause();\n"
     "}\n"
     "static void leave(void *shared, int me) { lab_store((lab_word *)shared + me, 0); }\n"
     "LAB_MUTEX_SOLUTION = {.shared_size = 2 * sizeof(lab_word),\n"
     "                      .init = init, .enter = enter, .leave = leave};\n"},
    {"mutex", "knuth", "--procs=3",
     "#include <ipclab/parts/claim.h>\n"
     "static void enter(void *shared, int me) {\n"
     "    struct lab_ring *ring = shared;\n"
     "    lab_claim(ring, me);\n"
     "    lab_store(&ring->turn, me);\n"
     "}\n"
     "static void leave(void *shared, int me) {\n"
     "    struct lab_ring *ring = shared;\n"
     "    lab_store(&ring->turn, (me + 1) % lab_procs());\n"
     "    lab_store(&ring->flag[me], LAB_PASSIVE);\n"
     "}\n"
     "LAB_MUTEX_SOLUTION = {.shared_size = sizeof(struct lab_ring),\n"
     "                      .init = lab_ring_init, .enter = enter, .leave = leave};\n"},
    {"philosophers", "two-at-table", "--philosophers=3",
     "#include <ipclab/parts/forks.h>\n"
     "static void init(void *shared) { gated_init(shared, 2); }\n"
     "LAB_PHILOSOPHERS_SOLUTION = {.shared_size = sizeof(struct gated_table), .init = init,\n"
     "                             .pick_up = gated_pick_up, .put_down = gated_put_down};\n"},
    {"producer-consumer", "unsynchronized", "--producers=1 --consumers=1 --slots=2 --items=3",
     "#include <ipclab/parts/ring.h>\n"
     "static void init(void *shared) { ring_init(shared); }\n"
     "static void put(void *shared, int item) { ring_put(shared, item); }\n"
     "static int take(void *shared) { return ring_take(shared); }\n"
     "LAB_PRODUCER_CONSUMER_SOLUTION = {.shared_size = sizeof(struct ring),\n"
     "                                  .init = init, .put = put, .take = take};\n"},
    {"readers-writers", "lightswitch", "--readers=2 --writers=1",
     "#include <ipclab/parts/lightswitch.h>\n"
     "#include <ipclab/readers-writers.h>\n"
     "struct room { lab_sem data; struct lightswitch light; };\n"
     "#define DATA &((struct room *)shared)->data\n"
     "#define LIGHT &((struct room *)shared)->light\n"
     "static void init(void *shared) { lab_sem_init(DATA, 1, \"data\"); lightswitch_init(LIGHT); "
     "}\n"
     "static void start_read(void *shared, int me) { lightswitch_enter(LIGHT, DATA); }\n"
     "static void end_read(void *shared, int me) { lightswitch_leave(LIGHT, DATA); }\n"
     "static void start_write(void *shared, int me) { lab_sem_wait(DATA); }\n"
     "static void end_write(void *shared, int me) { lab_sem_post(DATA); }\n"
     "LAB_READERS_WRITERS_SOLUTION = {.shared_size = sizeof(struct room), .init = init,\n"
     "    .start_read = start_read, .end_read = end_read,\n"
     "    .start_write = start_write, .end_write = end_write};\n"},
    {"barber", "blocking-chairs", "--barbers=1 --chairs=1 --customers=3",
     "#include <ipclab/parts/one-barber.h>\n"
     "static void customer(void *shared, int me) {\n"
     "    struct small_shop *shop = shared;\n"
     "    lab_sem_wait(&shop->chairs);\n"
     "    lab_sit();\n"
     "    lab_sem_wait(&shop->station.seat);\n"
     "    lab_called();\n"
     "    lab_sem_post(&shop->chairs);\n"
     "    get_haircut(&shop->station, 0);\n"
     "    lab_sem_post(&shop->station.seat);\n"
     "}\n"
     "LAB_BARBER_SOLUTION = {.shared_size = sizeof(struct small_shop), .init = small_shop_init,\n"
     "    .barber = small_shop_barber, .customer = customer, .close = small_shop_close};\n"},
    {"barber", "display-no-seat-lock", "--barbers=2 --chairs=1 --customers=3",
     "#include <ipclab/parts/display.h>\n"
     "static void customer(void *shared, int me) {\n"
     "    struct display_shop *shop = shared;\n"
     "    if (!lab_sem_trywait(&shop->chairs)) {\n"
     "        lab_turn_away();\n"
     "        return;\n"
     "    }\n"
     "    lab_sit();\n"
     "    const int barber = await_barber(shop);\n"
     "    lab_sem_post(&shop->chairs);\n"
     "    get_haircut(&shop->stations[barber], barber);\n"
     "}\n"
     "LAB_BARBER_SOLUTION = {.shared_size = sizeof(struct display_shop), .init = display_init,\n"
     "    .barber = display_barber, .customer = customer, .close = display_close};\n"},
};

/* What the steps of every counterexample do, without their source lines. */
static const char *steps_of(json_t *report)
{
    const char *text = "", *property;
    json_t *counterexample, *step;
    size_t index;

    json_object_foreach(json_at(report, "counterexamples"), property, counterexample)
        json_array_foreach(json_at(counterexample, "steps"), index, step)
            text = text_of("%s%s %s\n", text, text_at(step, "move"), text_at(step, "text"));
    return text;
}

START_TEST(a_solution_made_of_parts_is_checked_like_the_built_in_one)
{
    const char *const file = scratch_path("parts.c");

    write_file(file, rebuilt[_i].text, strlen(rebuilt[_i].text));

    const char *const check = text_of("check %s %s --json", rebuilt[_i].problem, rebuilt[_i].sizes);
    const struct program *built_in = run_lab("%s --solution=%s", check, rebuilt[_i].solution);
    const struct program *copy = run_lab("%s --solution=%s", check, file);

    assert_status(copy, built_in->status);
    ck_assert(json_equal(json_at(copy->json, "properties"), json_at(built_in->json, "properties")));
    ck_assert(json_equal(json_at(copy->json, "measures"), json_at(built_in->json, "measures")));
    ck_assert_str_eq(steps_of(copy->json), steps_of(built_in->json));
}

/* Only a free run sends the barbers home. */
START_TEST(a_shop_made_of_parts_closes)
{
    const char *const file = scratch_path("parts.c");

    write_file(file, rebuilt[_i].text, strlen(rebuilt[_i].text));
    assert_status(run_lab("barber --barbers=1 --customers=1 --solution=%s", file), 0);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_solution_made_of_parts_is_checked_like_the_built_in_one, rebuilt);
    for (int row = 0; row < (int)COUNT_OF(rebuilt); row++)
        if (strcmp(rebuilt[row].problem, "barber") == 0)
            tcase_add_loop_test(tests, a_shop_made_of_parts_closes, row, row + 1);
}
