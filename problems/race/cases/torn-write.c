/* A variable that is wider than the machine's word: here, x takes a word for each digit.
 *
 * One assignment is then two writes, and x can end with a digit from each worker. */
#include "problems/race/case.h"

struct variables {
    lab_word high, low;
};

static void init(void *shared)
{
    struct variables *v = shared;

    lab_word_init(&v->high, 0, "high");
    lab_word_init(&v->low, 0, "low");
}

static void write_0x11(void *shared)
{
    struct variables *v = shared;

    lab_store(&v->high, 1);
    lab_store(&v->low, 1);
}

static void write_0x22(void *shared)
{
    struct variables *v = shared;

    lab_store(&v->high, 2);
    lab_store(&v->low, 2);
}

RACE_CASE = {
    .name = "torn-write",
    .summary = "two assignments to a variable that takes two writes",
    .breaks = {"atomic"},
    .shared_size = sizeof(struct variables),
    .init = init,
    .statements = {{"x = 0x11, a digit at a time", write_0x11},
                   {"x = 0x22, a digit at a time", write_0x22}},
    .outcome = RACE_OUTCOME("x = 0x{0}{1}", "high", "low"),
};
