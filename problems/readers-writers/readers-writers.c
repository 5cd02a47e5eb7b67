/* Readers and writers: their options, their two roles, and their report. */
#include "problems/readers-writers/readers-writers.h"

#include "shm/driver.h"

static const struct size_option options[] = {
    [RW_READERS] = {"readers", "processes that read", 0, LAB_MAX_READERS, .for_run = 4,
                    .for_check = 2},
    [RW_WRITERS] = {"writers", "processes that write", 0, LAB_MAX_WRITERS, .for_run = 2,
                    .for_check = 2},
    [RW_ROUNDS] = {"rounds", "reads or writes by each", 1, 1000000000, .for_run = 8,
                   .for_check = UNSET},
};

static const int rungs[][MAX_SIZES] = {{1, 1}, {2, 1}, {1, 2}, {2, 2}, {3, 1}};

/* A request means nothing to the others, and one who leaves later can meet more inside. */
static const struct event_type events[] = {
    [READER_REQUEST] = {"request", "asks to read", .effect = EFFECT_ASKS, .role = "reader",
                        .may_come = MAY_COME_LATE},
    [READER_ENTER] = {"enter", "starts to read", .effect = EFFECT_ENTERS, .role = "reader"},
    [READER_LEAVE] = {"leave", "has read", .effect = EFFECT_LEAVES, .role = "reader",
                      .may_come = MAY_COME_LATE},
    [WRITER_REQUEST] = {"request", "asks to write", .effect = EFFECT_ASKS, .role = "writer",
                        .may_come = MAY_COME_LATE},
    [WRITER_ENTER] = {"enter", "starts to write", .effect = EFFECT_ENTERS, .role = "writer"},
    [WRITER_LEAVE] = {"leave", "has written", .effect = EFFECT_LEAVES, .role = "writer",
                      .may_come = MAY_COME_LATE},
};

static const struct property properties[] = {
    [RW_WRITER_EXCLUSION] = {"writer-exclusion", "a writer is always alone", PROPERTY_SAFETY,
                             .required = true},
    [RW_NO_DEADLOCK] = NO_DEADLOCK_PROPERTY,
    [RW_UNLOCK_BY_OWNER] = UNLOCK_BY_OWNER_PROPERTY,
    [RW_READERS_CAN_OVERLAP] = {"readers-can-overlap", "some schedule has two readers inside",
                                PROPERTY_POSSIBLE, .required = true},
    [RW_NO_READER_STARVATION] = {"no-reader-starvation", "a reader who asks gets in",
                                 PROPERTY_NO_STARVATION, .role = "reader"},
    [RW_NO_WRITER_STARVATION] = {"no-writer-starvation", "a writer who asks gets in",
                                 PROPERTY_NO_STARVATION, .role = "writer"},
    [RW_PROGRESS] = PROGRESS_PROPERTY("someone always gets in, and gets out again"),
};

/* Reads are long and the pauses between them short, so a few readers who may overlap never all
 * leave at once. A free run then shows whether the solution lets a writer in. */
static void reader_round(const struct worker *worker)
{
    const struct lab_readers_writers_solution *lock = worker->solution;

    step_idle(5, 45);
    emit(READER_REQUEST);
    lock->start_read(worker->shared, worker->index);
    emit(READER_ENTER);
    step_work(80, 200, NULL);
    emit(READER_LEAVE);
    lock->end_read(worker->shared, worker->index);
}

/* Two writers leave gaps for the readers. Six are enough to keep one of them always waiting. */
static void writer_round(const struct worker *worker)
{
    const struct lab_readers_writers_solution *lock = worker->solution;

    step_idle(80, 200);
    emit(WRITER_REQUEST);
    lock->start_write(worker->shared, worker->index);
    emit(WRITER_ENTER);
    step_work(30, 60, NULL);
    emit(WRITER_LEAVE);
    lock->end_write(worker->shared, worker->index);
}

static bool plan(struct workload *workload, bool scheduled, struct error *error)
{
    const struct lab_readers_writers_solution *lock = (const void *)workload->solution;
    const int readers = workload->sizes[RW_READERS], writers = workload->sizes[RW_WRITERS];

    (void)scheduled;
    if (readers == 0 && writers == 0)
        return error_invalid(error, "--readers=0 and --writers=0 leave nobody to run: give at "
                                    "least one reader or one writer");
    workload->roles[workload->role_count++] = (struct role){.name = "reader",
                                                            .work = "reads",
                                                            .holds = "the right to read",
                                                            .count = readers,
                                                            .rounds = workload->sizes[RW_ROUNDS],
                                                            .judged_alike = true,
                                                            .round = reader_round};
    workload->roles[workload->role_count++] = (struct role){.name = "writer",
                                                            .work = "writes",
                                                            .holds = "the right to write",
                                                            .count = writers,
                                                            .rounds = workload->sizes[RW_ROUNDS],
                                                            .judged_alike = true,
                                                            .round = writer_round};
    workload->events = events;
    workload->event_count = COUNT_OF(events);
    workload->judge = (struct judge){.size = sizeof(struct rw_judge),
                                     .see = rw_judge,
                                     .rename = rw_rename,
                                     .sort_key = rw_sort_key};
    if (readers < 2)
        workload->inapplicable = PROPERTY_BIT(RW_READERS_CAN_OVERLAP);
    return needs_function(lock, start_read, error) && needs_function(lock, end_read, error) &&
           needs_function(lock, start_write, error) && needs_function(lock, end_write, error);
}

struct rw_tally {
    uint64_t most_reading;
};

static size_t tally_size(const struct workload *workload)
{
    (void)workload;
    return sizeof(struct rw_tally);
}

static void observe(struct tally *tally, const struct event *event)
{
    struct rw_tally *own = tally->own;
    const uint64_t reading = tally->events[READER_ENTER] - tally->events[READER_LEAVE];

    (void)event;
    if (reading > own->most_reading)
        own->most_reading = reading;
}

static void report(const struct tally *tally, struct sheet *sheet)
{
    const struct rw_tally *own = tally->own;
    const int readers = tally->workload->sizes[RW_READERS];
    const int writers = tally->workload->sizes[RW_WRITERS];

    sheet_count(sheet, "reads", tally->events[READER_ENTER]);
    sheet_count(sheet, "writes", tally->events[WRITER_ENTER]);
    sheet_count(sheet, "max-reading", own->most_reading);
    sheet_waits(sheet, tally, "reader-", 0, readers);
    sheet_waits(sheet, tally, "writer-", readers, writers);
    sheet_chart(sheet, "most-overtaken", "most entries by others during one wait");
    for (int worker = 0; worker < readers + writers; worker++)
        sheet_bar(sheet, worker_name(tally->workload, worker),
                  tally_record(tally, worker).most_overtaken);
}

const struct problem readers_writers_problem = {
    .name = "readers-writers",
    .summary = "many may read at once, but a writer must be alone",
    .default_solution = "turnstile",
    .options = options,
    .option_count = COUNT_OF(options),
    .properties = properties,
    .property_count = COUNT_OF(properties),
    .rungs = rungs,
    .rung_count = COUNT_OF(rungs),
    .rung_width = 2,
    .plan = plan,
    .tally_size = tally_size,
    .observe = observe,
    .draw_line = rw_draw_line,
    .draw_scene = rw_draw_scene,
    .fill_scene = rw_fill_scene,
    .report = report,
};
