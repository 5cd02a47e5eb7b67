/* The sleeping-barber problem: its options, its two roles, and its report. */
#include "problems/barber/barber.h"

#include "model/instance.h"
#include "shm/driver.h"

#include <string.h>

/* Customers come faster than three barbers can cut, so the chairs fill and some are turned away. */
enum {
    ARRIVAL_GAP_MS = 100,
    SHORTEST_CUT_MS = 550,
    LONGEST_CUT_MS = 900,
};

static const struct size_option options[] = {
    [SHOP_BARBERS] = {"barbers", "barbers", 1, LAB_MAX_BARBERS, .for_run = 3, .for_check = 2},
    [SHOP_CHAIRS] = {"chairs", "chairs in the waiting room", 0, LAB_MAX_CHAIRS, .for_run = 5,
                     .for_check = 1},
    [SHOP_CUSTOMERS] = {"customers", "customers, who each come once", 0, LAB_MAX_CUSTOMERS,
                        .for_run = 20, .for_check = UNSET},
};

static const int rungs[][MAX_SIZES] = {{1, 1, 3}, {1, 2, 4}, {2, 1, 4}};

static const struct event_type events[] = {
    /* One who arrives later has more ahead of him, and leaves the shop emptier meanwhile. */
    [SHOP_ARRIVE] = {"arrive", "arrives", .effect = EFFECT_ASKS, .role = "customer",
                     .may_come = MAY_COME_LATE},
    [SHOP_SIT] = {"sit", "sits down to wait", .role = "customer"},
    [SHOP_TURN_AWAY] = {"turn-away", "is turned away", .effect = EFFECT_LEAVES, .role = "customer"},
    [SHOP_CALLED] = {"called", "is called", .effect = EFFECT_ENTERS, .role = "customer"},
    [SHOP_TAKE_SEAT] = {"take-seat", "takes barber {0}'s seat", "takes a barber's seat",
                        .keys = {"barber"}, .role = "customer"},
    [SHOP_LEAVE] = {"leave", "leaves", .effect = EFFECT_LEAVES, .role = "customer"},
    [SHOP_CUT_START] = {"cut-start",
                        "starts on customer {0}",
                        "starts a cut",
                        {"customer"},
                        .effect = EFFECT_ENTERS,
                        .role = "barber",
                        .names_worker = true},
    [SHOP_CUT_END] = {"cut-end",
                      "finishes customer {0}",
                      "finishes a cut",
                      {"customer"},
                      .effect = EFFECT_LEAVES,
                      .role = "barber"},
    [SHOP_CALL_NEXT] = {"call-next", "calls the next", .role = "barber", .counts_askers = true},
    /* These two only make the shop emptier, and so a turning away harder to excuse. */
    [SHOP_VISIT_RETURNS] = {"visit-returns", "is out of the shop", .role = "customer",
                            .unlisted = true, .may_come = MAY_COME_EARLY},
    [SHOP_SERVICE_RETURNS] = {"service-returns", "is done with his customer", .role = "barber",
                              .unlisted = true, .may_come = MAY_COME_EARLY},
};

