/* Forked processes for a test. Each dies with the test, whose deadline so covers every wait here.
 */
#ifndef TESTS_CHILDREN_H
#define TESTS_CHILDREN_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

typedef void child_job(int me);

pid_t spawn(child_job *job, int me);

/* Its exit status, or minus the signal that killed it. */
int join(pid_t pid);

/* Run `count` children at once, numbered from 0. All must succeed. */
void run_together(child_job *job, int count);

/* An assertion for children: Check's own are not safe in several processes at once. */
#define child_assert(claim) child_check(claim, #claim, __FILE__, __LINE__)
void child_check(bool holds, const char *claim, const char *file, int line);

/* Wait until /proc shows this state: 'S' asleep, 'T' stopped, 'Z' dead. */
void await_state(pid_t pid, char state);

/* A number in /proc/PID/status, such as "PPid". */
long status_field(pid_t pid, const char *name);

/* Zeroed memory that children forked afterwards share. */
void *share(size_t size);

#endif
