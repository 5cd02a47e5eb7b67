/* The part of the C library that needs no kernel. It runs inside the program, on its stacks, in the
 * same way in the model and on real processes. So whatever it keeps is in `library` or `self`. */
#ifndef PROGRAMS_LIBRARY_LIBRARY_H
#define PROGRAMS_LIBRARY_LIBRARY_H

#include "programs/library/data.h"

/* Make a call, with the accesses that its letters say. The arguments are numbers. */
#define CALL(from, row, ...)                                                                       \
    (request_set(from, row, (long[MAX_CALL_ARGUMENTS]){__VA_ARGS__}), call_make())
long call_make(void);

__attribute__((always_inline)) static inline void
request_set(struct caller caller, const struct call *call, const long a[MAX_CALL_ARGUMENTS])
{
    request.call = call;
    request.caller = caller;
    request.arguments[0] = a[0], request.arguments[1] = a[1], request.arguments[2] = a[2];
    request.arguments[3] = a[3], request.arguments[4] = a[4], request.arguments[5] = a[5];
}

/* Say that an access comes next. Other tasks may go first. Announce a write last of all. */
__attribute__((always_inline)) static inline void
announce(struct caller caller, const void *address, size_t size, unsigned kind)
{
    if (platform.access(caller, address, size, kind))
        call_make();
}

/* The zero that ends a string is read too, unless `most` bytes come before it. */
void announce_string(struct caller caller, const char *text, size_t most);

/* For a function that fails: set the program's errno, and return -1. */
static inline int library_fail(int error)
{
    self->error = error;
    return -1;
}

/* The C library's own function of this name. */
long call_by_name(const char *name, const long arguments[]);

/* What a program that imports a row gets: an address, or NULL if it imports too many. */
void *call_address(const struct call *call);

/* The first function on a stack. The reply to call_start says what to run. */
_Noreturn void library_enter(void);

/* What exit does. */
_Noreturn void leave_process(struct caller caller, int status);

/* What stands for a loop with nothing in it: see code/empty-loops.h. */
_Noreturn void library_loop(code_site site, unsigned char *frame);

/* A row for one of our functions, and for one of the C library's that only touches memory. */
#define FUNCTION(import, ours) ROW((import), .function = (any_function *)(ours))
#define PLAIN(import, letters) ROW(#import, .arguments = (letters))

/* The body of a function whose last named parameter is `format`. */
#define WITH_ARGUMENTS(expression)                                                                 \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const int result = (expression);                                                               \
    va_end(arguments);                                                                             \
    return result

// clang-format off
extern const struct call *const hook_functions[], *const string_functions[],
    *const print_functions[], *const scan_functions[], *const stream_functions[],
    *const start_functions[], *const time_functions[], *const process_functions[],
    *const system_functions[];
// clang-format on

/* Whether the C library's own will do as it is, since it touches none of the program's memory. */
bool is_pure_function(const char *name);

#endif
