/* The lab's side of the seam: a driver gets each operation, already checked and in terms of the
 * object table. There are three: shm/watch.c, procs/stepped-worker.c and
 * problems/system/coroutine.c. */
#ifndef SHM_DRIVER_H
#define SHM_DRIVER_H

#include "shm/op.h"

struct driver {
    const struct objects *objects;
    int (*operate)(const struct op *op);
    void (*emit)(const struct event *event);
    void (*fail)(const struct error *error); /* does not return */
    bool scheduled;                          /* workers move one step at a time */
};

/* For this process. NULL makes operations bare, and events vanish. */
void driver_install(const struct driver *driver);

bool driver_is_scheduled(void);

/* For a problem's own operations, which a solution calls without a pointer to the problem's
 * objects. There must be a driver. */
const struct objects *driver_objects(void);

/* How many operations this process has handed to a driver. A signal handler may ask. */
unsigned driver_operations(void);

/* A solution has broken the lab's rules. With a driver installed, this does not return. */
void driver_refuse(site_id site, const char *format, ...) PRINTF_LIKE(2);

/* A system call has failed, and set errno. With a driver installed, this does not return. */
void driver_fail_call(const char *call);

/* The same, for an error that is ready. */
void driver_fail(const struct error *error);

/* For problems. An event belongs to the step of the operation before it. `site` is the solution's
 * line, where the solution caused it, or NULL. */
void emit(int type);
void emit_with(int type, int first, int second, const char *site);

/* For problems: the step between rounds, which a worker is never forced to take, and the step
 * inside a section. In a free run each takes a random time in this range, times --pace. */
void step_idle(int least_ms, int most_ms);
void step_work(int least_ms, int most_ms, const char *site);

/* For a schedule only: an idle step that also chooses what the worker comes back for. */
bool step_idle_and_choose(void);

#endif
