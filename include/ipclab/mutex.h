/* Mutual exclusion. Each worker, numbered from 0, repeats: enter; critical section; leave. */
#ifndef IPCLAB_MUTEX_H
#define IPCLAB_MUTEX_H

#include <ipclab/lab.h>

#define LAB_MAX_PROCS 64

struct lab_mutex_solution {
    LAB_COMMON_FIELDS;
    void (*enter)(void *shared, int me);
    void (*leave)(void *shared, int me);
    bool has_priorities; /* it heeds --priority, so a run reports each class's waiting time */
};

#define LAB_MUTEX_SOLUTION LAB_SOLUTION("mutex", lab_mutex_solution)

/* --procs: how many workers there are. */
LAB_INLINE int lab_procs(void)
{
    return lab_sizes[0];
}

/* --priority: workers with a number below this have priority. */
LAB_INLINE int lab_priority_procs(void)
{
    return lab_sizes[2] < 0 ? lab_procs() - 1 : lab_sizes[2];
}

/* Optional, in `enter`: my place in the queue is now fixed. The lab then judges `fifo`. */
#define lab_doorway_done() lab_doorway_done_at(LAB_HERE)
void lab_doorway_done_at(const char *site);

/* Optional, in `enter`: others can now see that I queue. The lab then judges `priority-respected`.
 */
#define lab_ticket_taken() lab_ticket_taken_at(LAB_HERE)
void lab_ticket_taken_at(const char *site);

/* In `enter`, after EOWNERDEAD: mend the protected data, which the dead holder left half-updated.
 */
void lab_repair(void);

#endif
