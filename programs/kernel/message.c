/* Message queues of both kinds. A queue's bytes are its messages in order, each behind a header. */
#include "programs/kernel/calls.h"
#include "programs/kernel/queue.h"
#include "programs/kernel/system-v.h"

#include <errno.h>
#include <fcntl.h>
#include <mqueue.h>
#include <string.h>
#include <sys/msg.h>

/* Linux's defaults. */
enum {
    LONGEST_MESSAGE = 8192,
    SYSTEM_V_BYTES = 16384,
    POSIX_MESSAGES = 10,
    PRIORITIES = 32768,
};

struct header {
    size_t size;
    long type; /* or priority */
};

#define NOWHERE SIZE_MAX

static struct header header_at(const struct resource *queue, size_t offset)
{
    struct header header;

    memcpy(&header, bytes_of(queue) + offset, sizeof header);
    return header;
}

static size_t next_offset(const struct resource *queue, size_t offset)
{
    return offset + sizeof(struct header) + header_at(queue, offset).size;
}

static long add_message(struct resource *queue, struct header header, const void *text)
{
    resource_write(queue, queue->size, &header, sizeof header);
    resource_write(queue, queue->size, text, header.size);
    queue->count++;
    step.flags |= STEP_CHANGES;
    step_remark("makes it %ld long", queue->count);
    return 0;
}

/* Copy at most `room` bytes of its text out. */
static long take_message(struct resource *queue, size_t offset, long to, size_t room)
{
    const size_t size = header_at(queue, offset).size < room ? header_at(queue, offset).size : room;

    if (!copy_out(to, bytes_of(queue) + offset + sizeof(struct header), size))
        return -1;
    resource_cut(queue, offset, next_offset(queue, offset) - offset);
    queue->count--;
    step.flags |= STEP_CHANGES;
    step_remark("leaves %ld", queue->count);
    return (long)size;
}

static long run_msgget(struct thread *thread, int choice)
{
    bool made;
    const struct resource *const queue =
        system_v_get(RESOURCE_SYSTEM_V_QUEUE, thread->arguments[0], thread->arguments[1], &made);

    (void)choice;
    if (queue && made)
        REALLY("msgget", system_v_id(queue));
    return queue ? system_v_id(queue) : -1;
}

static bool has_room(const struct resource *queue, size_t size)
{
    return queue->size - queue->count * sizeof(struct header) + size <= SYSTEM_V_BYTES &&
           queue->count < SYSTEM_V_BYTES;
}

static bool msgsnd_is_ready(const struct thread *thread)
{
    const struct resource *const queue =
        system_v_find(RESOURCE_SYSTEM_V_QUEUE, thread->arguments[0]);
    const size_t size = (size_t)thread->arguments[2];

    return !queue || size > LONGEST_MESSAGE || (thread->arguments[3] & IPC_NOWAIT) ||
           has_room(queue, size);
}

static long run_msgsnd(struct thread *thread, int choice)
{
    struct resource *const queue = system_v_use(thread, RESOURCE_SYSTEM_V_QUEUE);
    const char *const message = as_pointer(thread->arguments[1]);
    struct header header = {.size = (size_t)thread->arguments[2]};
    int signal;

    (void)choice;
    if (!queue)
        return -1;
    if (header.size > LONGEST_MESSAGE)
        return call_fail(EINVAL);
    if (access_obstacle(thread, message, sizeof header.type + header.size, false, &signal))
        return step.is_virtual = true, call_fail(EFAULT);
    memcpy(&header.type, message, sizeof header.type);
    if (header.type < 1)
        return call_fail(EINVAL);
    return has_room(queue, header.size) ? add_message(queue, header, message + sizeof header.type)
                                        : call_fail(EAGAIN);
}

static size_t find_of_type(const struct resource *queue, long wanted, long flags)
{
    size_t best = NOWHERE;

    for (size_t offset = 0; offset < queue->size; offset = next_offset(queue, offset)) {
        const long type = header_at(queue, offset).type;

        if (wanted == 0 || (wanted > 0 && (type == wanted) != !!(flags & MSG_EXCEPT)))
            return offset;
        if (wanted < 0 && -type >= wanted &&
            (best == NOWHERE || type < header_at(queue, best).type))
            best = offset;
    }
    return best;
}

static bool msgrcv_is_ready(const struct thread *thread)
{
    const struct resource *const queue =
        system_v_find(RESOURCE_SYSTEM_V_QUEUE, thread->arguments[0]);

    return !queue || (thread->arguments[4] & IPC_NOWAIT) ||
           find_of_type(queue, thread->arguments[3], thread->arguments[4]) != NOWHERE;
}

