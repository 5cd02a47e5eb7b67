/* The model of the kernel: its tables, which are part of every state.
 *
 * A thread, a process and a resource are known by their place in a table. A process has the place
 * of its first thread. Whatever is not in use is all zeros, so that equal states have equal bytes.
 */
#ifndef PROGRAMS_KERNEL_KERNEL_H
#define PROGRAMS_KERNEL_KERNEL_H

#include "model/model.h"
#include "programs/call.h"
#include "programs/code/image.h"
#include "programs/kernel/memory.h"

enum {
    FIRST_PID = 1000,
    NO_PLACE = 255, /* as a parent: the lab, or init */
    MAX_HELD = 3,
    MAX_DESCRIPTORS = 128,
    MAX_OPEN_FILES = 255,
    MAX_RECORD_LOCKS = 32,
    MAX_COPIED_OBJECTS = 32,
    MAX_IMAGES = 16,
    MAX_STARTED = 8,
    CLASSIC_SIGNALS = 32,
    MAX_QUEUED_SIGNALS = 10,
};

/* A number that names the same thing in every state: see step.h. */
typedef uint64_t use_key;

enum life {
    LIFE_NONE,
    LIFE_RUNNING,
    LIFE_ENDED, /* but nobody has waited for it yet */
};

/* How far a thread has come in a call that takes several steps. */
enum call_phase {
    PHASE_NEW,
    PHASE_ASLEEP,  /* on `queue`, until it is woken */
    PHASE_WOKEN,   /* and it may now have to wait for a lock */
    PHASE_QUEUED,  /* on `queue`, for a semaphore or a lock */
    PHASE_GRANTED, /* that has been handed to it */
};

struct thread {
    /* The call that it stands at. */
    const struct call *call;
    long arguments[MAX_CALL_ARGUMENTS];
    code_site site;
    uint32_t frame;
    uint32_t context; /* see machine/stacks.h; 0 before it has started */
    uint32_t bottom;  /* of its stack */
    uint32_t done;    /* bytes so far, or what else the call must remember */
    int64_t timer;    /* if `is_timed` and sleeps are trusted: what is left */
    use_key queue;
    uint8_t phase, place; /* its place in `queue`, from 0 */
    bool is_timed;
    bool has_entered; /* a signal now interrupts the call, and no longer comes before it */

    uint8_t life, process, stack, creator;
    bool is_detached, is_cancelled, ignores_cancel, cancels_at_once;
    bool has_unnoted_locks; /* once, `held` had no room for a read lock */
    uint8_t handlers;       /* signal handlers that it is in */
    uint8_t draws;          /* of random numbers, counted in a circle */
    uint64_t mask, pending;
    use_key held[MAX_HELD]; /* some of the locks that it holds */
    long result;            /* once it has ended; before that, a call may keep something here */
};

struct process {
    int status; /* as wait gives it */
    uint8_t life, parent, group, image;
    uint8_t first_stack;
    uint8_t forks;       /* so far, up to 255 */
    bool was_started;    /* by the lab */
    bool has_threads;    /* it has made one */
    bool has_old_stacks; /* it was forked from a process with threads */
    bool has_undo, has_alarm, has_changed_folder;
    bool is_stopped, has_news; /* of a stop, for its parent */
    int64_t alarm, alarm_interval;
    uint64_t caught, ignored, pending;
    uint8_t senders[CLASSIC_SIGNALS];

    /* Those pending signals that are real-time, or say more than who sent them; oldest first. */
    struct queued_signal {
        long value;
        uint8_t signal, sender;
        int8_t code;
    } __attribute__((packed)) queued[MAX_QUEUED_SIGNALS];

    uint8_t files[MAX_DESCRIPTORS]; /* each is a place in kernel->files plus 1, or 0 */
    bool closes_on_exec[MAX_DESCRIPTORS];
    uint8_t mappings[MAX_RESOURCES];
};

/* What each of those holds. */
enum {
    MAPPING_COUNT = 0x1f, /* how often it is mapped at its first address */
    MAPPING_WRITABLE = 1 << 5,
    MAPPING_SECOND = 1 << 6, /* it is mapped at its second address */
    MAPPING_SECOND_WRITABLE = 1 << 7,
};

