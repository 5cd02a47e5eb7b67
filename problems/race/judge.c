/* The judge of a race. What counts as atomic is not written down anywhere: it is found by running
 * the case's own code, one whole statement after the other, in both orders. */
#include "model/instance.h"
#include "problems/race/race.h"
#include "shm/driver.h"

#include <setjmp.h>
#include <string.h>

/* A statement that runs alone for this long is waiting for the other. */
enum {
    MOST_STEPS = 10000
};

/* What the judge keeps among its constants. */
struct serial_outcomes {
    int count;
    struct outcome outcomes[RACERS];
};

_Static_assert(sizeof(struct serial_outcomes) <= MAX_JUDGE_CONSTANTS * sizeof(int),
               "they must fit");

static struct serial_outcomes serial_outcomes(const struct workload *workload)
{
    struct serial_outcomes serial;

    memcpy(&serial, workload->judge.constants, sizeof serial);
    return serial;
}

struct outcome race_read_outcome(const struct race_case *race)
{
    const struct objects *objects = driver_objects();
    struct outcome outcome = {{NO_VALUE, NO_VALUE}};

    for (size_t key = 0; key < COUNT_OF(outcome.values) && race->outcome.keys[key]; key++)
        for (int i = 0; i < (int)objects->count; i++)
            if (strcmp(objects->items[i].name, race->outcome.keys[key]) == 0)
                outcome.values[key] =
                    lab_on_word(LAB_OP_LOAD, objects_address(objects, i), NULL, 0, 0, NULL);
    return outcome;
}

void race_describe(const struct workload *workload, struct outcome outcome,
                   char text[SENTENCE_SIZE])
{
    const struct event event = {.type = RACE_ENDS,
                                .values = {outcome.values[0], outcome.values[1]}};

    text[0] = '\0';
    append(text, SENTENCE_SIZE, "%s", event_text(workload, NULL, &event) + strlen(RACE_SEES));
}

bool race_is_atomic(const struct workload *workload, struct outcome outcome)
{
    const struct serial_outcomes serial = serial_outcomes(workload);

    for (int i = 0; i < serial.count; i++)
        if (outcomes_equal(serial.outcomes[i], outcome))
            return true;
    return false;
}

/* The judge's state is the latest outcome. */
static void see(const struct workload *workload, void *state, struct event *event,
                struct ruling *ruling)
{
    struct outcome *const latest = state;
    const struct serial_outcomes serial = serial_outcomes(workload);
    char text[SENTENCE_SIZE];

    if (event->type != RACE_ENDS)
        return;
    *latest = (struct outcome){{event->values[0], event->values[1]}};
    if (race_is_atomic(workload, *latest))
        return;

    race_describe(workload, *latest, text);
    ruling_break(ruling, RACE_ATOMIC,
                 "the outcome is %s, which neither order of the two whole statements gives", text);
    for (int i = 0; i < serial.count; i++) {
        race_describe(workload, serial.outcomes[i], text);
        append(ruling->breaches[RACE_ATOMIC].sentence, SENTENCE_SIZE, "%s %s",
               i == 0 ? ": they give" : " or", text);
    }
}

static void describe_latest(const struct workload *workload, const void *state,
                            char text[SENTENCE_SIZE])
{
    race_describe(workload, *(const struct outcome *)state, text);
}

/* The driver of a serial run: each operation is the real one, in this process. An order in which
 * the first statement has to wait for the second has no outcome. */
static struct {
    jmp_buf given_up;
    int steps;
    struct error *error;
} alone;

static int operate_alone(const struct op *op)
{
    if (op->kind == LAB_OP_COND_WAIT || ++alone.steps > MOST_STEPS)
        longjmp(alone.given_up, 1);
    return lab_really(op->kind, objects_address(driver_objects(), op->object), NULL, op->a, op->b);
}

static void fail_alone(const struct error *error)
{
    *alone.error = *error;
    longjmp(alone.given_up, 1);
}

static bool run_in_order(const struct instance *instance, int first, struct outcome *outcome)
{
    const struct race_case *race = (const void *)instance->workload->solution;

    alone.steps = 0;
    if (setjmp(alone.given_up) != 0)
        return false;
    race->statements[first].run(instance->objects.of_solution);
    race->statements[1 - first].run(instance->objects.of_solution);
    *outcome = race_read_outcome(race);
    return true;
}

bool race_make_judge(struct workload *workload, struct error *error)
{
    struct serial_outcomes serial = {0};
    struct error trouble = {0};

    workload->judge =
        (struct judge){.size = sizeof(struct outcome), .see = see, .outcome = describe_latest};
    alone.error = &trouble;
    for (int first = 0; first < RACERS && trouble.kind == ERROR_NONE; first++) {
        struct instance instance;
        const struct driver driver = {&instance.objects, operate_alone, .fail = fail_alone,
                                      .scheduled = true};
        struct outcome outcome;

        if (instance_build(&instance, workload, &trouble)) {
            driver_install(&driver);
            if (run_in_order(&instance, first, &outcome) && !race_is_atomic(workload, outcome))
                serial.outcomes[serial.count++] = outcome;
            driver_install(NULL);
        }
        instance_close(&instance);
        memcpy(workload->judge.constants, &serial, sizeof serial);
    }
    alone.error = NULL;
    if (trouble.kind != ERROR_NONE)
        *error = trouble;
    return trouble.kind == ERROR_NONE;
}
