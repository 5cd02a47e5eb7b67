/* The producer-consumer problem: its options, its slots, its two roles, and its report. */
#include "problems/producer-consumer/buffer.h"

#include "shm/driver.h"

enum {
    MAX_TOTAL = 1000000000
};

/* Producers are quicker than consumers for a burst of items and slower for the next, so that the
 * buffer fills and drains. */
enum {
    BURST = 6,
    QUICK_MS = 50,
    SLOW_MS = 400,
    CONSUME_MS = 200,
};

static const struct size_option options[] = {
    [BUFFER_PRODUCERS] = {"producers", "processes that put items", 0, LAB_MAX_PRODUCERS,
                          .for_run = 2, .for_check = 2},
    [BUFFER_CONSUMERS] = {"consumers", "processes that take them", 0, LAB_MAX_CONSUMERS,
                          .for_run = 2, .for_check = 2},
    [BUFFER_SLOTS] = {"slots", "slots in the buffer", 1, LAB_MAX_SLOTS, .for_run = 5,
                      .for_check = 2,
                      .too_few = "an item can reach a consumer only through a slot"},
    [BUFFER_ITEMS] = {"items", "items from each producer", 0, MAX_TOTAL, .for_run = 2 * BURST,
                      .for_check = 2},
};

static const int rungs[][MAX_SIZES] = {
    {1, 1, 1, 3}, {1, 1, 3, 4}, {2, 1, 1, 2}, {1, 2, 1, 3}, {2, 2, 2, 2}};

/* Those that may come early change only what the judge knows of their own call. */
static const struct event_type events[] = {
    [BUFFER_PRODUCE] = {"produce", "makes item {0}", .keys = {"item"}, .effect = EFFECT_ASKS,
                        .role = "producer", .may_come = MAY_COME_EARLY},
    [BUFFER_WRITE] = {"write", "puts {1} in slot {0}", .keys = {"slot", "item"},
                      .effect = EFFECT_ENTERS, .role = "producer"},
    [BUFFER_PUT_RETURNS] = {"put-returns", "returns from put", .role = "producer", .unlisted = true,
                            .may_come = MAY_COME_EARLY},
    [BUFFER_REQUEST] = {"request", "wants an item", .effect = EFFECT_ASKS, .role = "consumer",
                        .may_come = MAY_COME_EARLY},
    [BUFFER_READ] = {"read", "takes {1} from slot {0}", "takes junk from slot {0}",
                     .keys = {"slot", "item"}, .effect = EFFECT_ENTERS, .role = "consumer"},
    [BUFFER_TAKE_RETURNS] = {"take-returns", "returns from take", .role = "consumer",
                             .unlisted = true, .may_come = MAY_COME_EARLY},
};

static const struct property properties[] = {
    [BUFFER_NO_OVERWRITE] = {"no-overwrite", "an unread slot is never written", PROPERTY_SAFETY,
                             .required = true},
    [BUFFER_NO_EMPTY_READ] = {"no-empty-read", "only an unread slot is read", PROPERTY_SAFETY,
                              .required = true},
    [BUFFER_EXACTLY_ONCE] = {"exactly-once", "every item is delivered once, and junk never",
                             PROPERTY_SAFETY, .required = true},
    [BUFFER_NO_DEADLOCK] = NO_DEADLOCK_PROPERTY,
    [BUFFER_PROGRESS] = PROGRESS_PROPERTY("every put and every take finishes"),
    [BUFFER_UNLOCK_BY_OWNER] = UNLOCK_BY_OWNER_PROPERTY,
    [BUFFER_SLOTS_CAN_FILL] = {"slots-can-fill",
                               "some schedule fills all the slots, or all but one",
                               PROPERTY_POSSIBLE, .required = true},
};

static void init_slots(void *objects)
{
    lab_word *const slots = objects;

    for (int slot = 0; slot < lab_slots(); slot++) {
        lab_word_init(&slots[slot], JUNK, "buffer[%d]", slot);
        lab_word_label(&slots[slot], JUNK, "junk");
    }
}

/* One word more than there are slots stands for all the memory around them. An index that a race
 * has pushed out of range then gets a story like any other fault. */
static void init_beyond_slots(void *objects)
{
    lab_word *const beyond = (lab_word *)objects + lab_slots();

    lab_word_init(beyond, JUNK, "buffer[out of range]");
    lab_word_label(beyond, JUNK, "junk");
}

static lab_word *word_of(int slot)
{
    lab_word *const slots = driver_objects()->of_problem;

    return &slots[slot >= 0 && slot < lab_slots() ? slot : lab_slots()];
}

/* Each event comes before the solution's next operation, and so before anyone is told that the slot
 * has changed hands: a free run logs a correct solution's accesses in their true order. */
void lab_write_slot_at(int slot, int item, const char *site)
{
    (void)lab_on_word(LAB_OP_STORE, word_of(slot), NULL, item, 0, site);
    emit_with(BUFFER_WRITE, slot, item, site);
}

int lab_read_slot_at(int slot, const char *site)
{
    const int item = lab_on_word(LAB_OP_LOAD, word_of(slot), NULL, 0, 0, site);

    emit_with(BUFFER_READ, slot, item, site);
    return item;
}

/* Making or using an item touches nothing shared, so it is no step of a schedule. */
static void take_about(int ms)
{
    if (!driver_is_scheduled())
        step_work(ms - ms / 3, ms + ms / 3, NULL);
}

