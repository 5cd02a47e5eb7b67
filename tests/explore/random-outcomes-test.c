/* Random straight-line programs: the explorer must find just the outcomes, and just the deadlocks,
 * that trying every schedule in turn finds. The enumeration here shares no code with it. */
#include "base/random.h"
#include "problems/system/explore.h"
#include "shm/driver.h"
#include "tests/support/suite.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    PROGRAMS = 400,
    MOST_WORKERS = 3,
    MOST_LENGTH = 4,
    WORDS = 2,
    MOST_OUTCOMES = 4096,
};

/* Each is one shared operation. One that returns a value adds it to the worker's trace. */
enum code {
    LOAD,
    LOAD_AND_SKIP, /* the next instruction, unless the value was 0 */
    STORE,
    STORE_NEXT, /* the last value returned, plus one */
    EXCHANGE,
    FETCH_ADD,
    SWAP_IF_ZERO,
    FENCE,
    WAIT,
    TRYWAIT,
    POST,
    CODES,
};

static struct {
    int workers, length, tokens;
    bool tso;
    struct instruction {
        enum code code;
        int word, value;
    } code[MOST_WORKERS][MOST_LENGTH];
} program;

struct thread {
    int pc, last, trace;
};

static void invent(uint64_t seed)
{
    program.tso = seed % 2;
    program.workers = random_between(&seed, 2, MOST_WORKERS);
    program.length = program.workers == 2 ? 4 : program.tso ? 2 : 3;
    program.tokens = random_between(&seed, 0, 1);
    for (int worker = 0; worker < program.workers; worker++) {
        for (int pc = 0; pc < program.length; pc++) {
            struct instruction *each = &program.code[worker][pc];
            const int last_code = random_next(&seed) % 2 ? STORE_NEXT : CODES - 1;

            each->code = (enum code)random_between(&seed, 0, last_code);
            each->word = random_between(&seed, 0, WORDS - 1);
            each->value = random_between(&seed, 1, 2);
        }
    }
}

static void receive(struct thread *thread, int value)
{
    thread->last = value;
    thread->trace = thread->trace * 32 + value + 1;
}

static void describe(const int traces[], char text[SENTENCE_SIZE])
{
    snprintf(text, SENTENCE_SIZE, "%d %d %d", traces[0], traces[1], traces[2]);
}

/* The program as a workload. */

struct shared {
    lab_word words[WORDS];
    lab_sem tokens;
};

static void init(void *memory)
{
    struct shared *shared = memory;

    for (int i = 0; i < WORDS; i++)
        lab_word_init(&shared->words[i], 0, "word[%d]", i);
    lab_sem_init(&shared->tokens, program.tokens, "tokens");
}

static void interpret(const struct worker *worker)
{
    struct shared *shared = worker->shared;
    struct thread thread = {0};

    while (thread.pc < program.length) {
        const struct instruction *next = &program.code[worker->index][thread.pc++];
        lab_word *word = &shared->words[next->word];

        switch (next->code) {
        case LOAD:
        case LOAD_AND_SKIP:
            receive(&thread, lab_load(word));
            thread.pc += next->code == LOAD_AND_SKIP && thread.last != 0;
            break;
        case STORE:
        case STORE_NEXT:
            lab_store(word, next->code == STORE ? next->value : thread.last + 1);
            break;
        case EXCHANGE:
            receive(&thread, lab_exchange(word, next->value));
            break;
        case FETCH_ADD:
            receive(&thread, lab_fetch_add(word, next->value));
            break;
        case SWAP_IF_ZERO:
            receive(&thread, lab_compare_exchange(word, 0, next->value));
            break;
        case FENCE:
            lab_fence();
            break;
        case WAIT:
            lab_sem_wait(&shared->tokens);
            break;
        case TRYWAIT:
            receive(&thread, lab_sem_trywait(&shared->tokens));
            break;
        default:
            lab_sem_post(&shared->tokens);
        }
    }
    emit_with(0, thread.trace, NO_VALUE, NULL);
}

static void keep_trace(const struct workload *workload, void *state, struct event *event,
                       struct ruling *ruling)
{
    (void)workload;
    (void)ruling;
    ((int *)state)[event->worker] = event->values[0];
}

static void tell_outcome(const struct workload *workload, const void *state,
                         char text[SENTENCE_SIZE])
{
    (void)workload;
    describe(state, text);
}

static struct workload plan(void)
{
    static const struct lab_solution solution = {.shared_size = sizeof(struct shared),
                                                 .init = init};
    static const struct event_type done = {.name = "done", .text = "is done"};
    static const struct property no_deadlock = {.name = "no-deadlock",
                                                .kind = PROPERTY_NO_DEADLOCK};

    return (struct workload){
        .solution = &solution,
        .roles = {{.name = "worker", .count = program.workers, .rounds = 1, .round = interpret}},
        .role_count = 1,
        .events = &done,
        .event_count = 1,
        .properties = &no_deadlock,
        .property_count = 1,
        .judge = {.size = MOST_WORKERS * sizeof(int), .see = keep_trace, .outcome = tell_outcome}};
}

/* The program on a machine of the test's own. */

