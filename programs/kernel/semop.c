/* System V semaphores. Any waiter, or a newcomer, may win one, whatever --queues says. */
#include "programs/kernel/calls.h"
#include "programs/kernel/ending.h"
#include "programs/kernel/learned.h"
#include "programs/kernel/queue.h"
#include "programs/kernel/system-v.h"

#include <errno.h>
#include <string.h>
#include <sys/sem.h>

enum {
    MOST_OPERATIONS = 500,
    MOST_SEMAPHORES = 32000,
    LARGEST_VALUE = 32767,
    BLOCKED = -1,
};

static struct set_member *members_of(const struct resource *set)
{
    return (void *)bytes_of(set);
}

static long run_semget(struct thread *thread, int choice)
{
    const long count = thread->arguments[1];
    bool made;

    (void)choice;
    if (count < 0 || count > MOST_SEMAPHORES)
        return call_fail(EINVAL);

    struct resource *const set =
        system_v_get(RESOURCE_SEMAPHORE_SET, thread->arguments[0], thread->arguments[2], &made);
    if (!set)
        return -1;
    if (made && count == 0)
        resource_unlink(set);
    if (made ? count == 0 : count > set->count)
        return call_fail(EINVAL);
    if (made && resource_resize(set, (size_t)count * sizeof(struct set_member))) {
        set->count = (uint32_t)count;
        REALLY("semget", system_v_id(set), count);
    }
    return system_v_id(set);
}

/* A thread's operations, or none if there is something wrong with its arguments. */
static size_t operations_of(const struct thread *thread, const struct sembuf **operations)
{
    const size_t count = (size_t)thread->arguments[2];
    int signal;

    *operations = as_pointer(thread->arguments[1]);
    process_enter(thread->process);
    return count <= MOST_OPERATIONS && !access_obstacle(thread, *operations,
                                                        count * sizeof **operations, false, &signal)
               ? count
               : 0;
}

/* 0 if all of the operations can be done now; else BLOCKED, at *blocked, or an error number. */
static int try_operations(const struct thread *thread, const struct resource *set,
                          const struct sembuf **blocked)
{
    const struct sembuf *operations;
    const size_t count = operations_of(thread, &operations);

    for (size_t i = 0; i < count; i++)
        if (operations[i].sem_num >= set->count)
            return EFBIG;
    for (size_t i = 0; i < count; i++) {
        int value = members_of(set)[operations[i].sem_num].value;

        for (size_t k = 0; k <= i; k++)
            value += operations[k].sem_num == operations[i].sem_num ? operations[k].sem_op : 0;
        *blocked = &operations[i];
        if (operations[i].sem_op == 0 ? value != 0 : value < 0)
            return operations[i].sem_flg & IPC_NOWAIT ? EAGAIN : BLOCKED;
        if (value > LARGEST_VALUE)
            return ERANGE;
    }
    return count > 0 ? 0 : EINVAL;
}

static bool semop_is_ready(const struct thread *thread)
{
    const struct resource *const set = system_v_find(RESOURCE_SEMAPHORE_SET, thread->arguments[0]);
    const struct sembuf *blocked;

    return !set || try_operations(thread, set, &blocked) != BLOCKED;
}

static void come_to_semop(struct thread *thread)
{
    const struct resource *const set = system_v_find(RESOURCE_SEMAPHORE_SET, thread->arguments[0]);
    const struct sembuf *operations;

    system_v_note_existence(thread);
    for (size_t i = operations_of(thread, &operations); set && i-- > 0;)
        if (operations[i].sem_op == 0)
            learn_key(resource_key(set), IS_AWAITED_ZERO);
    if (thread->arguments[3])
        timer_set(thread, nanoseconds_of(as_pointer(thread->arguments[3])));
}

static bool semop_merges(const struct thread *thread)
{
    const struct resource *const set = system_v_find(RESOURCE_SEMAPHORE_SET, thread->arguments[0]);
    const struct sembuf *operations;
    bool only_adds = set && !key_is(resource_key(set), IS_AWAITED_ZERO);

    for (size_t i = operations_of(thread, &operations); i-- > 0;)
        only_adds &= operations[i].sem_op > 0;
    return only_adds;
}

static void operate(struct thread *thread, struct resource *set, const struct sembuf *operation)
{
    struct set_member *const member = &members_of(set)[operation->sem_num];
    const use_key key = resource_key(set) + operation->sem_num;

    memory_touch(member, sizeof *member);
    member->value = (int16_t)(member->value + operation->sem_op);
    if (operation->sem_flg & SEM_UNDO) {
        member->undo[thread->process] =
            (int16_t)(member->undo[thread->process] - operation->sem_op);
        process_of(thread)->has_undo = true;
    }
    if (operation->sem_op > 0)
        lock_note_given(thread, key);
    else if (operation->sem_op < 0 && member->value == 0)
        lock_note_taken(thread, key);
    step_remark("leaves %ld", member->value);
}

