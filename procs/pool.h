/* Many jobs, a few at a time, each in a child process of its own. A child has no terminal and no
 * input, its output goes nowhere, and its time and memory are limited. This guards against
 * accidents; it is no sandbox. */
#ifndef PROCS_POOL_H
#define PROCS_POOL_H

#include "base/output-file.h"

enum {
    POOL_MAX_CHILDREN = 256
};

enum job_stop {
    JOB_NOT_STOPPED,
    JOB_TIMED_OUT,
    JOB_INTERRUPTED, /* by interrupt_signal, perhaps before it was started */
};

struct job_result {
    bool started;
    enum job_stop stop; /* SIGTERM comes first, so a job that was stopped may still have replied */
    struct error error; /* why its process could not be made, or not be confined */
    int write_error;    /* the errno for which its reply could not be written, or 0 */
    int wait_status;
    FILE *reply; /* to be read from its start; NULL if there is none */
};

struct pool_settings {
    int children;   /* at once */
    double seconds; /* for each job; waiting for a core does not count */
    size_t memory;  /* for each job, and again for each program that it starts */

    /* In the child, after interrupt_catch. It ends with pool_reply. */
    void (*run)(void *context, size_t job);

    /* In the caller, once for each job, in the order in which they end. */
    void (*done)(void *context, size_t job, const struct job_result *result);
    void *context;
};

/* Call interrupt_catch first. The caller must have no other children, since this reaps any. */
bool pool_run(const struct pool_settings *settings, size_t job_count, struct error *error);

/* In a job: write the reply, and end the process. */
_Noreturn void pool_reply(output_writer *writer, const void *data);

/* A job may go on in another program, even in a process far below its own. Before the exec, this
 * makes standard output and standard error the reply, so that a failure to start is not lost. */
bool pool_hand_over(struct error *error);

/* In that program: become the job. From now on it gets the job's SIGTERM, and can reply. */
bool pool_take_over(struct error *error);

#endif