static void producer_round(const struct worker *worker)
{
    const struct lab_producer_consumer_solution *solution = worker->solution;
    const int item = worker->index * lab_sizes[BUFFER_ITEMS] + worker->round + 1;

    take_about(worker->round / BURST % 2 == 0 ? QUICK_MS : SLOW_MS);
    emit_with(BUFFER_PRODUCE, item, NO_VALUE, NULL);
    solution->put(worker->shared, item);
    emit(BUFFER_PUT_RETURNS);
}

static void consumer_round(const struct worker *worker)
{
    const struct lab_producer_consumer_solution *solution = worker->solution;

    take_about(CONSUME_MS);
    emit(BUFFER_REQUEST);
    emit_with(BUFFER_TAKE_RETURNS, solution->take(worker->shared), NO_VALUE, NULL);
}

static bool sizes_make_sense(const int sizes[], struct error *error)
{
    const long long total = (long long)sizes[BUFFER_PRODUCERS] * sizes[BUFFER_ITEMS];

    if (total > MAX_TOTAL)
        return error_invalid(error,
                             "--producers=%d with --items=%d makes too many items: keep their "
                             "product to %d",
                             sizes[BUFFER_PRODUCERS], sizes[BUFFER_ITEMS], MAX_TOTAL);
    if (total > 0 && sizes[BUFFER_CONSUMERS] == 0)
        return error_invalid(error,
                             "--consumers=0 leaves nobody to take the items: give 1 or more");
    return true;
}

static bool plan(struct workload *workload, bool scheduled, struct error *error)
{
    const struct lab_producer_consumer_solution *solution = (const void *)workload->solution;
    const int *const sizes = workload->sizes;
    const int consumers = sizes[BUFFER_CONSUMERS];

    (void)scheduled;
    if (!sizes_make_sense(sizes, error))
        return false;
    workload->roles[workload->role_count++] = (struct role){.name = "producer",
                                                            .work = "is making an item",
                                                            .count = sizes[BUFFER_PRODUCERS],
                                                            .rounds = sizes[BUFFER_ITEMS],
                                                            .round = producer_round};
    workload->roles[workload->role_count++] =
        (struct role){.name = "consumer",
                      .work = "is busy between items",
                      .count = consumers,
                      .rounds = consumers ? buffer_total(workload) / consumers : 0,
                      .extra_rounds = consumers ? buffer_total(workload) % consumers : 0,
                      .judged_alike = true,
                      .round = consumer_round};
    workload->events = events;
    workload->event_count = COUNT_OF(events);
    workload->judge = (struct judge){.size = buffer_judge_size(workload),
                                     .see = buffer_judge,
                                     .at_end = buffer_at_end,
                                     .rename = buffer_rename,
                                     .sort_key = buffer_sort_key};
    if (buffer_total(workload) < buffer_full(workload))
        workload->inapplicable = PROPERTY_BIT(BUFFER_SLOTS_CAN_FILL);
    workload->objects_size = ((size_t)sizes[BUFFER_SLOTS] + 1) * sizeof(lab_word);
    workload->init_objects = init_slots;
    workload->init_unlisted = init_beyond_slots;
    return needs_function(solution, put, error) && needs_function(solution, take, error);
}

static size_t tally_size(const struct workload *workload)
{
    return sizeof(struct buffer_tally) +
           (size_t)workload->sizes[BUFFER_SLOTS] * sizeof(struct slot_view);
}

static void observe(struct tally *tally, const struct event *event)
{
    struct buffer_tally *own = tally->own;
    const bool writes = event->type == BUFFER_WRITE;
    const int slot = event->values[0];

    if (!writes && event->type != BUFFER_READ)
        return;

    const bool in_range = buffer_has_slot(tally->workload, slot);
    const bool misused = !in_range || writes == (own->slots[slot].item != 0);

    *(writes ? &own->overwrites : &own->empty_reads) += misused;
    if (!in_range)
        return;
    own->slots[slot] = (struct slot_view){writes ? event->values[1] : 0, misused};
    *(writes ? &own->last_written : &own->last_read) = slot + 1;
    if (!misused)
        own->filled += writes ? 1 : -1;
    if (own->filled > own->most_filled)
        own->most_filled = own->filled;
}

static void report(const struct tally *tally, struct sheet *sheet)
{
    const struct buffer_tally *own = tally->own;
    const int producers = tally->workload->sizes[BUFFER_PRODUCERS];
    const int consumers = tally->workload->sizes[BUFFER_CONSUMERS];

    sheet_count(sheet, "produced", tally->events[BUFFER_WRITE]);
    sheet_count(sheet, "delivered", (uint64_t)buffer_delivered(tally->observer->judge));
    sheet_count(sheet, "overwrites", own->overwrites);
    sheet_count(sheet, "empty-reads", own->empty_reads);
    sheet_count(sheet, "max-filled", (uint64_t)own->most_filled);
    sheet_waits(sheet, tally, "producer-", 0, producers);
    sheet_waits(sheet, tally, "consumer-", producers, consumers);
    sheet_shares(sheet, tally, "items put and taken", 0, producers + consumers);
}

const struct problem producer_consumer_problem = {
    .name = "producer-consumer",
    .summary = "the bounded buffer: items pass through a few shared slots",
    .default_solution = "semaphores",
    .options = options,
    .option_count = COUNT_OF(options),
    .properties = properties,
    .property_count = COUNT_OF(properties),
    .rungs = rungs,
    .rung_count = COUNT_OF(rungs),
    .rung_width = 4,
    .plan = plan,
    .tally_size = tally_size,
    .observe = observe,
    .draw_line = buffer_draw_line,
    .draw_scene = buffer_draw_scene,
    .fill_scene = buffer_fill_scene,
    .report = report,
};