static long run_semop(struct thread *thread, int choice)
{
    struct resource *const set = system_v_use(thread, RESOURCE_SEMAPHORE_SET);
    const struct sembuf *operations, *blocked;
    const size_t count = operations_of(thread, &operations);

    (void)choice;
    if (!set)
        return -1;
    for (size_t i = 0; i < count; i++)
        step_use(resource_key(set) + operations[i].sem_num, 1,
                 operations[i].sem_op > 0 ? TOUCH_GIVE
                 : thread->is_timed || (operations[i].sem_flg & IPC_NOWAIT) || !operations[i].sem_op
                     ? TOUCH_WRITE
                     : TOUCH_TAKE);

    const int error = try_operations(thread, set, &blocked);
    if (error) {
        step.is_virtual = error != EAGAIN;
        return call_fail(error == BLOCKED ? EAGAIN : error);
    }
    for (size_t i = 0; i < count; i++)
        operate(thread, set, &operations[i]);
    set->was_operated_on = true;
    return 0;
}

static long set_values(struct resource *set, size_t first, size_t count,
                       const unsigned short values[])
{
    for (size_t i = 0; i < count; i++)
        if (values[i] > LARGEST_VALUE)
            return call_fail(ERANGE);
    memory_touch(&members_of(set)[first], count * sizeof(struct set_member));
    memset(&members_of(set)[first], 0, count * sizeof(struct set_member));
    for (size_t i = 0; i < count; i++) {
        members_of(set)[first + i].value = (int16_t)values[i];
        lock_note_reset(resource_key(set) + first + i);
    }
    step_use(resource_key(set) + first, count, TOUCH_WRITE);
    return 0;
}

/* A thread that stands at a call that would block may, or may not yet, be inside it. */
static size_t count_choices(const struct thread *thread, int choices[MAX_THREADS])
{
    const struct resource *const set = system_v_find(RESOURCE_SEMAPHORE_SET, thread->arguments[0]);
    const struct sembuf *blocked;
    size_t count = 0;

    if (!set || (thread->arguments[2] != GETNCNT && thread->arguments[2] != GETZCNT))
        return 0;
    choices[count++] = 0;
    FOR_THREADS(each) {
        if (each->life == LIFE_RUNNING && each->call->run == run_semop &&
            each->arguments[0] == thread->arguments[0] &&
            try_operations(each, set, &blocked) == BLOCKED &&
            blocked->sem_num == thread->arguments[1] &&
            (blocked->sem_op == 0) == (thread->arguments[2] == GETZCNT)) {
            choices[count] = (int)count;
            count++;
        }
    }
    return count;
}

static long get_all(const struct thread *thread, const struct resource *set)
{
    for (size_t i = 0; i < set->count; i++)
        if (!copy_out(thread->arguments[3] + (long)(i * sizeof(short)), &members_of(set)[i].value,
                      sizeof(short)))
            return -1;
    return 0;
}

static long get_status(const struct thread *thread, const struct resource *set)
{
    struct semid_ds status;

    memset(&status, 0, sizeof status);
    status.sem_nsems = set->count;
    status.sem_otime = set->was_operated_on ? FIRST_TIME / SECOND : 0;
    step.is_virtual = true;
    return copy_out(thread->arguments[3], &status, sizeof status) ? 0 : -1;
}

/* The last argument is a union, or is missing. */
static void clear_unused(struct thread *thread)
{
    const long command = thread->arguments[2];

    thread->arguments[3] = command == SETVAL ? (int)thread->arguments[3]
                           : command == SETALL || command == GETALL || command == IPC_STAT
                               ? thread->arguments[3]
                               : 0;
}

static long run_semctl(struct thread *thread, int choice)
{
    struct resource *const set = system_v_use(thread, RESOURCE_SEMAPHORE_SET);
    const size_t index = (size_t)thread->arguments[1];
    const long command = thread->arguments[2], argument = thread->arguments[3];
    int signal;

    if (!set)
        return -1;
    if (command == IPC_RMID)
        return system_v_remove(set);
    if (command == SETALL)
        return access_obstacle(thread, as_pointer(argument), set->count * sizeof(short), false,
                               &signal)
                   ? (step.is_virtual = true, call_fail(EFAULT))
                   : set_values(set, 0, set->count, as_pointer(argument));
    if (command != SETVAL)
        resource_use(set, TOUCH_READ);
    if (command == GETALL || command == IPC_STAT)
        return command == GETALL ? get_all(thread, set) : get_status(thread, set);
    if (command != SETVAL && command != GETVAL && command != GETNCNT && command != GETZCNT)
        return call_refuse("this command of semctl");
    if (command == SETVAL && (argument < 0 || argument > LARGEST_VALUE))
        return call_fail(ERANGE);
    if (index >= set->count)
        return call_fail(EINVAL);
    if (command == SETVAL) {
        step_remark("sets it to %ld", argument);
        return set_values(set, index, 1, &(unsigned short){(unsigned short)argument});
    }
    step.is_virtual = command != GETVAL;
    return command == GETVAL ? members_of(set)[index].value : choice > 0 ? choice : 0;
}

#define OPERATES (CALL_EAGER | CALL_EINTR | CALL_REAL)
// clang-format off
const struct call *const semop_calls[] = {
    ROW("semget", "iii", CALL_EAGER | CALL_SETUP, .run = run_semget),
    ROW("semop", "kul", OPERATES, run_semop, semop_is_ready, NULL, come_to_semop, .merges = semop_merges),
    ROW("semtimedop", "kult", OPERATES | CALL_TESTS, run_semop, semop_is_ready, NULL, come_to_semop,
        .merges = semop_merges),
    ROW("semctl", "kiil", CALL_STEP | CALL_REAL | CALL_TESTS, run_semctl, NULL, count_choices,
        .arrive = clear_unused),
    NULL,
};
// clang-format on