static const struct property properties[] = {
    [SHOP_WITHIN_CHAIRS] = {"waiting-within-chairs", "never more waiting than chairs",
                            PROPERTY_SAFETY, .required = true},
    [SHOP_NO_WAIT_OUTSIDE] = {"no-wait-outside", "nobody waits without a chair or a seat",
                              PROPERTY_AT_REST, .required = true},
    [SHOP_SERVED_ONCE] = {"served-once", "each customer has one cut, or is turned away",
                          PROPERTY_SAFETY, .required = true},
    [SHOP_NO_EARLY_LEAVE] = {"no-early-leave", "nobody leaves before his cut has ended",
                             PROPERTY_SAFETY, .required = true},
    [SHOP_ONE_PER_CHAIR] = {"one-per-barber-chair", "one customer at a time in a barber's seat",
                            PROPERTY_SAFETY, .required = true},
    [SHOP_NO_DEADLOCK] = NO_DEADLOCK_PROPERTY,
    [SHOP_NO_OVERTAKING] = {"no-overtaking",
                            "nobody is called before one who had a chair when he came",
                            PROPERTY_SAFETY, .required = false},
    [SHOP_PROGRESS] = PROGRESS_PROPERTY("every visit comes to an end"),
    [SHOP_UNLOCK_BY_OWNER] = UNLOCK_BY_OWNER_PROPERTY,
    [SHOP_TURNED_AWAY_WHEN_FULL] = {"turned-away-only-when-full",
                                    "nobody is turned away from a shop with room", PROPERTY_SAFETY,
                                    .required = true},
    [SHOP_CHAIRS_CAN_FILL] = {"chairs-can-fill", "some schedule has every chair taken",
                              PROPERTY_POSSIBLE, .required = true},
    [SHOP_BARBERS_CAN_OVERLAP] = {"barbers-can-overlap", "some schedule has every barber cutting",
                                  PROPERTY_POSSIBLE, .required = true},
};

static int known(int number)
{
    return number == LAB_ANYONE ? NO_VALUE : number;
}

void lab_turn_away_at(const char *site)
{
    emit_with(SHOP_TURN_AWAY, NO_VALUE, NO_VALUE, site);
}

void lab_sit_at(const char *site)
{
    emit_with(SHOP_SIT, NO_VALUE, NO_VALUE, site);
}

void lab_called_at(const char *site)
{
    emit_with(SHOP_CALLED, NO_VALUE, NO_VALUE, site);
}

void lab_take_seat_at(int barber, const char *site)
{
    emit_with(SHOP_TAKE_SEAT, known(barber), NO_VALUE, site);
}

void lab_leave_at(const char *site)
{
    emit_with(SHOP_LEAVE, NO_VALUE, NO_VALUE, site);
}

void lab_call_next_at(const char *site)
{
    emit_with(SHOP_CALL_NEXT, NO_VALUE, NO_VALUE, site);
}

void lab_cut_at(int customer, const char *site)
{
    emit_with(SHOP_CUT_START, known(customer), NO_VALUE, site);
    step_work(SHORTEST_CUT_MS, LONGEST_CUT_MS, site);
    emit_with(SHOP_CUT_END, NO_VALUE, NO_VALUE, site);
    *problem_private = true; /* he has cut in this call */
}

static void barber_round(const struct worker *worker)
{
    const struct lab_barber_solution *solution = worker->solution;

    solution->barber(worker->shared, worker->index);
    if (*problem_private) /* a barber who only polls would flood the log */
        emit(SHOP_SERVICE_RETURNS);
    *problem_private = false;
}

static void customer_round(const struct worker *worker)
{
    const struct lab_barber_solution *solution = worker->solution;

    step_idle(worker->index * ARRIVAL_GAP_MS, (worker->index + 1) * ARRIVAL_GAP_MS);
    emit(SHOP_ARRIVE);
    solution->customer(worker->shared, worker->index);
    emit(SHOP_VISIT_RETURNS);
}

