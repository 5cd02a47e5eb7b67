/* What library/ keeps in a program's memory. Announce a write to it like any other. */
#ifndef PROGRAMS_LIBRARY_DATA_H
#define PROGRAMS_LIBRARY_DATA_H

#include "programs/call.h"

#include <signal.h>
#include <time.h>

enum {
    MAX_EXIT_HANDLERS = 32,
    MAX_KEYS = 16,
    MAX_STREAMS = 64,
    STREAM_BUFFER = 4096,
    DATE_TEXT_SIZE = 26,
    ARGUMENTS_SIZE = 8192,
    ACCESS_QUIET = 1 << 2, /* the library's own data, which cannot be raced for */
};

enum buffering {
    BUFFERING_UNSET,
    BUFFERING_NONE,
    BUFFERING_LINE,
    BUFFERING_FULL,
};

/* What a program's FILE * points to. */
struct stream {
    int lock;
    int fd;
    bool is_open, reads, writes, at_end, failed;
    bool holds_input; /* else the buffer holds output */
    enum buffering buffering;
    size_t start, end;
    char buffer[STREAM_BUFFER];
};

/* Each process has its own. */
struct library_data {
    const struct image *image;
    void (*cancel)(struct caller caller); /* it does not return */
    struct stream *standard[3];
    void (*exit_handlers[MAX_EXIT_HANDLERS])(void);
    void (*key_destructors[MAX_KEYS])(void *);
    int exit_handler_count;
    unsigned key_count;
    char *optarg;
    int optind, opterr, optopt;
    bool reads_options;
    char *token;
    struct tm date;
    char date_text[DATE_TEXT_SIZE];
    struct sigaction actions[NSIG];
    char arguments[ARGUMENTS_SIZE]; /* main's, one after another */
    struct stream streams[MAX_STREAMS];
};
#define library ((struct library_data *)(void *)(space + LIBRARY_START))

/* Each thread has its own, at the top of its stack. */
struct thread_data {
    _Alignas(16) int error;
    unsigned char *locals;
    void *cleanup; /* the latest pthread_cleanup_push */
    void *result;
    uintptr_t lent; /* the threads that it made may know its stack down to here; or 0 */
    void **values;  /* of its keys */
};
#define self ((struct thread_data *)(void *)stack_top(stack_of(__builtin_frame_address(0))) - 1)

#endif
