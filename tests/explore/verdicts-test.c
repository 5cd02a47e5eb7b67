/* The verdicts that matter most for the mutex problem and the barber. They are model-labelled: from
 * SPIN, on independent models of the algorithms, and for the bounds from their papers' formulas.
 * The rows for queues and for tso are what the textbooks say. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

/* A letter for each property, in the order that the report gives them: holds, violated, or holds
 * within a bound. A dot, or the end of the string, leaves a property out. */
static const struct {
    const char *problem, *solution, *verdicts, *bypass;
} rows[] = {
    {"mutex", "none", "vhhh", NULL},
    {"mutex", "naive-flag", "vhhv", NULL},
    {"mutex", "tas", "hhhv", "unbounded"},
    {"mutex", "alternation", "hhvv", NULL},
    {"mutex", "interest", "hvvv", NULL},
    {"mutex", "interest-backoff", "hhvv", NULL},
    {"mutex", "interest-turn", "vhvv", NULL},
    {"mutex", "almost-dekker", "hhhv", "unbounded"},
    {"mutex", "dekker", "hhhh", "unbounded"},
    {"mutex", "dekker-n-free-turn", "hvvv", NULL},
    {"mutex", "dijkstra", "hhhv", "unbounded"},
    {"mutex", "hyman", "vhhv", NULL},
    {"mutex", "peterson", "hhhh", "1"},
    {"mutex", "peterson-3-naive", "vhhh", NULL},
    {"mutex", "peterson-3", "hhhh", "4"},
    {"mutex", "manager", "hhhh", "1"},
    {"mutex", "bakery-no-tiebreak", "vbbb", NULL},
    {"mutex", "bakery-no-choosing", "vbbb", NULL},
    {"mutex", "bakery", "bbbbb", "2"},
    {"mutex", "bakery --rounds=2", "hhhhh", "2"},
    {"mutex", "black-white-bakery", "hhhhh", "2"},
    {"mutex", "ticket", "hhhhh", "1"},
    {"mutex", "lamport-fast", "hhhv", "unbounded"},
    {"mutex", "burns", "hhhv", "unbounded"},
    {"mutex", "szymanski", "hhhh", "2"},

    /* Knuth 2^(N-1) - 1, de Bruijn N(N-1)/2, Eisenberg and McGuire N - 1, the filter lock none. */
    {"mutex", "knuth --procs=3", "hhhh", "3"},
    {"mutex", "knuth --procs=4", "hhhh", "7"},
    {"mutex", "de-bruijn --procs=3", "hhhh", "3"},
    {"mutex", "de-bruijn --procs=4", "hhhh", "6"},
    {"mutex", "eisenberg-mcguire --procs=3", "hhhh", "2"},
    {"mutex", "eisenberg-mcguire --procs=4", "hhhh", "3"},
    {"mutex", "filter --procs=3", "hhhh", "unbounded"},

    {"mutex", "semaphore --procs=3", "hhhv", "unbounded"},
    {"mutex", "semaphore --procs=3 --queues=fifo", "hhhh", "2"},
    {"mutex", "peterson --memory=tso", "v", NULL},
    {"mutex", "dekker --memory=tso", "v", NULL},
    {"mutex", "bakery --memory=tso", "v", NULL},
    {"mutex", "peterson-fenced --memory=tso", "hhhh", NULL},
    {"mutex", "bakery-fenced --memory=tso", "bbbb", NULL},

    {"barber", "blocking-chairs --customers=3", "hvhhhh", NULL},
    {"barber", "getvalue --customers=3", "hvhhhh", NULL},
    {"barber", "counter --customers=3", "hhhhhh", NULL},
    {"barber", "single --customers=3 --queues=fifo", "......h", NULL},
    {"barber", "skip-queue --customers=3 --queues=fifo", "......v", NULL},
    {"barber", "display-early-release --customers=3", "vhhhhh", NULL},
    {"barber", "display-no-seat-lock --customers=3", "hhhvvh", NULL},
    {"barber", "display --customers=3", "hhhhhh", NULL},
};

START_TEST(a_known_verdict_is_reached)
{
    json_t *check =
        run_lab("check %s --solution=%s --json", rows[_i].problem, rows[_i].solution)->json;
    const char *expected = rows[_i].verdicts, *property;
    json_t *verdict;

    json_object_foreach(json_at(check, "properties"), property, verdict) {
        const int letter = *expected ? *expected++ : '.';
        const char *word = letter == 'h'   ? "holds"
                           : letter == 'v' ? "violated"
                                           : "holds-within-bound";

        ck_assert_msg(letter == '.' || strcmp(json_string_value(verdict), word) == 0,
                      "%s: %s is %s", rows[_i].solution, property, json_string_value(verdict));
    }
    ck_assert_msg(!*expected, "%s: a property is missing", rows[_i].solution);
    if (!rows[_i].bypass)
        return;

    json_t *bypass = json_at(check, "measures.max-bypass");
    ck_assert_str_eq(json_is_integer(bypass) ? text_of("%lld", json_integer_value(bypass))
                                             : text_at(check, "measures.max-bypass"),
                     rows[_i].bypass);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_known_verdict_is_reached, rows);
}