static bool plan(struct workload *workload, bool scheduled, struct error *error)
{
    const struct lab_barber_solution *solution = (const void *)workload->solution;
    int *const sizes = workload->sizes;

    (void)scheduled;
    /* Some faults show only when there is no room for one more. */
    if (sizes[SHOP_CUSTOMERS] == UNSET)
        sizes[SHOP_CUSTOMERS] = sizes[SHOP_BARBERS] + sizes[SHOP_CHAIRS] + 1;

    workload->roles[workload->role_count++] = (struct role){.name = "barber",
                                                            .work = "is cutting hair",
                                                            .count = sizes[SHOP_BARBERS],
                                                            .server = true,
                                                            .round = barber_round};
    workload->roles[workload->role_count++] = (struct role){.name = "customer",
                                                            .count = sizes[SHOP_CUSTOMERS],
                                                            .rounds = 1,
                                                            .judged_alike = true,
                                                            .round = customer_round};
    workload->events = events;
    workload->event_count = COUNT_OF(events);
    workload->judge = (struct judge){.size = shop_size(workload),
                                     .see = shop_judge,
                                     .at_rest = shop_at_rest,
                                     .at_end = shop_at_end,
                                     .rename = shop_rename,
                                     .sort_key = shop_sort_key,
                                     .overtaking = PROPERTY_BIT(SHOP_NO_OVERTAKING),
                                     .forget = shop_forget};
    if (sizes[SHOP_CHAIRS] == 0 || sizes[SHOP_CUSTOMERS] < sizes[SHOP_BARBERS] + sizes[SHOP_CHAIRS])
        workload->inapplicable |= PROPERTY_BIT(SHOP_CHAIRS_CAN_FILL);
    if (sizes[SHOP_CHAIRS] == 0 || sizes[SHOP_CUSTOMERS] < sizes[SHOP_BARBERS])
        workload->inapplicable |= PROPERTY_BIT(SHOP_BARBERS_CAN_OVERLAP);
    return needs_function(solution, barber, error) && needs_function(solution, customer, error);
}

static size_t tally_size(const struct workload *workload)
{
    (void)workload;
    return sizeof(int); /* the most that have been waiting at once */
}

static void observe(struct tally *tally, const struct event *event)
{
    const struct shop_totals *totals = shop_of(tally->workload, tally->observer->judge).totals;
    int *const most = tally->own;

    if (event->type == SHOP_SIT && totals->waiting - totals->summoned > *most)
        *most = totals->waiting - totals->summoned;
}

static bool was_served(const struct shop_customer *customer)
{
    return customer->hair == HAIR_CUT;
}

static bool was_turned_away(const struct shop_customer *customer)
{
    return customer->whereabouts == TURNED_AWAY;
}

/* Counts such customers, and notes who they were, as in "0-8, 11". */
static void report_group(const struct shop *shop, struct sheet *sheet, const char *name,
                         const char *title, bool (*belongs)(const struct shop_customer *))
{
    char list[200] = "";
    uint64_t count = 0;
    bool cut_short = false;

    for (int first = 0, end; first < shop->customer_count; first = end + 1) {
        for (end = first; end < shop->customer_count && belongs(&shop->customers[end]);)
            end++;
        if (end == first)
            continue;
        count += (uint64_t)(end - first);
        cut_short = strlen(list) > sizeof list - 16;
        if (!cut_short)
            append(list, sizeof list, end - first > 1 ? "%s%d-%d" : "%s%d", list[0] ? ", " : "",
                   first, end - 1);
    }
    sheet_count(sheet, name, count);
    sheet_note(sheet, "%s: %s%s%s", title,
               count > 1 ? "customers "
               : count   ? "customer "
                         : "nobody",
               list, cut_short ? ", …" : "");
}

static void report(const struct tally *tally, struct sheet *sheet)
{
    const struct shop shop = shop_of(tally->workload, tally->observer->judge);

    report_group(&shop, sheet, "served", "who was served", was_served);
    report_group(&shop, sheet, "turned-away", "who was turned away", was_turned_away);
    sheet_count(sheet, "max-waiting", (uint64_t) * (const int *)tally->own);
    sheet_waits(sheet, tally, "", shop.barber_count, shop.customer_count);
    sheet_shares(sheet, tally, "cuts begun by each barber", 0, shop.barber_count);
}

const struct problem barber_problem = {
    .name = "barber",
    .summary = "the sleeping barber: customers wait on a few chairs, or are turned away",
    .default_solution = "display",
    .options = options,
    .option_count = COUNT_OF(options),
    .properties = properties,
    .property_count = COUNT_OF(properties),
    .rungs = rungs,
    .rung_count = COUNT_OF(rungs),
    .rung_width = 3,
    .plan = plan,
    .tally_size = tally_size,
    .observe = observe,
    .draw_line = shop_draw_line,
    .draw_scene = shop_draw_scene,
    .fill_scene = shop_fill_scene,
    .report = report,
};
