/* Random two-process locks, made by mutating good ones. The explorer's verdicts must be those of a
 * naive table of every state, judged by fixed points instead of by components. */
#include "base/random.h"
#include "problems/mutex/mutex.h"
#include "problems/system/explore.h"
#include "tests/support/suite.h"

enum {
    LOCKS = 600,
    LENGTH = 8,   /* of an entry protocol, at most */
    ENDLESS = 40, /* bypasses: far more than any bound that so short a lock can have */
};

/* Each is one shared operation on a word that holds 0 or 1. */
enum code {
    SET,
    JUMP_IF,      /* the word has the value */
    SET_AND_JUMP, /* if the word had the value already */
};

enum word {
    MINE,
    THEIRS,
    TURN,
};

enum value {
    NO,
    YES,
    ME,
    OTHER,
};

struct instruction {
    enum code code;
    enum word word;
    enum value value;
    int target; /* at or past `length` is the critical section */
};

static struct lock {
    int length;
    struct instruction enter[LENGTH];
    struct instruction leave[2]; /* both SET */
} lock;

static const struct lock ancestors[] = {
    /* Peterson's */
    {4,
     {{SET, MINE, YES, 0}, {SET, TURN, ME, 0}, {JUMP_IF, THEIRS, NO, 4}, {JUMP_IF, TURN, ME, 2}},
     {{SET, MINE, NO, 0}, {SET, MINE, NO, 0}}},
    /* Dekker's */
    {7,
     {{SET, MINE, YES, 0},
      {JUMP_IF, THEIRS, NO, 7},
      {JUMP_IF, TURN, ME, 1},
      {SET, MINE, NO, 0},
      {JUMP_IF, TURN, OTHER, 4},
      {SET, MINE, YES, 0},
      {JUMP_IF, MINE, YES, 1}},
     {{SET, TURN, OTHER, 0}, {SET, MINE, NO, 0}}},
    /* test-and-set */
    {1, {{SET_AND_JUMP, TURN, YES, 0}}, {{SET, MINE, NO, 0}, {SET, TURN, NO, 0}}},
    /* strict turns */
    {2,
     {{SET, MINE, YES, 0}, {JUMP_IF, TURN, OTHER, 1}},
     {{SET, TURN, OTHER, 0}, {SET, MINE, NO, 0}}},
};

static void invent(uint64_t seed)
{
    lock = ancestors[seed % COUNT_OF(ancestors)];
    for (int mutations = random_between(&seed, 0, 3); mutations > 0; mutations--) {
        const int place = random_between(&seed, -2, lock.length - (lock.length == LENGTH));
        struct instruction *each = place < 0 ? &lock.leave[place + 2] : &lock.enter[place];

        lock.length += place == lock.length;
        each->code = place < 0 ? SET : (enum code)random_between(&seed, SET, SET_AND_JUMP);
        each->word = (enum word)random_between(&seed, MINE, TURN);
        each->value = (enum value)random_between(&seed, NO, OTHER);
        each->target = random_between(&seed, 0, lock.length);
    }
}

static int word_of(const struct instruction *instruction, int me)
{
    return instruction->word == MINE ? me : instruction->word == THEIRS ? 1 - me : 2;
}

static int value_of(const struct instruction *instruction, int me)
{
    return (int[]){0, 1, me, 1 - me}[instruction->value];
}

/* The lock as a solution. */

static void init(void *shared)
{
    for (int i = 0; i < 3; i++)
        lab_word_init((lab_word *)shared + i, 0, "word[%d]", i);
}

static bool jumps(lab_word words[], const struct instruction *instruction, int me)
{
    lab_word *const word = &words[word_of(instruction, me)];
    const int value = value_of(instruction, me);

    if (instruction->code != SET)
        return (instruction->code == JUMP_IF ? lab_load(word) : lab_exchange(word, value)) == value;
    lab_store(word, value);
    return false;
}