enum resource_kind {
    RESOURCE_NONE,
    RESOURCE_GONE, /* it was removed, and its id or its name must not come back */
    RESOURCE_SCREEN,
    RESOURCE_INPUT,
    RESOURCE_NULL,
    RESOURCE_RANDOM,
    RESOURCE_FILE, /* or shared memory, other than System V's */
    RESOURCE_PIPE, /* or a FIFO */
    RESOURCE_SEMAPHORE,
    RESOURCE_POSIX_QUEUE,
    RESOURCE_SEGMENT,
    RESOURCE_SEMAPHORE_SET,
    RESOURCE_SYSTEM_V_QUEUE,
};

/* Its bytes are at resource_bytes. */
struct resource {
    uint32_t name; /* see resource.h; 0 if it has none */
    uint32_t size, mapped;
    code_site made_at;
    uint16_t references; /* open files and mappings */
    uint16_t readers, writers;
    uint8_t kind;
    bool stays; /* with no reference: it has a name, or is a System V object that is not removed */
    bool was_operated_on;          /* by semop; or, of a pipe, it has had a writer */
    uint32_t count, most, longest; /* messages; or in `count`, semaphores */
};

/* What open makes, and dup and fork share. */
struct open_file {
    uint32_t offset;
    int flags;
    uint16_t references;
    uint8_t resource;
    uint8_t lock; /* flock's LOCK_SH or LOCK_EX, or 0 */
};

struct kernel_tables {
    int64_t clock;                                                   /* since FIRST_TIME */
    uint8_t thread_count, process_count, resource_count, file_count; /* places ever used */
    uint8_t next_thread;
    uint8_t unseen_sleeps; /* since the clock was last read */
    bool is_halted;        /* what happens next is undefined */

    struct record_lock {
        uint32_t start, end;
        uint8_t resource, process;
        bool is_exclusive, is_used;
    } record_locks[MAX_RECORD_LOCKS];

    /* Process-shared objects in private memory, and who has used each since a fork. */
    struct copied_object {
        uint32_t offset;
        uint8_t maker, user;
    } copied[MAX_COPIED_OBJECTS];

    _Alignas(256) struct thread threads[MAX_THREADS];
    _Alignas(256) struct process processes[MAX_THREADS];
    _Alignas(256) struct resource resources[MAX_RESOURCES];
    _Alignas(256) struct open_file files[MAX_OPEN_FILES];
};
#define kernel ((struct kernel_tables *)(void *)(space + KERNEL_START))

#define FOR_THREADS(each)                                                                          \
    for (struct thread * (each) = kernel->threads;                                                 \
         (each) < kernel->threads + kernel->thread_count; (each)++)
#define FOR_PROCESSES(each)                                                                        \
    for (struct process * (each) = kernel->processes;                                              \
         (each) < kernel->processes + kernel->process_count; (each)++)

/* What holds in every state. */
extern struct world {
    const struct image *images[MAX_IMAGES];
    const char *exec_names[MAX_IMAGES]; /* NULL where exec cannot reach the image */
    const char *const
        *arguments[MAX_STARTED]; /* of the images that the lab starts: the first few */
    size_t image_count, started_count;
    const char *input;
    size_t input_size;

    enum queues queues;
    bool spurious, trusts_sleep, prints_to_file;
    bool judges_output; /* so what was printed is part of the state */
    uint64_t signals;   /* those that could ever be sent */
    bool redirects;     /* some image could point its standard output elsewhere */
    bool cancels;       /* some image calls pthread_cancel */
} world;

static inline uint8_t thread_number(const struct thread *thread)
{
    return (uint8_t)(thread - kernel->threads);
}

static inline uint8_t process_number(const struct process *process)
{
    return (uint8_t)(process - kernel->processes);
}

static inline struct process *process_of(const struct thread *thread)
{
    return &kernel->processes[thread->process];
}

static inline unsigned char *resource_bytes(size_t resource)
{
    return space + SHARED_START + resource * RESOURCE_SIZE;
}

static inline bool may_run_handlers(const struct process *process)
{
    return process->caught & world.signals;
}

static inline uint64_t signal_bit(long signal)
{
    return UINT64_C(1) << (signal - 1);
}

/* The process whose private memory is loaded, or NO_PLACE. */
extern uint8_t running_process;
extern memory_version private_memory[MAX_THREADS]; /* of each; out of date for that one */
void process_enter(uint8_t process);

/* A state as a number. Set `kernel_has_changed` before any change to the tables. */
extern bool kernel_has_changed;
memory_version state_save(void);
void state_load(memory_version state);

/* Whether a process has a thread other than this one that runs or, with `ended`, is not joined. */
bool has_other_threads(const struct thread *thread, bool ended);

/* Whether any process runs. */
bool anyone_runs(void);

#endif
