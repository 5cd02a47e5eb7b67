#include "loader/messages.h"

#include "base/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_SIZE = 1024
};

/* Copy the next line and move past it. False after the last. */
static bool next_line(const char **messages, char line[LINE_SIZE])
{
    *messages += strspn(*messages, "\n");

    const size_t length = strcspn(*messages, "\n");
    snprintf(line, LINE_SIZE, "%.*s", (int)length, *messages);
    *messages += length;
    return length > 0;
}

/* In "FILE:LINE:COLUMN: error: ...", or the same without a column, where "error" starts. NULL for a
 * line that names no place. */
static const char *after_place(const char *line)
{
    for (const char *colon = line; (colon = strchr(colon, ':')); colon++) {
        const size_t digits = strspn(colon + 1, "0123456789");

        if (digits > 0 && strncmp(colon + 1 + digits, ": ", 2) == 0)
            return colon + digits + 3;
    }
    return NULL;
}

static bool starts_with(const char *text, const char *start)
{
    return text && strncmp(text, start, strlen(start)) == 0;
}

static bool has_any(const char *line, const char *const phrases[])
{
    while (*phrases && !strstr(line, *phrases))
        phrases++;
    return *phrases != NULL;
}

enum cause messages_cause(const char *messages)
{
    static const char *const of_machine[] = {"No space left on device",
                                             "Disk quota exceeded",
                                             "Too many open files",
                                             "Resource temporarily unavailable",
                                             "Input/output error",
                                             "Read-only file system",
                                             NULL};
    static const char *const of_header[] = {"No such file", "file not found", "Permission denied",
                                            NULL};
    static const char *const of_input[] = {": undefined reference to",
                                           ": multiple definition of",
                                           ": error: unrecognized",
                                           ": error: unknown argument",
                                           ": error: unsupported option",
                                           ": error: invalid value",
                                           NULL};

    /* The first sign decides. The lines that quote the file are indented. */
    for (char line[LINE_SIZE]; next_line(&messages, line);) {
        const char *const kind = after_place(line);

        if (line[0] == ' ' || starts_with(kind, "warning: ") || starts_with(kind, "note: "))
            continue;
        if (starts_with(kind, "error: "))
            return CAUSE_INPUT;
        if (has_any(line, of_machine))
            return CAUSE_MACHINE;
        if (has_any(line, starts_with(kind, "fatal error: ") ? of_header : of_input))
            return CAUSE_INPUT;
    }
    return CAUSE_UNKNOWN;
}

int messages_first_error(const char *messages, const char *name, char *complaint, size_t size)
{
    const size_t length = strlen(name);

    for (char line[LINE_SIZE]; next_line(&messages, line);) {
        if (starts_with(line, name) && line[length] == ':' && strstr(line + length, " error: ")) {
            snprintf(complaint, size, "%s", line + length);
            return (int)strtol(line + length + 1, NULL, 10);
        }
    }
    return 0;
}

bool messages_name_flag(const char *messages, const char *flag)
{
    for (char line[LINE_SIZE]; next_line(&messages, line);)
        if (strstr(line, flag) && !strstr(line, "-gdwarf") && !strstr(line, "-cc1") &&
            !after_place(line))
            return true;
    return false;
}

void messages_append_warnings(const char *messages, char *text, size_t size)
{
    bool in_warning = false;

    for (char line[LINE_SIZE]; next_line(&messages, line);) {
        const char *const kind = after_place(line);
        const bool is_warning = starts_with(kind, "warning: ");

        if (is_warning)
            in_warning = strstr(kind, "uninitialized]") != NULL;

        /* The use may be in one of the lab's headers, and then a note has the user's line. */
        if (in_warning &&
            (is_warning || (starts_with(kind, "note: ") && strstr(kind, "declared here"))) &&
            strlen(text) + strlen(line) + 2 <= size)
            append(text, size, "%s%s", text[0] ? "\n" : "", line);
    }
}
