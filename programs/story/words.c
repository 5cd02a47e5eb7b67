#include "programs/story/words.h"

#include "base/child.h"
#include "programs/code/lines.h"
#include "programs/kernel/calls.h"
#include "programs/machine/access.h"

#include <ctype.h>
#include <string.h>
#include <sys/sem.h>

enum {
    LARGEST_SHOWN = 100000000,
    MOST_PRINTED = 60,
};

static bool can_read(const struct thread *thread, const void *address, size_t size)
{
    int signal;

    process_enter(thread->process);
    return space_offset(address) < SPACE_SIZE &&
           !access_obstacle(thread, address, size, false, &signal);
}

void append_value(char text[WORDS_SIZE], const char *lead, const struct thread *thread,
                  const void *address, size_t size)
{
    union {
        int8_t one;
        int16_t two;
        int32_t four;
        int64_t eight;
    } bytes;

    if (size > sizeof bytes || (size & (size - 1)) || !can_read(thread, address, size))
        return;
    memcpy(&bytes, address, size);

    const int64_t value = size == 1   ? bytes.one
                          : size == 2 ? bytes.two
                          : size == 4 ? bytes.four
                                      : bytes.eight;
    if (value > -LARGEST_SHOWN && value < LARGEST_SHOWN)
        append(text, WORDS_SIZE, "%s%ld", lead, (long)value);
}

/* The length of a terminal's code for a colour or the like at the start of a text, or 0. */
static size_t escape_length(const char *text, size_t size)
{
    size_t length = 2;

    if (size <= length || text[0] != '\033' || text[1] != '[')
        return 0;
    while (length < size && (isdigit((unsigned char)text[length]) || text[length] == ';'))
        length++;
    return length < size ? length + 1 : 0;
}

void append_printed(char text[WORDS_SIZE], const char *printed, size_t size)
{
    static const char special[] = "\n\r\t", letters[] = "nrt0";
    size_t i = 0;

    size -= size > 1 && printed[size - 1] == '\n';
    append(text, WORDS_SIZE, "prints \"");
    for (size_t shown = 0; i < size; i++) {
        const size_t escape = escape_length(printed + i, size - i);
        const char *const which = strchr(special, printed[i]);
        const bool begins_character = (printed[i] & 0xc0) != 0x80;

        if (escape > 0)
            i += escape - 1;
        else if (shown++ >= MOST_PRINTED + (begins_character ? 0 : 3))
            break;
        else if (which)
            append(text, WORDS_SIZE, "\\%c", letters[which - special]);
        else
            append(text, WORDS_SIZE, "%c", printed[i]);
    }
    append(text, WORDS_SIZE, "%s\"", i < size ? "…" : "");
}

static void describe_access(const struct thread *thread, const char *subject, char text[WORDS_SIZE])
{
    const long *const a = thread->arguments;

    append(text, WORDS_SIZE, "%s%s %s", a[ACCESS_KIND] & ACCESS_ATOMIC ? "atomically " : "",
           a[ACCESS_KIND] & ACCESS_WRITE ? "writes" : "reads", subject);
    if (!(a[ACCESS_KIND] & ACCESS_WRITE))
        append_value(text, " = ", thread, as_pointer(a[ACCESS_ADDRESS]), (size_t)a[ACCESS_SIZE]);
}

code_site thread_site(const struct thread *thread)
{
    const bool has_returned =
        !thread->frame && (thread->call == &call_exit || thread->call == &call_thread_end);

    return has_returned ? site_function_end(thread->site) : thread->site;
}

struct location thread_location(const struct thread *thread)
{
    return site_location(thread_site(thread));
}

void describe_call(const struct thread *thread, const char *subject, char text[WORDS_SIZE])
{
    const struct call *const call = thread->call;
    const long *const a = thread->arguments;
    const struct sembuf *const operation = as_pointer(a[1]);

    text[0] = '\0';
    if (call == &call_access)
        describe_access(thread, subject, text);
    else if (call == &call_start || call == &call_loop)
        append(text, WORDS_SIZE, call == &call_start ? "begins" : "goes round its loop");
    else if (call == &call_thread_end)
        append(text, WORDS_SIZE, "ends");
    else if (call == &call_crash)
        append(text, WORDS_SIZE, a[CRASH_TEXT] ? "fails its assertion" : "crashes");
    else if (call->run == call_exit.run)
        append(text, WORDS_SIZE, "exits with status %ld", a[0] & UINT8_MAX);
    else if (call == &call_sleep)
        append(text, WORDS_SIZE, a[0] ? "sleeps for %g s" : "yields", (double)a[0] / SECOND);
    else if (call->run == call_kill.run)
        append(text, WORDS_SIZE, "%s(%s%s)", call->name, a[0] > 0 ? "" : "group, ",
               a[1] ? signal_name((int)a[1]) : "0");
    else if (call->arguments[0] == 'k' && call->arguments[1] == 'u' &&
             can_read(thread, operation, sizeof *operation))
        append(text, WORDS_SIZE, "%s(%s, %+d%s)", call->name, subject, operation->sem_op,
               a[2] > 1 ? ", …" : "");
    else
        append(text, WORDS_SIZE, "%s(%s)",
               call == &call_waitpid && a[0] == -1 && !a[2] ? "wait" : call->name,
               subject ? subject : "");
}
