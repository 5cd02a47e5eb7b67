/* How a program's code reaches the kernel, and what it does with the reply. */
#include "programs/kernel/calls.h"
#include "programs/library/library.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <sys/sem.h>

typedef long general_function(long, long, long, long, long, long);

struct platform platform;
struct call_request request;
struct call_reply reply;

/* Each row that is imported gets a stub, which knows its number and nothing else. Whole numbers and
 * pointers travel in the same six registers whatever a function's type is, so one type will do. */
enum {
    MAX_STUBS = 256
};
static struct {
    const struct call *call;
    general_function *function;
} bound[MAX_STUBS];

static general_function *find_function(const char *name)
{
    void *const address = dlsym(RTLD_DEFAULT, name);
    general_function *function;

    memcpy(&function, &address, sizeof function);
    return function;
}

long call_by_name(const char *name, const long a[])
{
    return find_function(name)(a[0], a[1], a[2], a[3], a[4], a[5]);
}

static size_t stub_of(const struct call *call)
{
    size_t i = 0;

    while (i < MAX_STUBS && bound[i].call && bound[i].call != call)
        i++;
    return i;
}

void announce_string(struct caller caller, const char *text, size_t most)
{
    const size_t length = strnlen(text, most);

    announce(caller, text, length + (length < most), ACCESS_READ);
}

static void announce_source(struct caller caller, char letter, const long *argument, size_t n)
{
    const char *const address = as_pointer(*argument);

    if (letter == 's' && address)
        announce_string(caller, address, SIZE_MAX);
    else if (letter == 'b')
        announce_string(caller, address, n);
    else if (letter == 'u')
        announce(caller, address, (size_t)argument[1] * sizeof(struct sembuf), ACCESS_READ);
    else if (letter == 'r')
        announce(caller, address, n, ACCESS_READ);
    else if ((letter == 't' || letter == 'q') && address)
        announce(caller, address, letter == 't' ? sizeof(struct timespec) : sizeof(int),
                 ACCESS_READ);
}

static void announce_destination(struct caller caller, char letter, const long *argument, size_t n)
{
    const char *const address = as_pointer(*argument);

    if (letter == 'w')
        announce(caller, address, n, ACCESS_WRITE);
    else if (letter == 'A')
        announce(caller, address, sizeof(pthread_attr_t), ACCESS_WRITE);
    else if (letter == 'd' || letter == 'a')
        announce(caller, address,
                 (letter == 'a' ? strlen(address) : 0) + strnlen(as_pointer(argument[1]), n) + 1,
                 ACCESS_WRITE);
}

/* The kernel does not crash on a NULL buffer, or on a size of -1. For those this returns false. */
static bool announce_arguments(struct call_request *asked)
{
    const char *const letters = asked->call->arguments;
    size_t count = 0, n = SIZE_MAX / 2;

    /* What a register happens to hold must not make equal states look different. */
    for (; letters[count]; count++) {
        if (letters[count] == 'i' || letters[count] == 'k' || letters[count] == 'f')
            asked->arguments[count] = (int)asked->arguments[count];
        if (letters[count] == 'n')
            n = (size_t)asked->arguments[count];
    }
    for (size_t i = count; i < MAX_CALL_ARGUMENTS; i++)
        asked->arguments[i] = 0;
    for (size_t i = 0; i < count; i++)
        if (letters[i] == 'r' && asked->call->run &&
            (n > SPACE_SIZE || (n && !asked->arguments[i])))
            return false;
    for (size_t i = 0; i < count; i++)
        announce_source(asked->caller, letters[i], &asked->arguments[i], n);
    for (size_t i = 0; i < count; i++)
        announce_destination(asked->caller, letters[i], &asked->arguments[i], n);
    return true;
}

static void announce_results(const struct call_request *asked, long result)
{
    const char *const letters = asked->call->arguments;

    for (size_t i = 0; letters[i]; i++)
        if ((letters[i] == '4' || letters[i] == '8' || letters[i] == 'x') && asked->arguments[i])
            announce(asked->caller, as_pointer(asked->arguments[i]),
                     (size_t)(letters[i] == 'x' ? result : letters[i] - '0'), ACCESS_WRITE);
}