static long run_msgrcv(struct thread *thread, int choice)
{
    const long *const a = thread->arguments;
    struct resource *const queue = system_v_use(thread, RESOURCE_SYSTEM_V_QUEUE);

    (void)choice;
    if (!queue)
        return -1;

    const size_t offset = find_of_type(queue, a[3], a[4]);
    if (offset == NOWHERE)
        return call_fail(ENOMSG);

    const struct header header = header_at(queue, offset);
    if (header.size > (size_t)a[2] && !(a[4] & MSG_NOERROR))
        return call_fail(E2BIG);
    return copy_out(a[1], &header.type, sizeof header.type)
               ? take_message(queue, offset, a[1] + (long)sizeof header.type, (size_t)a[2])
               : -1;
}

static long run_msgctl(struct thread *thread, int choice)
{
    struct resource *const queue = system_v_use(thread, RESOURCE_SYSTEM_V_QUEUE);
    struct msqid_ds status;

    (void)choice;
    if (!queue)
        return -1;
    if (thread->arguments[1] == IPC_RMID)
        return system_v_remove(queue);
    if (thread->arguments[1] != IPC_STAT)
        return call_refuse("msgctl, other than for IPC_RMID and IPC_STAT");
    memset(&status, 0, sizeof status);
    status.msg_qnum = queue->count;
    status.msg_qbytes = SYSTEM_V_BYTES;
    return copy_out(thread->arguments[2], &status, sizeof status) ? 0 : -1;
}

static void clear_unused(struct thread *thread)
{
    thread->arguments[2] = 0;
    if (!(thread->arguments[1] & O_CREAT))
        thread->arguments[3] = 0;
}

static long run_mq_open(struct thread *thread, int choice)
{
    const char *const name = as_pointer(thread->arguments[0]);
    const struct mq_attr *const given = as_pointer(thread->arguments[3]);
    struct mq_attr attributes = {.mq_maxmsg = POSIX_MESSAGES, .mq_msgsize = LONGEST_MESSAGE};
    bool made;
    int signal;

    (void)choice;
    if (!name || name[0] != '/' || strchr(name + 1, '/'))
        return call_fail(name && name[0] == '/' ? EACCES : EINVAL);
    if (given && access_obstacle(thread, given, sizeof *given, false, &signal))
        return call_fail(EFAULT);
    if (given)
        attributes = *given;

    struct resource *const queue = resource_open(
        RESOURCE_POSIX_QUEUE, name_number(NAME_OF_QUEUE, name), thread->arguments[1], &made);
    if (!queue)
        return -1;
    if (made && (attributes.mq_maxmsg < 1 || attributes.mq_maxmsg > POSIX_MESSAGES ||
                 attributes.mq_msgsize < 1 || attributes.mq_msgsize > LONGEST_MESSAGE)) {
        resource_unlink(queue);
        return call_fail(EINVAL);
    }
    if (made) {
        queue->most = (uint32_t)attributes.mq_maxmsg;
        queue->longest = (uint32_t)attributes.mq_msgsize;
    }

    const long fd = descriptor_open(process_of(thread), queue, thread->arguments[1] | O_CLOEXEC);
    REALLY("open nothing", fd);
    return fd;
}

/* The variant has SENDS, or not. Returns why it cannot be done now, or 0. */
enum {
    SENDS = 1,
};
static int mq_obstacle(const struct thread *thread)
{
    const struct open_file *const file = file_at(process_of(thread), thread->arguments[0]);
    const bool sends = thread->call->variant & SENDS;
    const size_t size = (size_t)thread->arguments[2];

    if (!file || resource_of(file)->kind != RESOURCE_POSIX_QUEUE ||
        !(sends ? file_writes(file) : file_reads(file)))
        return EBADF;
    if (sends ? size > resource_of(file)->longest : size < resource_of(file)->longest)
        return EMSGSIZE;
    if (sends && (unsigned)thread->arguments[3] >= PRIORITIES)
        return EINVAL;
    if (resource_of(file)->count != (sends ? resource_of(file)->most : 0))
        return 0;
    return file->flags & O_NONBLOCK ? EAGAIN : ETIMEDOUT;
}

static bool mq_is_ready(const struct thread *thread)
{
    return mq_obstacle(thread) != ETIMEDOUT;
}

static long run_mq_transfer(struct thread *thread, int choice)
{
    const long *const a = thread->arguments;
    const struct open_file *const file = file_in_use(a[0]);
    size_t best = 0;

    if (choice == TIME_IS_UP)
        return call_fail(clock_reach(a[4]));
    if (mq_obstacle(thread))
        return call_fail(mq_obstacle(thread));

    struct resource *const queue = resource_of(file);
    if (thread->call->variant & SENDS)
        return add_message(queue, (struct header){(size_t)a[2], a[3]}, as_pointer(a[1]));
    for (size_t offset = 0; offset < queue->size; offset = next_offset(queue, offset))
        if (header_at(queue, offset).type > header_at(queue, best).type)
            best = offset;
    if (a[3] &&
        !copy_out(a[3], &(unsigned){(unsigned)header_at(queue, best).type}, sizeof(unsigned)))
        return -1;
    return take_message(queue, best, a[1], (size_t)a[2]);
}

