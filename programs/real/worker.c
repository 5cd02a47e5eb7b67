#include "programs/real/worker.h"

#include "base/context.h"
#include "base/intern.h"
#include "programs/code/empty-loops.h"
#include "programs/kernel/calls.h"
#include "programs/library/library.h"
#include "programs/real/calls.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    EXIT_BROKEN = 125, /* the lab then finds the process gone, and says so */
    FAULT_STACK = 1 << 16,
};

struct channel *channel;

/* Each thread serves the lab on its usual stack, and runs the program on the program's. */
static _Thread_local struct context server, program;
static _Thread_local size_t own_place;
static _Thread_local volatile bool is_in_program;
static pthread_t threads[MAX_THREADS];

/* The model has counted the hooks up to the next access or loop that is a step. */
static uint64_t hooks_left;

static void must(bool succeeded)
{
    if (!succeeded)
        _exit(EXIT_BROKEN);
}

static bool count_hook(struct caller caller)
{
    if (--hooks_left != 0)
        return false;
    request = channel->exchange.next;
    request.caller = caller;
    return true;
}

static bool count_access(struct caller caller, const void *address, size_t size, unsigned kind)
{
    (void)address, (void)size, (void)kind;
    return count_hook(caller);
}

static void suspend(void)
{
    context_switch(&program, &server);
}

/* The process must live until the schedule comes to its crash. The lab then sends the signal. */
static void on_fault(int number, siginfo_t *information, void *context)
{
    if (number == SIGTRAP && is_in_program && empty_loop_enter(context, library_loop))
        return;
    if (!is_in_program || information->si_code <= 0) {
        must(signal(number, SIG_DFL) != SIG_ERR && raise(number) == 0);
        return;
    }
    request = (struct call_request){.call = &call_crash};
    suspend();
}

uint32_t printed_hash(const struct call_request *next)
{
    const bool prints =
        (next->call == &call_write || next->call == &call_write_buffer) &&
        (next->arguments[0] == STDOUT_FILENO || next->arguments[0] == STDERR_FILENO);

    return prints ? intern_hash(as_pointer(next->arguments[1]), (size_t)next->arguments[2]) : 0;
}

static void go_on(void)
{
    struct exchange *const exchange = &channel->exchange;

    if (exchange->begins)
        context_make(&program, stack_top(exchange->stack) - STACK_SIZE,
                     STACK_SIZE - sizeof(struct thread_data), library_enter);
    reply = exchange->reply;
    hooks_left = exchange->hooks;
    is_in_program = true;
    space_switch(exchange->stack, &server, &program);
    is_in_program = false;
    exchange->next = request;
    channel->printed = printed_hash(&request);
}

static void wipe(unsigned char *start, const unsigned char *end)
{
    must(mmap(start, (size_t)(end - start), PROT_READ | PROT_WRITE,
              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED, -1, 0) == start);
}

/* As exec leaves it. */
static void wipe_memory(void)
{
    for (size_t i = 0; i < world.image_count; i++)
        wipe(world.images[i]->data, world.images[i]->end);
    wipe(space + LIBRARY_START, space + STACKS_START);
    wipe(space + KERNEL_START, space + SPACE_SIZE + SECOND_ADDRESS);
}

static void *serve(void *place);

/* The calls that make and end threads and processes. Returns false for any other. */
static bool change_threads(struct real_call *call, bool *is_child)
{
    const size_t place = (size_t)call->arguments[0];

    if (strcmp(call->name, "fork") == 0) {
        const pid_t pid = fork();

        *is_child = pid == 0;
        if (*is_child)
            threads[own_place = place] = pthread_self();
        else
            channel->pids[place] = (pid_t)(call->result = pid);
    } else if (strcmp(call->name, "pthread_create") == 0) {
        errno = pthread_create(&threads[place], NULL, serve, as_pointer((long)place));
        call->result = -(errno != 0);
    } else if (strcmp(call->name, "pthread_join") == 0) {
        errno = pthread_join(threads[place], NULL);
        call->result = -(errno != 0);
    } else if (strcmp(call->name, "pthread_exit") == 0) {
        must(sem_post(&channel->done) == 0);
        pthread_exit(NULL);
    } else if (strcmp(call->name, "exit") == 0) {
        must(sem_post(&channel->done) == 0);
        _exit((int)place);
    } else if (strcmp(call->name, "exec") == 0) {
        wipe_memory();
    } else {
        return false;
    }
    return true;
}

/* Returns whether the lab is still to be told. */
static bool obey(void)
{
    struct real_call call = channel->call;
    bool is_child = false;

    if (channel->order == ORDER_GO_ON) {
        go_on();
    } else if (channel->order == ORDER_WRITE) {
        memcpy(channel->address, channel->bytes, channel->size);
    } else if (channel->order == ORDER_BLOCK) {
        must(sem_post(&channel->done) == 0);
        (void)real_call_make(&call);
        channel->has_returned[own_place] = true;
        return false;
    } else {
        errno = 0;
        if (!change_threads(&call, &is_child))
            call.result = real_call_make(&call);
        if (is_child)
            return false;
        call.error = errno;
        channel->call = call;
    }
    return true;
}

static void *serve(void *place)
{
    char fault_stack[FAULT_STACK];

    threads[own_place = (size_t)place] = pthread_self();
    must(offer_signal_stack(fault_stack, sizeof fault_stack));
    for (;;) {
        while (sem_wait(&channel->turns[own_place]) != 0)
            must(errno == EINTR);
        if (obey())
            must(sem_post(&channel->done) == 0);
    }
    return NULL;
}

void worker_main(size_t place)
{
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP};
    const struct sigaction action = {.sa_sigaction = on_fault,
                                     .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER};
    sigset_t none;

    for (int number = 1; number < NSIG; number++)
        (void)signal(number, SIG_DFL); /* some cannot be set */
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        must(sigaction(faults[i], &action, NULL) == 0);
    must(sigemptyset(&none) == 0 && sigprocmask(SIG_SETMASK, &none, NULL) == 0);

    /* So its descriptors have the numbers that they have in the model. The lab shows its output. */
    closefrom(STDIN_FILENO);
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        must(open("/dev/null", O_RDWR) == fd);
    wipe_memory();
    platform = (struct platform){suspend, count_access, count_hook};
    serve(as_pointer((long)place));
    abort();
}