struct machine {
    int words[WORDS], tokens;
    struct thread threads[MOST_WORKERS];
    struct buffer {
        int count, words[MOST_LENGTH], values[MOST_LENGTH];
    } buffers[MOST_WORKERS];
};

static struct {
    int traces[MOST_OUTCOMES][MOST_WORKERS];
    size_t count;
    bool deadlock;
} found;

static bool flush(struct machine *machine, int worker)
{
    struct buffer *buffer = &machine->buffers[worker];

    if (buffer->count == 0)
        return false;
    machine->words[buffer->words[0]] = buffer->values[0];
    buffer->count--;
    memmove(buffer->words, buffer->words + 1, (size_t)buffer->count * sizeof(int));
    memmove(buffer->values, buffer->values + 1, (size_t)buffer->count * sizeof(int));
    return true;
}

static bool step(struct machine *machine, int worker)
{
    struct thread *thread = &machine->threads[worker];
    struct buffer *buffer = &machine->buffers[worker];

    if (thread->pc >= program.length)
        return false;

    const struct instruction *next = &program.code[worker][thread->pc++];
    int *const word = &machine->words[next->word];
    int seen = *word;

    if (next->code > STORE_NEXT && buffer->count > 0)
        return false;
    switch (next->code) {
    case LOAD:
    case LOAD_AND_SKIP:
        for (int i = 0; i < buffer->count; i++)
            seen = buffer->words[i] == next->word ? buffer->values[i] : seen;
        receive(thread, seen);
        thread->pc += next->code == LOAD_AND_SKIP && seen != 0;
        return true;
    case STORE:
    case STORE_NEXT:
        buffer->words[buffer->count] = next->word;
        buffer->values[buffer->count++] = next->code == STORE ? next->value : thread->last + 1;
        return program.tso || flush(machine, worker);
    case EXCHANGE:
    case FETCH_ADD:
        *word = next->value + (next->code == FETCH_ADD ? seen : 0);
        receive(thread, seen);
        return true;
    case SWAP_IF_ZERO:
        *word = seen == 0 ? next->value : seen;
        receive(thread, seen == 0);
        return true;
    case WAIT:
        return machine->tokens-- > 0;
    case TRYWAIT:
        receive(thread, machine->tokens > 0);
        machine->tokens -= thread->last;
        return true;
    default:
        machine->tokens += next->code == POST;
        return true;
    }
}

static void note_end(const struct machine *machine)
{
    int traces[MOST_WORKERS] = {0};

    for (int worker = 0; worker < program.workers; worker++) {
        traces[worker] = machine->threads[worker].trace;
        if (machine->threads[worker].pc < program.length) {
            found.deadlock = true;
            return;
        }
    }
    for (size_t i = 0; i < found.count; i++)
        if (memcmp(found.traces[i], traces, sizeof traces) == 0)
            return;
    ck_assert_uint_lt(found.count, MOST_OUTCOMES);
    memcpy(found.traces[found.count++], traces, sizeof traces);
}

static void enumerate(const struct machine *machine)
{
    bool moved = false;

    for (int move = 0; move < 2 * program.workers; move++) {
        struct machine next = *machine;

        if (move % 2 ? flush(&next, move / 2) : step(&next, move / 2)) {
            moved = true;
            enumerate(&next);
        }
    }
    if (!moved)
        note_end(machine);
}

static bool lists(const struct exploration *result, const int traces[])
{
    char text[SENTENCE_SIZE];

    describe(traces, text);
    for (size_t i = 0; i < result->outcome_count; i++)
        if (strcmp(result->outcomes[i], text) == 0)
            return true;
    return false;
}

START_TEST(the_explorer_agrees_with_enumeration)
{
    int deadlocks = 0, races = 0;

    for (int seed = 0; seed < PROGRAMS; seed++) {
        static struct exploration result;
        struct error error = {0};

        invent((uint64_t)seed);
        found.count = 0;
        found.deadlock = false;
        enumerate(&(struct machine){.tokens = program.tokens});

        const struct workload workload = plan();
        const struct explore_settings settings = {
            .rules = {.tso = program.tso, .buffer = MOST_LENGTH}, .max_memory = SIZE_MAX};

        ck_assert_msg(explore(&result, &workload, &settings, &error), "%s", error.message);
        ck_assert_msg(result.verdicts[0] == (found.deadlock ? VERDICT_VIOLATED : VERDICT_HOLDS),
                      "seed %d: they disagree on deadlock", seed);
        ck_assert_msg(result.outcome_count == found.count, "seed %d: %zu outcomes, not %zu", seed,
                      result.outcome_count, found.count);
        for (size_t i = 0; i < found.count; i++)
            ck_assert_msg(lists(&result, found.traces[i]), "seed %d: an outcome is missing", seed);
        exploration_free(&result);
        deadlocks += found.deadlock;
        races += found.count > 1;
    }

    /* The programs are varied enough to mean something. */
    ck_assert_int_gt(deadlocks, PROGRAMS / 20);
    ck_assert_int_gt(races, PROGRAMS / 2);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_explorer_agrees_with_enumeration);
}
