#include "model/instance.h"

#include "shm/driver.h"
#include "shm/primitives.h"
#include "shm/spin.h"

#include <setjmp.h>
#include <stdalign.h>
#include <string.h>

int lab_sizes[MAX_SIZES];
void *lab_private;
static int private_word;
int *problem_private = &private_word;
struct instance_hooks instance_hooks;

static atomic_int *clients_left; /* NULL where it is never closing time */

bool lab_closing(void)
{
    return clients_left && atomic_load(clients_left) == 0;
}

void instance_enter(const struct instance *instance, void *own)
{
    memcpy(lab_sizes, instance->workload->sizes, sizeof lab_sizes);
    lab_private = own;
}

bool instance_open(struct instance *instance, const struct workload *workload, struct error *error)
{
    *instance = (struct instance){.workload = workload};
    return objects_open(&instance->objects, workload->objects_size, workload->solution->shared_size,
                        error);
}

void instance_init(struct instance *instance, struct error *error)
{
    const struct workload *workload = instance->workload;

    if (instance_hooks.before_init)
        instance_hooks.before_init(instance);
    objects_begin_init(&instance->objects, error);
    if (workload->init_objects)
        workload->init_objects(instance->objects.of_problem);
    if (workload->solution->init)
        workload->solution->init(instance->objects.of_solution);
    instance->objects.listed = instance->objects.count;
    if (workload->init_unlisted)
        workload->init_unlisted(instance->objects.of_problem);
}

/* While init runs there are no workers, so its driver has only to refuse. */
static jmp_buf refused;
static struct error *refusal;

static void abandon_init(const struct error *error)
{
    error_invalid(refusal, "%s", error->message);
    longjmp(refused, 1);
}

bool instance_refuse_in_init(site_id site, const char *operation, struct error *error)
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
    instance_refuse_in_init(op->site, op_info(op->kind)->name, refusal);
    longjmp(refused, 1);
}

static void refuse_event(const struct event *event)
{
    instance_refuse_in_init(event->site, NULL, refusal);
    longjmp(refused, 1);
}

static bool init_guarded(struct instance *instance, struct error *error)
{
    static alignas(max_align_t) char nobodys[MAX_OWN_SIZE];
    const struct driver driver = {&instance->objects, refuse_operation, refuse_event, abandon_init,
                                  .scheduled = true};

    refusal = error;
    instance_enter(instance, nobodys);
    driver_install(&driver);
    if (setjmp(refused) == 0)
        instance_init(instance, error);
    objects_end_init();
    driver_install(NULL);
    return error->kind == ERROR_NONE;
}

bool instance_build(struct instance *instance, const struct workload *workload, struct error *error)
{
    if (!instance_open(instance, workload, error) || !init_guarded(instance, error) ||
        !primitives_create(&instance->objects, error) ||
        !region_create(&instance->plain, workload->plain_size, error) ||
        !region_create(&instance->clients_left, sizeof(atomic_int), error))
        return false;
    atomic_init((atomic_int *)instance->clients_left.base, workload_clients(workload));
    return true;
}

void instance_close(struct instance *instance)
{
    primitives_release(&instance->objects);
    objects_close(&instance->objects);
    region_destroy(&instance->plain);
    region_destroy(&instance->clients_left);
}

void instance_round(const struct instance *instance, int worker, int round, bool fresh)
{
    const struct lab_solution *solution = instance->workload->solution;
    struct worker self = {.shared = instance->objects.of_solution,
                          .objects = instance->objects.of_problem,
                          .plain = instance->plain.base,
                          .solution = solution,
                          .round = round};
    const struct role *role = workload_role(instance->workload, worker, &self.index);

    if (fresh && solution->start)
        solution->start(self.index);
    spin_reset();
    role->round(&self);
}

void instance_run(const struct instance *instance, int worker)
{
    static alignas(max_align_t) char own[MAX_OWN_SIZE];
    const struct workload *workload = instance->workload;
    const int rounds = workload_rounds(workload, worker);
    const bool server = workload_role(workload, worker, NULL)->server;

    /* Closing is not explored, so it is no part of a schedule either. */
    if (!driver_is_scheduled())
        clients_left = instance->clients_left.base;
    instance_enter(instance, own);
    if (instance_hooks.before_run)
        instance_hooks.before_run(instance);

    if (rounds == FOR_EVER)
        for (bool fresh = true; !lab_closing(); fresh = false)
            instance_round(instance, worker, 0, fresh);
    for (int round = 0; round < rounds; round++)
        instance_round(instance, worker, round, round == 0);

    if (!server && clients_left && atomic_fetch_sub(clients_left, 1) == 1 &&
        workload->solution->close)
        workload->solution->close(instance->objects.of_solution);
}
