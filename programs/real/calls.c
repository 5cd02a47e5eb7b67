/* No name or key of the program's reaches the machine. A file, a FIFO, shared memory or a named
 * semaphore is a numbered file in the temporary folder, and System V objects are private. */
#include "programs/real/calls.h"

#include "programs/kernel/system-v.h"
#include "programs/library/library.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

static long wait_for(const long a[])
{
    int status;

    return waitpid(channel->pids[a[0]], &status, 0) > 0 && (status & ~WCOREFLAG) == a[1] ? 0 : -1;
}

static long ignore_children(const long a[])
{
    return signal(SIGCHLD, a[0] ? SIG_IGN : SIG_DFL) == SIG_ERR ? -1 : 0;
}

static long map(const long a[])
{
    const int fd = open(resource_path(a[0]), O_RDWR);

    if (fd < 0)
        return -1;

    const void *const address =
        mmap(as_pointer(a[2]), (size_t)a[1], PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, fd, 0);
    return close(fd) == 0 && address != MAP_FAILED ? 0 : -1;
}

/* To open one end of a FIFO would wait for the other, so both are open for a moment. */
static long open_resource(const long a[])
{
    const int both = open(resource_path(a[0]), O_RDWR);
    const int wanted = both == a[2] ? open(resource_path(a[0]), (int)a[1]) : -1;

    return wanted >= 0 && dup2(wanted, both) == both && close(wanted) == 0 ? 0 : -1;
}

static long open_nothing(const long a[])
{
    return open("/dev/null", O_RDWR) == a[0] ? 0 : -1;
}

/* Where SIGPIPE is to kill the process, the lab sends it. */
static long write_bytes(const long a[])
{
    if (signal(SIGPIPE, SIG_IGN) == SIG_ERR)
        return -1;

    const long written = write((int)a[0], as_pointer(a[1]), (size_t)a[2]);
    const int error = errno;

    if (signal(SIGPIPE, SIG_DFL) == SIG_ERR)
        return -1;
    errno = error;
    return written;
}

static struct real_object *object_with_id(long id)
{
    return &channel->objects[id - FIRST_ID];
}

static long keep(long id, enum resource_kind kind, int real_id)
{
    if (real_id >= 0)
        *object_with_id(id) = (struct real_object){kind, real_id};
    return real_id;
}

static long make_segment(const long a[])
{
    return keep(a[0], RESOURCE_SEGMENT, shmget(IPC_PRIVATE, (size_t)a[1], 0600));
}

static long make_set(const long a[])
{
    return keep(a[0], RESOURCE_SEMAPHORE_SET, semget(IPC_PRIVATE, (int)a[1], 0600));
}

static long make_queue(const long a[])
{
    return keep(a[0], RESOURCE_SYSTEM_V_QUEUE, msgget(IPC_PRIVATE, 0600));
}

static long attach(const long a[])
{
    return shmat(object_with_id(a[0])->id, as_pointer(a[1]), SHM_REMAP) == as_pointer(a[1]) ? 0
                                                                                            : -1;
}

static long call_with_real_id(const struct real_call *call)
{
    struct real_object *const object = object_with_id(call->arguments[0]);
    long arguments[MAX_CALL_ARGUMENTS];

    memcpy(arguments, call->arguments, sizeof arguments);
    arguments[0] = object->id;
    if (strcmp(call->name, "semctl") == 0 && arguments[2] == IPC_RMID)
        object->kind = RESOURCE_NONE;
    return call_by_name(call->name, arguments);
}

long real_call_make(const struct real_call *call)
{
    static const struct {
        const char *name;
        long (*make)(const long arguments[]);
    } special[] = {{"waitpid", wait_for},
                   {"ignore children", ignore_children},
                   {"map", map},
                   {"open", open_resource},
                   {"open nothing", open_nothing},
                   {"write", write_bytes},
                   {"shmget", make_segment},
                   {"semget", make_set},
                   {"msgget", make_queue},
                   {"shmat", attach}};
    static const char *const with_ids[] = {"semop", "semtimedop", "semctl", "msgsnd", "msgrcv"};

    for (size_t i = 0; i < COUNT_OF(special); i++)
        if (strcmp(call->name, special[i].name) == 0)
            return special[i].make(call->arguments);
    for (size_t i = 0; i < COUNT_OF(with_ids); i++)
        if (strcmp(call->name, with_ids[i]) == 0)
            return (int)call_with_real_id(call);

    /* Of a result that is an int, only half of the register is set. */
    const long result = call_by_name(call->name, call->arguments);
    return strcmp(call->name, "memset") == 0 ? 0 : (int)result;
}
