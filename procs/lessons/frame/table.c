/* The list of lessons. To add one, write its file, name it in build.am and give it a row here. */
#include "procs/lessons/frame/run.h"

int lesson_address_space(void);
int lesson_memory_layout(void);
int lesson_stack(void);
int lesson_array_overflow(void);
int lesson_wait(void);
int lesson_waitpid(void);
int lesson_zombie(void);
int lesson_orphan(void);
int lesson_exec(void);
int lesson_stdio_buffer(void);
int lesson_threads(void);
int lesson_preemption(void);
int lesson_shm_attach(int argc, char **argv);
int lesson_futex(void);
int lesson_condvar(void);
int lesson_mutex_kinds(void);

const struct lesson lessons[] = {
    {"address-space", "after fork, one address holds two values", "fork(2), mmap(2)",
     .main = lesson_address_space},
    {"memory-layout", "text, data, heap, stack and the shared region", "proc(5), mmap(2)",
     .main = lesson_memory_layout},
    {"stack", "frames, a stack for each thread, and an overflow", "getrlimit(2), pthread_create(3)",
     .main = lesson_stack},
    {"array-overflow", "a write past an array's end corrupts the stack", "gcc(1), signal(7)",
     .main = lesson_array_overflow},
    {"wait", "exit statuses, and death by signal", "wait(2)", .main = lesson_wait},
    {"waitpid", "one particular child, polling, stopping and continuing", "waitpid(2)",
     .main = lesson_waitpid},
    {"zombie", "a dead child stays until it is reaped", "wait(2), proc(5)", .main = lesson_zombie},
    {"orphan", "a child outlives its parent, and is adopted", "getppid(2), prctl(2)",
     .main = lesson_orphan},
    {"exec", "the same pid with a new program, and what survives", "execve(2), exec(3)",
     .main = lesson_exec},
    {"stdio-buffer", "a line printed twice, and the cure", "setvbuf(3), fflush(3), _exit(2)",
     .main = lesson_stdio_buffer},
    {"threads", "creating, joining and ending threads, and what they share",
     "pthreads(7), pthread_exit(3)", .main = lesson_threads},
    {"preemption", "a process is interrupted in the middle of its work", "sched(7), getrusage(2)",
     .main = lesson_preemption},
    {"shm-attach", "sharing by name, and why offsets and not pointers",
     "shm_overview(7), sem_overview(7)", .main_with_arguments = lesson_shm_attach},
    {"futex", "sleeping on a word of memory, and waking the sleepers", "futex(2), futex(7)",
     .main = lesson_futex},
    {"condvar", "signal, broadcast, a lost signal, and why while", "pthread_cond_wait(3)",
     .main = lesson_condvar},
    {"mutex-kinds", "normal, error-checking, recursive and robust mutexes",
     "pthread_mutex_lock(3), pthread_mutexattr_setrobust(3)", .main = lesson_mutex_kinds},
    {0},
};