static void enter(void *shared, int me)
{
    for (int pc = 0; pc < lock.length;)
        pc = jumps(shared, &lock.enter[pc], me) ? lock.enter[pc].target : pc + 1;
}

static void leave(void *shared, int me)
{
    jumps(shared, &lock.leave[0], me);
    jumps(shared, &lock.leave[1], me);
}

static const struct lab_mutex_solution solution = {
    .shared_size = 3 * sizeof(lab_word), .init = init, .enter = enter, .leave = leave};

/* The lock as a table. A state is 13 bits: five for each worker, and one for each word. */

enum {
    IDLE,
    INSIDE,
    LEAVING, /* and the next, for the second instruction */
    TRYING = LEAVING + 2,
    PLACE = 15,   /* one of those; TRYING has the pc added */
    WRITTEN = 16, /* since it began to try */
    STATES = 1 << 13,
};

static int reached[STATES], distance[STATES], count;

static int place(int state, int worker)
{
    return state >> 5 * worker & PLACE;
}

static int successor(int state, int me)
{
    const int at = place(state, me);
    int next = at == IDLE ? TRYING : LEAVING;

    if (at >= LEAVING) {
        const struct instruction *each =
            at < TRYING ? &lock.leave[at - LEAVING] : &lock.enter[at - TRYING];
        const int bit = 10 + word_of(each, me), value = value_of(each, me);
        const bool jump = each->code != SET && (state >> bit & 1) == value;

        next = jump ? TRYING + each->target : at + 1;
        if (each->code != JUMP_IF)
            state = (state & ~(1 << bit)) | value << bit;
        if (at < TRYING)
            next = next == TRYING ? IDLE : next;
        else if (next >= TRYING + lock.length)
            next = INSIDE;
        else
            next |= each->code != JUMP_IF ? WRITTEN : state >> 5 * me & WRITTEN;
    }
    return (state & ~((PLACE | WRITTEN) << 5 * me)) | next << 5 * me;
}

static bool enters(int state, int worker)
{
    return place(successor(state, worker), worker) == INSIDE;
}

static void reach_all(void)
{
    memset(distance, 0, sizeof distance);
    distance[0] = count = 1;
    for (int i = 0; i < 2 * count; i++) {
        const int next = successor(reached[i / 2], i % 2);

        if (!distance[next]) {
            distance[next] = distance[reached[i / 2]] + 1;
            reached[count++] = next;
        }
    }
}

/* The fewest steps that put both inside, or 0. */
static int steps_to_collision(void)
{
    for (int i = 0; i < count; i++)
        if (place(reached[i], 0) == INSIDE && place(reached[i], 1) == INSIDE)
            return distance[reached[i]] - 1;
    return 0;
}

/* Add each state of `within` that can reach `set`, by steps other than entries of the `barred`. */
static void close_backwards(bool set[], const bool within[], unsigned barred)
{
    for (bool grew = true; grew;) {
        grew = false;
        for (int i = 2 * count - 1; i >= 0; i--) {
            const int state = reached[i / 2], worker = i % 2;

            if (!set[state] && (!within || within[state]) && set[successor(state, worker)] &&
                !(barred >> worker & 1 && enters(state, worker)))
                grew = set[state] = true;
        }
    }
}

static bool is_trying(int state, unsigned workers)
{
    return (workers & 1 && place(state, 0) >= TRYING) || (workers & 2 && place(state, 1) >= TRYING);
}

/* Leaving never waits here, so a worker is stuck only while it is trying. */
static bool can_be_stuck(int worker)
{
    bool hope[STATES] = {0};

    for (int i = 0; i < count; i++)
        hope[reached[i]] = enters(reached[i], worker);
    close_backwards(hope, NULL, 0);
    for (int i = 0; i < count; i++)
        if (is_trying(reached[i], 1U << worker) && !hope[reached[i]])
            return true;
    return false;
}

