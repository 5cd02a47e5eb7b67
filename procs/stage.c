#include "procs/stage.h"

#include "shm/driver.h"
#include "shm/primitives.h"
#include "shm/spin.h"

#include <setjmp.h>
#include <stdalign.h>
#include <string.h>

int lab_sizes[MAX_SIZES];
void *lab_private;
struct stage_hooks stage_hooks;

static atomic_int *clients_left; /* NULL where it is never closing time */

bool lab_closing(void)
{
    return clients_left && atomic_load(clients_left) == 0;
}

void stage_enter(const struct stage *stage, void *own)
{
    memcpy(lab_sizes, stage->workload->sizes, sizeof lab_sizes);
    lab_private = own;
}

bool stage_open(struct stage *stage, const struct workload *workload, struct error *error)
{
    *stage = (struct stage){.workload = workload};
    return objects_open(&stage->objects, workload->objects_size, workload->solution->shared_size,
                        error);
}

void stage_init(struct stage *stage, struct error *error)
{
    const struct workload *workload = stage->workload;

    if (stage_hooks.before_init)
        stage_hooks.before_init(stage);
    objects_begin_init(&stage->objects, error);
    if (workload->init_objects)
        workload->init_objects(stage->objects.of_problem);
    if (workload->solution->init)
        workload->solution->init(stage->objects.of_solution);
}

/* While init runs there are no workers, so its driver has only to refuse. */
static jmp_buf refused;
static struct error *refusal;

static void abandon_init(const struct error *error)
{
    error_invalid(refusal, "%s", error->message);
    longjmp(refused, 1);
}

bool stage_refuse_in_init(site_id site, const char *operation, struct error *error)
{
    if (!operation)
        return error_invalid(error,
                             "%s: init reports an event, but nobody is running yet: move the "
                             "call into a worker's function",
                             site_brief(site));
    return error_invalid(error,
                         "%s: init calls lab_%s, but nobody is running yet: give the starting "
                         "value to the object's own init call",
                         site_brief(site), operation);
}

static int refuse_operation(const struct op *op)
{
    stage_refuse_in_init(op->site, op_info(op->kind)->name, refusal);
    longjmp(refused, 1);
}

static void refuse_event(const struct event *event)
{
    stage_refuse_in_init(event->site, NULL, refusal);
    longjmp(refused, 1);
}

static bool init_guarded(struct stage *stage, struct error *error)
{
    static alignas(max_align_t) char nobodys[MAX_OWN_SIZE];
    const struct driver driver = {&stage->objects, refuse_operation, refuse_event, abandon_init,
                                  .scheduled = true};

    refusal = error;
    stage_enter(stage, nobodys);
    driver_install(&driver);
    if (setjmp(refused) == 0)
        stage_init(stage, error);
    objects_end_init();
    driver_install(NULL);
    return error->kind == ERROR_NONE;
}

static int count_clients(const struct workload *workload)
{
    int count = 0;

    for (size_t i = 0; i < workload->role_count; i++)
        count += workload->roles[i].server ? 0 : workload->roles[i].count;
    return count;
}

bool stage_build(struct stage *stage, const struct workload *workload, struct error *error)
{
    if (!stage_open(stage, workload, error) || !init_guarded(stage, error) ||
        !primitives_create(&stage->objects, error) ||
        !region_create(&stage->plain, workload->plain_size, error) ||
        !region_create(&stage->clients_left, sizeof(atomic_int), error))
        return false;
    atomic_init((atomic_int *)stage->clients_left.base, count_clients(workload));
    return true;
}

void stage_close(struct stage *stage)
{
    objects_close(&stage->objects);
    region_destroy(&stage->plain);
    region_destroy(&stage->clients_left);
}

void stage_round(const struct stage *stage, int worker, int round, bool fresh)
{
    const struct lab_solution *solution = stage->workload->solution;
    struct worker self = {.shared = stage->objects.of_solution,
                          .objects = stage->objects.of_problem,
                          .plain = stage->plain.base,
                          .solution = solution,
                          .round = round};
    const struct role *role = workload_role(stage->workload, worker, &self.index);

    if (fresh && solution->start)
        solution->start(self.index);
    spin_reset();
    role->round(&self);
}

void stage_play(const struct stage *stage, int worker)
{
    static alignas(max_align_t) char own[MAX_OWN_SIZE];
    const struct workload *workload = stage->workload;
    const int rounds = workload_rounds(workload, worker);
    const bool server = workload_role(workload, worker, NULL)->server;

    /* Closing is not explored, so it is no part of a schedule either. */
    if (!driver_is_scheduled())
        clients_left = stage->clients_left.base;
    stage_enter(stage, own);
    if (stage_hooks.before_play)
        stage_hooks.before_play(stage);

    if (rounds == FOR_EVER)
        for (bool fresh = true; !lab_closing(); fresh = false)
            stage_round(stage, worker, 0, fresh);
    for (int round = 0; round < rounds; round++)
        stage_round(stage, worker, round, round == 0);

    if (!server && clients_left && atomic_fetch_sub(clients_left, 1) == 1 &&
        workload->solution->close)
        workload->solution->close(stage->objects.of_solution);
}
