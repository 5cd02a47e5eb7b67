/* What a call says of the step that it is part of: its result, what it used, and what it broke. */
#ifndef PROGRAMS_KERNEL_STEP_H
#define PROGRAMS_KERNEL_STEP_H

#include "programs/kernel/kernel.h"

enum program_property {
    NO_DEADLOCK,
    NO_LIVELOCK,
    NO_DATA_RACE,
    NO_CRASH,
    NO_MISUSE,
    CLEAN_EXIT,
    OUTPUT_ACCEPTED,
    PROGRAM_PROPERTIES,
};

enum {
    STEP_PRINTS = 1 << 0,
    STEP_CHANGES = 1 << 1, /* a value in memory, or it sends something */
    STEP_TESTS = 1 << 2,   /* it reads something that another task could change */
    STEP_DRAWS = 1 << 3,   /* a random number */
    STEP_READS_CLOCK = 1 << 4,
    STEP_TIMES_OUT = 1 << 5, /* or an alarm rings */
    STEP_SLEEPS = 1 << 6,
    STEP_ENDS_THREAD = 1 << 7, /* by its own doing */
    STEP_SYNCHRONISES = 1 << 8,
    STEP_CRASHES = 1 << 9,
};

/* What can be used, apart from memory. */
enum key_kind {
    KEY_THREAD = 1, /* process << 8 | thread */
    KEY_PROCESS,    /* whether it exists, and whose child it is */
    KEY_DESCRIPTOR, /* process << 8 | descriptor */
    KEY_RESOURCE,   /* resource << 16 | semaphore */
    KEY_NAME,
};
#define KEY_KIND_SHIFT 56
#define KEY_PROCESS_SHIFT 40
#define KEY_SHARED_HOLD (UINT64_C(1) << 63) /* in a thread's `held`: it is one of the readers */

static inline use_key key_of(enum key_kind kind, uint32_t index)
{
    return (use_key)kind << KEY_KIND_SHIFT | index;
}

static inline use_key memory_key(const struct thread *thread, const void *address)
{
    return space_offset(address) |
           (space_is_shared(address) ? 0 : (use_key)(thread->process + 1) << KEY_PROCESS_SHIFT);
}

static inline use_key thread_key(const struct thread *thread)
{
    return key_of(KEY_THREAD, (uint32_t)thread->process << 8 | thread_number(thread));
}

/* Two uses of one thing commute if both read, or if each of them takes or gives. */
enum touch {
    TOUCH_READ,
    TOUCH_WRITE,
    TOUCH_TAKE, /* it waits for a TOUCH_GIVE, and cannot tell how soon that came */
    TOUCH_GIVE,
    TOUCH_STOP, /* it kills a thread, or makes it run a handler */
};

/* Something that a real process must do for this step. real/calls.c has the names. */
struct real_call {
    const char *name;
    long arguments[MAX_CALL_ARGUMENTS];
    long result;
    int error;
    bool is_compared; /* with those two */
};

/* A thread has had its reply and, if it was to go on, has come to its next call. */
struct exchange {
    uint8_t thread;
    bool goes_on, begins; /* on a new stack */
    uint8_t stack;
    struct call_reply reply;
    struct call_request next;
    uint64_t hooks; /* if a hook made that call: how many it took to get there; else 0 */
};

/* Whoever wants to follow a step sets some of these. */
struct listener {
    void (*used)(use_key key, size_t size, enum touch touch);
    void (*accessed)(use_key key, size_t size, unsigned kind, code_site site);
    void (*exchanged)(const struct exchange *exchange);
    void (*reaped)(use_key key, size_t size);
    void (*printed)(bool is_error, const char *text, size_t size);
    void (*copied_out)(void *address, size_t size);
    void (*really)(const struct real_call *call);
    void (*remarked)(const char *format, long number, int task);
};

/* The format of a fault's text may have one %s: for `text` or else the name of `object`. */
struct fault {
    const char *format;
    const void *object;
    const char *text;
    code_site site;
    uint8_t task;
};

extern struct step {
    struct thread *thread;
    unsigned flags;
    code_site read_at; /* the latest read that gave any step STEP_TESTS */
    uint32_t broken;   /* a bit for each property */
    struct fault faults[PROGRAM_PROPERTIES];
    const char *limit;    /* why the lab cannot follow the program further */
    struct error refusal; /* it did something that is not modelled */

    /* Of the call in hand. */
    int error;
    bool stays;
    bool is_virtual; /* a replay must not make it after all */
} step;

extern struct listener listener;

/* What `run` returns: -1 with this errno; or nothing yet, as the thread is still in the call. */
long call_fail(int error);
long call_stay(void);

/* The lab does not model what the program asks for, or has no room for it. */
long call_refuse(const char *what);
long call_limit(const char *limit);

void step_break(enum program_property property, struct fault fault);
void step_use(use_key key, size_t size, enum touch touch);

/* It waited for the end of these threads, so all that they did came before. */
void step_reap(use_key key, size_t size);

/* For the story. The format has one %ld for the number, or one %s for the name of that signal or
 * that task. */
void step_remark(const char *format, long number);
void step_remark_on(const char *format, int task);

/* Have a real process make a call, whose result must be 0 or more. */
#define REALLY(name, ...) step_really(name, (long[MAX_CALL_ARGUMENTS]){__VA_ARGS__})
void step_really(const char *name, const long arguments[MAX_CALL_ARGUMENTS]);

/* Why the running thread cannot use these bytes, as the text of a fault; NULL if it can. */
const char *access_obstacle(const struct thread *thread, const void *address, size_t size,
                            bool writes, int *signal);

/* Write to the program's memory. False, with EFAULT, if it may not be written. */
bool copy_out(long address, const void *bytes, size_t size);

#endif