/* Whether in some fair run one of the `victims` is always trying, and none of them enters. Keep
 * dropping the states from which some worker can neither move nor be idle while that lasts. */
static bool can_starve(unsigned victims)
{
    bool kept[STATES] = {0};
    int left = 0, before;

    for (int i = 0; i < count; i++)
        kept[reached[i]] = is_trying(reached[i], victims);
    do {
        before = left;
        for (int worker = 0; worker < 2; worker++) {
            bool fair[STATES] = {0};

            for (int i = 0; i < count; i++) {
                const int state = reached[i];
                const bool moves = kept[successor(state, worker)] &&
                                   !(victims >> worker & 1 && enters(state, worker));

                fair[state] = kept[state] && (moves || place(state, worker) == IDLE);
            }
            close_backwards(fair, kept, victims);
            memcpy(kept, fair, sizeof kept);
        }
        left = 0;
        for (int i = 0; i < count; i++)
            left += kept[reached[i]];
    } while (left != before);
    return left > 0;
}

static int most_bypass(int victim)
{
    int ahead[STATES] = {0}, most = 0;

    for (bool grew = true; grew && most < ENDLESS;) {
        grew = false;
        for (int i = 0; i < 2 * count; i++) {
            const int state = reached[i / 2], worker = i % 2, next = successor(state, worker);
            const int entries = ahead[state] + enters(state, worker);

            if (state >> 5 * victim & WRITTEN && next >> 5 * victim & WRITTEN &&
                entries > ahead[next]) {
                grew = true;
                ahead[next] = entries;
                most = entries > most ? entries : most;
            }
        }
    }
    return most;
}

START_TEST(the_explorer_agrees_with_a_table_of_every_state)
{
    extern const struct problem mutex_problem;
    const struct explore_settings settings = {.max_memory = SIZE_MAX};
    int violations[MUTEX_NO_STARVATION + 1] = {0};

    for (int seed = 0; seed < LOCKS; seed++) {
        static struct exploration result;
        struct workload workload;
        struct error error = {0};

        invent((uint64_t)seed);
        reach_all();
        ck_assert_msg(problem_plan(&mutex_problem, &solution.common,
                                   (int[MAX_SIZES]){2, UNSET, UNSET}, true, &workload, &error) &&
                          explore(&result, &workload, &settings, &error),
                      "seed %d: %s", seed, error.message);

        const bool broken[] = {[MUTEX_EXCLUSION] = steps_to_collision() > 0,
                               [MUTEX_NO_DEADLOCK] = can_be_stuck(0) || can_be_stuck(1),
                               [MUTEX_PROGRESS] = can_starve(3),
                               [MUTEX_NO_STARVATION] = can_starve(1) || can_starve(2)};
        for (size_t i = 0; i < COUNT_OF(broken); i++) {
            ck_assert_msg(result.verdicts[i] == (broken[i] ? VERDICT_VIOLATED : VERDICT_HOLDS),
                          "seed %d: they disagree on %s", seed, workload.properties[i].name);
            violations[i] += broken[i];
        }

        const int bypass = most_bypass(0) > most_bypass(1) ? most_bypass(0) : most_bypass(1);
        ck_assert_msg(result.most_bypass == (bypass >= ENDLESS ? UNBOUNDED : bypass),
                      "seed %d: max-bypass is %d, not %d", seed, result.most_bypass, bypass);
        ck_assert_msg(result.counterexamples[MUTEX_EXCLUSION].schedule.count ==
                          (size_t)steps_to_collision(),
                      "seed %d: the counterexample is not the shortest", seed);
        exploration_free(&result);
    }

    /* Each property both held and failed often enough to mean something. */
    for (size_t i = 0; i < COUNT_OF(violations); i++) {
        ck_assert_int_gt(violations[i], LOCKS / 10);
        ck_assert_int_lt(violations[i], LOCKS - LOCKS / 10);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_explorer_agrees_with_a_table_of_every_state);
}
