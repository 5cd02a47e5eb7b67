/* The barber's and the mutex's judge, fed by hand: each property can fail, and fails only then.
 *
 * A script is words. "c1:take-seat=0" is an event of customer 1 with a value; "rest" is a state
 * where nobody can go on; "end" and "stuck" are the two ends of a run. */
#include "problems/problem.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdlib.h>

#define CALLED(c) " c" #c ":arrive c" #c ":called "
#define SEATED(c, b) CALLED(c) "c" #c ":take-seat=" #b " "
#define SITS(c) " c" #c ":arrive c" #c ":sit "
#define SENT_AWAY(c) " c" #c ":arrive c" #c ":turn-away "
#define CUT(b) " b" #b ":cut-start b" #b ":cut-end "
#define SERVED(c, b) SEATED(c, b) CUT(b) "c" #c ":leave "

struct script {
    const char *words;
    const char *broken; /* the one property, or "" for none, or NULL if the events are refused */
    const char *sentence;
    const char *cited; /* the numbers of the events that the report names */
};

/* Two barbers, one chair and three customers. */
static const struct script shop[] = {
    {SERVED(0, 0) SERVED(1, 0) SENT_AWAY(2) "rest end", .broken = ""},
    {SEATED(0, 0) SEATED(1, 1) SITS(2) "rest", .broken = ""},
    {SITS(0) "c0:called" SITS(1), .broken = ""},
    {"c0:arrive c1:arrive c0:sit c1:called", .broken = ""}, /* nobody had a chair when 1 came */
    {SITS(0) "b0:call-next" SITS(1) CUT(0) "c0:called c0:take-seat c0:leave", .broken = ""},
    {SITS(0) "c1:arrive c0:called c0:take-seat=0" CUT(
         0) "c0:leave c0:visit-returns b0:service-returns c1:turn-away",
     .broken = ""},
    {SERVED(0, 0) "c0:visit-returns" SENT_AWAY(1), .broken = ""}, /* his barber has yet to return */

    {SERVED(0, 0) "c0:visit-returns b0:service-returns" SENT_AWAY(1), "turned-away-only-when-full",
     "customer 1 is turned away", "8"},
    {CALLED(0) "rest", "no-wait-outside", "after he was called", "2"},
    {SITS(0) SITS(1), "waiting-within-chairs", "2 are waiting on 1 chair", "2 4"},
    {SITS(0) "c1:arrive rest", "no-wait-outside", "customer 1 is left standing", "3"},
    {SERVED(0, 0) SENT_AWAY(1) SITS(2) "stuck", "served-once", "customer 2 never gets", "10"},
    {SERVED(0, 0) "b1:cut-start=0", "served-once", "has already had a cut", "7"},
    {SITS(1) SENT_AWAY(0) "b0:cut-start=0", "served-once", "is not in the shop", "5"},
    {SEATED(0, 0) CUT(1), "served-once", "nobody in his seat", "5"},
    {SEATED(0, 0) "c0:leave", "no-early-leave", "before his haircut has begun", "4"},
    {SEATED(0, 1) "b1:cut-start c0:leave", "no-early-leave", "in the middle", "4 5"},
    {SEATED(0, 1) CUT(1) SEATED(2, 1), "one-per-barber-chair", "customer 0 is still in it", "3 8"},
    {CALLED(0) CALLED(1) CALLED(2) "c0:take-seat c1:take-seat c2:take-seat", "one-per-barber-chair",
     "3 are in the seats of 2 barbers", "9"},
    {SITS(0) CALLED(1), "no-overtaking", "customer 1 is called before customer 0", "2 4"},

    {SITS(0) "c0:take-seat=0", .sentence = "expects lab_called()"},
    {SENT_AWAY(0) "c0:sit", .sentence = "he has already gone"},
    {SEATED(0, 2), .sentence = "barber 2, who does not exist"},
    {"b0:cut-start=3", .sentence = "customer 3, who does not exist"},
    {"b0:sit", .sentence = "only a customer can"},
    {SENT_AWAY(0) SENT_AWAY(1) SEATED(2, 0) CUT(0) "end", .sentence = "expects lab_leave()"},
};