static void set_mq_deadline(struct thread *thread)
{
    timer_set_deadline(thread, thread->arguments[4]);
}

static long copy_attributes_out(const struct open_file *file, long to)
{
    if (!file || resource_of(file)->kind != RESOURCE_POSIX_QUEUE)
        return call_fail(EBADF);

    const struct mq_attr attributes = {.mq_flags = file->flags & O_NONBLOCK,
                                       .mq_maxmsg = resource_of(file)->most,
                                       .mq_msgsize = resource_of(file)->longest,
                                       .mq_curmsgs = resource_of(file)->count};
    return !to || copy_out(to, &attributes, sizeof attributes) ? 0 : -1;
}

static long run_mq_getattr(struct thread *thread, int choice)
{
    (void)choice;
    return copy_attributes_out(file_in_use(thread->arguments[0]), thread->arguments[1]);
}

static bool is_waited_on(const struct open_file *file)
{
    FOR_THREADS(each)
        if (each->life == LIFE_RUNNING && each->call->ready == mq_is_ready &&
            file_at(process_of(each), each->arguments[0]) == file && !mq_is_ready(each))
            return true;
    return false;
}

/* Linux lets a task that already waits go on waiting, whereas the model would wake it. */
static long run_mq_setattr(struct thread *thread, int choice)
{
    struct open_file *const file = file_in_use(thread->arguments[0]);
    const struct mq_attr *const given = as_pointer(thread->arguments[1]);
    const long flags = given ? given->mq_flags : 0;

    (void)choice;
    if (flags & ~O_NONBLOCK)
        return call_fail(EINVAL);
    if (copy_attributes_out(file, thread->arguments[2]) != 0)
        return -1;
    if (flags && is_waited_on(file))
        return call_refuse("mq_setattr on a descriptor that another task waits on");
    if (given)
        file->flags = (file->flags & ~O_NONBLOCK) | (int)flags;
    return 0;
}

static long run_mq_close(struct thread *thread, int choice)
{
    if (file_at(process_of(thread), thread->arguments[0]))
        REALLY("close", thread->arguments[0]);
    return call_close.run(thread, choice);
}

static long run_mq_unlink(struct thread *thread, int choice)
{
    (void)choice;
    return thread->arguments[0]
               ? name_unlink(name_number(NAME_OF_QUEUE, as_pointer(thread->arguments[0])))
               : call_fail(ENOENT);
}

#define TRANSFERS (CALL_STEP | CALL_EINTR | CALL_CANCELS | CALL_TESTS | CALL_REAL)
#define MQ_TRANSFERS (CALL_SLOW | CALL_TESTS)
// clang-format off
const struct call *const message_calls[] = {
    ROW("msgget", "ii", CALL_EAGER | CALL_SETUP, .run = run_msgget),
    ROW("msgsnd", "krni", TRANSFERS, run_msgsnd, msgsnd_is_ready, .arrive = system_v_note_existence),
    ROW("msgrcv", "kxlli", TRANSFERS, run_msgrcv, msgrcv_is_ready, .arrive = system_v_note_existence),
    ROW("msgctl", "kip", CALL_STEP | CALL_SETUP | CALL_TESTS, .run = run_msgctl),
    ROW("mq_open", "siip", CALL_EAGER | CALL_SETUP, run_mq_open, .arrive = clear_unused),
    ROW("mq_send", "frni", MQ_TRANSFERS, run_mq_transfer, mq_is_ready, .variant = SENDS),
    ROW("mq_receive", "fxl4", MQ_TRANSFERS, run_mq_transfer, .ready = mq_is_ready),
    ROW("mq_timedsend", "frnit", MQ_TRANSFERS, run_mq_transfer, mq_is_ready,
        .arrive = set_mq_deadline, .variant = SENDS),
    ROW("mq_timedreceive", "fxl4t", MQ_TRANSFERS, run_mq_transfer, mq_is_ready, .arrive = set_mq_deadline),
    ROW("mq_getattr", "f8", CALL_STEP | CALL_TESTS, .run = run_mq_getattr),
    ROW("mq_setattr", "fq8", CALL_STEP | CALL_TESTS, .run = run_mq_setattr),
    ROW("mq_close", "f", CALL_EAGER | CALL_SETUP, .run = run_mq_close),
    ROW("mq_unlink", "s", CALL_EAGER | CALL_SETUP, .run = run_mq_unlink),
    NULL,
};
// clang-format on
