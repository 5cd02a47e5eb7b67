/* The race problem: two workers, one statement each, and no protocol. A schedule is one trial; a
 * free run is many. */
#include "problems/race/race.h"

#include "shm/driver.h"

#include <string.h>

enum {
    MILESTONE_PAUSE_MS = 100
};

static const struct size_option options[] = {
    [RACE_TRIALS] = {"trials", "how often a free run tries the race", 1, 1000000000,
                     .for_run = 10000, .for_check = UNSET},
};

static const struct property properties[] = {
    [RACE_ATOMIC] = {"atomic", "it ends as if one whole statement came first", PROPERTY_SAFETY,
                     .required = true},
    [RACE_NO_DEADLOCK] = NO_DEADLOCK_PROPERTY,
    [RACE_UNLOCK_BY_OWNER] = UNLOCK_BY_OWNER_PROPERTY,
};

/* Whoever finishes second reads the outcome. */
static void init_finished(void *objects)
{
    lab_word_init(objects, 0, "finished");
}

/* Whether this trial, counted from 1, ends one of the equal parts of the run. */
static bool is_milestone(uint64_t trial, int trials)
{
    return trial * MILESTONES % (uint64_t)trials < MILESTONES;
}

static void reset_words(void)
{
    const struct objects *objects = driver_objects();

    for (int i = 0; i < (int)objects->count; i++)
        if (objects->items[i].kind == OBJECT_WORD)
            (void)lab_really(LAB_OP_STORE, objects_address(objects, i), NULL,
                             objects->items[i].initial, 0);
}

static void line_up(const struct worker *worker)
{
    const bool last = gate_arrive(worker->plain);

    if (last) {
        if (is_milestone((uint64_t)worker->round, lab_sizes[RACE_TRIALS]))
            step_idle(MILESTONE_PAUSE_MS, MILESTONE_PAUSE_MS);
        reset_words();
    }
    if ((last && !gate_open(worker->plain)) ||
        !gate_pass(worker->plain, worker->round, worker->index))
        driver_fail_call("futex");
}

static void trial(const struct worker *worker)
{
    const struct race_case *race = worker->solution;

    if (!driver_is_scheduled())
        line_up(worker);
    race->statements[worker->index].run(worker->shared);
    if (lab_on_word(LAB_OP_FETCH_ADD, worker->objects, NULL, 1, 0, NULL) == RACERS - 1) {
        const struct outcome outcome = race_read_outcome(race);

        emit_with(RACE_ENDS, outcome.values[0], outcome.values[1], NULL);
    }
}

static bool plan(struct workload *workload, bool scheduled, struct error *error)
{
    const struct race_case *race = (const void *)workload->solution;

    /* Trials start alike, so the schedules of one are the schedules of all. */
    if (scheduled)
        workload->sizes[RACE_TRIALS] = UNSET;
    workload->roles[workload->role_count++] =
        (struct role){.name = "worker",
                      .count = RACERS,
                      .rounds = scheduled ? 1 : workload->sizes[RACE_TRIALS],
                      .round = trial};
    workload->events = &race->outcome;
    workload->event_count = 1;
    workload->objects_size = sizeof(lab_word);
    workload->init_unlisted = init_finished;
    workload->unlisted_step = "is done with its statement";
    workload->plain_size = sizeof(struct gate);
    return race_make_judge(workload, error);
}

static size_t tally_size(const struct workload *workload)
{
    (void)workload;
    return sizeof(struct race_tally);
}

static bool comes_before(struct outcome a, struct outcome b)
{
    return a.values[0] != b.values[0] ? a.values[0] < b.values[0] : a.values[1] < b.values[1];
}

static void observe(struct tally *tally, const struct event *event)
{
    struct race_tally *own = tally->own;
    const struct outcome outcome = {{event->values[0], event->values[1]}};
    size_t place = 0;

    if (event->type != RACE_ENDS)
        return;
    own->not_atomic += !race_is_atomic(tally->workload, outcome);
    while (place < own->count && comes_before(own->seen[place].outcome, outcome))
        place++;
    own->novel = place == own->count || !outcomes_equal(own->seen[place].outcome, outcome);
    if (!own->novel) {
        own->seen[place].times++;
    } else if (own->count < MAX_OUTCOMES) {
        memmove(&own->seen[place + 1], &own->seen[place],
                (own->count++ - place) * sizeof *own->seen);
        own->seen[place] = (struct sighting){outcome, 1};
    }
}

static bool is_news(const struct tally *tally)
{
    const struct race_tally *own = tally->own;

    return own->novel || is_milestone(tally->events[RACE_ENDS], tally->workload->roles[0].rounds);
}

static void report(const struct tally *tally, struct sheet *sheet)
{
    const struct race_case *race = (const void *)tally->workload->solution;
    const struct race_tally *own = tally->own;
    char text[SENTENCE_SIZE];

    sheet_count(sheet, "trials", tally->events[RACE_ENDS]);
    sheet_count(sheet, "not-atomic", own->not_atomic);
    for (int worker = 0; worker < RACERS; worker++)
        sheet_note(sheet, "worker %d: %s", worker, race->statements[worker].text);
    sheet_chart(sheet, OUTCOMES_CHART, "outcomes");
    for (size_t i = 0; i < own->count; i++) {
        race_describe(tally->workload, own->seen[i].outcome, text);
        sheet_bar(sheet, text, own->seen[i].times);
    }
}

const struct problem race_problem = {
    .name = "race",
    .summary = "two statements at once, with no protocol: what can come out?",
    .default_solution = "at-most-once",
    .options = options,
    .option_count = COUNT_OF(options),
    .properties = properties,
    .property_count = COUNT_OF(properties),
    .plan = plan,
    .tally_size = tally_size,
    .observe = observe,
    .is_news = is_news,
    .draw_line = race_draw_line,
    .draw_scene = race_draw_scene,
    .fill_scene = race_fill_scene,
    .report = report,
};