/* Three workers. */
static const struct script lock[] = {
    {"w0:request w1:request w1:enter w1:leave w0:enter w0:leave", .broken = ""},
    {"w0:request w1:request w0:doorway w1:doorway w1:enter", .broken = ""}, /* doorways overlap */
    {"w0:request w0:doorway w1:request w0:enter w0:leave w0:request w0:doorway w1:enter",
     .broken = ""},
    {"w0:request w0:enter w1:request w1:recover w1:enter", .broken = ""},

    {"w0:request w2:request w2:enter w0:enter", "mutual-exclusion",
     "worker 0 enters while worker 2 is inside", "3 4"},
    {"w0:request w0:doorway w1:request w1:doorway w1:enter", "fifo",
     "worker 1 enters before worker 0", "1 3"},

    {"w0:request w0:enter w0:doorway", .sentence = "outside enter"},
};

static struct workload workload;
static struct observer observer;

static struct event read_event(char *word)
{
    struct event event = {.type = EVENT_RECOVER, .values = {NO_VALUE, NO_VALUE}};
    const char *value = strchr(word, '=');

    event.worker = word[1] - '0' + (word[0] == 'c' ? workload.roles[0].count : 0);
    if (value)
        event.values[0] = value[1] - '0';
    word[strcspn(word, "=")] = '\0';
    for (int type = 0; type < (int)workload.event_count; type++)
        if (strcmp(workload.events[type].name, word + 3) == 0)
            event.type = type;
    ck_assert_str_eq(workload_event(&workload, event.type)->name, word + 3);
    return event;
}

static bool play(const char *words, struct error *error)
{
    for (char *word = strtok(text_of("%s", words), " "); word; word = strtok(NULL, " ")) {
        if (strcmp(word, "rest") == 0) {
            observer_at_rest(&observer);
        } else if (strchr(word, ':')) {
            struct event event = read_event(word);

            if (!observer_see(&observer, &event, error))
                return false;
        } else {
            return observer_at_end(&observer, strcmp(word, "end") == 0, error);
        }
    }
    return true;
}

static void assert_cites(const struct violation *violation, const struct script *script)
{
    char cited[64] = "";

    assert_contains(violation->sentence, script->sentence);
    for (size_t i = 0; i < violation->event_count; i++)
        append(cited, sizeof cited, "%s%d", i ? " " : "", (int)violation->events[i].seq);
    ck_assert_str_eq(cited, script->cited);
}

static void judge(const char *name, const int sizes[MAX_SIZES], const struct script *script)
{
    const struct problem *const *problem = problems;
    struct error error = {0};
    char broken[256] = "";

    while (strcmp((*problem)->name, name) != 0)
        problem++;
    ck_assert(problem_plan(*problem,
                           problem_solution(*problem, (*problem)->default_solution)->solution,
                           sizes, false, &workload, &error));
    ck_assert(observer_open(&observer, &workload, NULL, (struct listener){0}, &error));

    const bool accepted = play(script->words, &error);
    ck_assert_msg(accepted == (script->broken != NULL), "%s: %s", script->words, error.message);
    if (!script->broken) {
        assert_contains(error.message, script->sentence);
        return;
    }
    observer.broken &= ~workload_properties(&workload, PROPERTY_POSSIBLE);
    for (size_t i = 0; i < workload.property_count; i++)
        if (observer.broken & PROPERTY_BIT(i))
            append(broken, sizeof broken, "%s", workload.properties[i].name);
    ck_assert_str_eq(broken, script->broken);
    if (observer.broken)
        assert_cites(&observer.violations[__builtin_ctz(observer.broken)], script);
}

START_TEST(the_barbers_judge_finds_what_is_there)
{
    judge("barber", (int[MAX_SIZES]){2, 1, 3}, &shop[_i]);
}

START_TEST(the_mutex_judge_finds_what_is_there)
{
    judge("mutex", (int[MAX_SIZES]){3, 1, UNSET}, &lock[_i]);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, the_barbers_judge_finds_what_is_there, shop);
    add_table_test(tests, the_mutex_judge_finds_what_is_there, lock);
}