static long call_library(const struct call_request *asked)
{
    const long *const a = asked->arguments;

    announce_results(asked, 0);
    errno = self->error;

    const long result = bound[stub_of(asked->call)].function(a[0], a[1], a[2], a[3], a[4], a[5]);
    self->error = errno;
    return result;
}

/* The reply brings a signal. Returns with the same reply, after the handler. */
__attribute__((noinline)) static void run_handler(struct caller caller)
{
    const struct call_reply first = reply;
    const struct sigaction action = library->actions[first.signal];
    siginfo_t information;

    describe_signal(&information, first.signal, &first.origin);
    if (first.error)
        self->error = first.error;
    if (action.sa_flags & (int)SA_RESETHAND)
        library->actions[first.signal].sa_handler = SIG_DFL;
    action.sa_sigaction(first.signal, &information, NULL); /* a plain one ignores the extra two */
    CALL(caller, &call_handler_return, (long)first.mask);
    reply = first;
}

__attribute__((noinline)) static long make_request(void)
{
    struct call_request asked;

    memset(&asked, 0, sizeof asked);
    asked.call = request.call;
    asked.caller.site = request.caller.site;
    asked.caller.frame = request.caller.frame;
    memcpy(asked.arguments, request.arguments, sizeof asked.arguments);
    if (!announce_arguments(&asked))
        return library_fail(EFAULT);
    if (!asked.call->run)
        return call_library(&asked);
    do {
        request = asked;
        platform.call();
        if (reply.cancelled)
            library->cancel(asked.caller);
        if (reply.signal)
            run_handler(asked.caller);
        asked.phase = reply.phase;
    } while (reply.again);

    const long result = reply.result;
    if (reply.error)
        self->error = reply.error;
    else
        announce_results(&asked, result); /* after any wait, as the kernel does */
    return result;
}

/* A stack is part of a state. The gaps in the frames that are about to be made must not keep what
 * earlier calls left there, or else equal states would look different. */
__attribute__((noinline)) static void clear_below(void)
{
    char below[512];

    memset(below, 0, sizeof below);
    __asm__ volatile("" : : "r"(below) : "memory");
}

long call_make(void)
{
    clear_below();
    return make_request();
}

// clang-format off
#define STUB(number) \
    static long stub_##number(long a, long b, long c, long d, long e, long f) \
    { return CALL(CALLER, bound[0x##number].call, a, b, c, d, e, f); }
#define STUB_ADDRESS(number) stub_##number,
#define SIXTEEN(X, n) X(n##0) X(n##1) X(n##2) X(n##3) X(n##4) X(n##5) X(n##6) X(n##7) \
    X(n##8) X(n##9) X(n##a) X(n##b) X(n##c) X(n##d) X(n##e) X(n##f)
#define ALL(X) SIXTEEN(X, 0) SIXTEEN(X, 1) SIXTEEN(X, 2) SIXTEEN(X, 3) SIXTEEN(X, 4) SIXTEEN(X, 5) \
    SIXTEEN(X, 6) SIXTEEN(X, 7) SIXTEEN(X, 8) SIXTEEN(X, 9) SIXTEEN(X, a) SIXTEEN(X, b) \
    SIXTEEN(X, c) SIXTEEN(X, d) SIXTEEN(X, e) SIXTEEN(X, f)

ALL(STUB)
static general_function *const stubs[MAX_STUBS] = {ALL(STUB_ADDRESS)};
// clang-format on

void *call_address(const struct call *call)
{
    const size_t i = stub_of(call);
    void *address = NULL;

    if (call->variable)
        return call->variable();
    if (call->function) {
        memcpy(&address, &call->function, sizeof address);
    } else if (i < MAX_STUBS) {
        bound[i].call = call;
        bound[i].function = call->run ? NULL : find_function(call->name);
        memcpy(&address, &stubs[i], sizeof address);
    }
    return address;
}
