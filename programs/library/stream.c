#include "programs/library/stream.h"

#include "programs/kernel/calls.h"
#include "programs/library/library.h"

#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

/* Before a change to a stream's members, and to the first `used` bytes of its buffer. */
static void change(struct caller caller, struct stream *stream, size_t used)
{
    announce(caller, stream, offsetof(struct stream, buffer) + used, ACCESS_WRITE | ACCESS_QUIET);
}

/* Bytes that have served are cleared, so that they are no part of the state. */
static void empty(struct caller caller, struct stream *stream)
{
    change(caller, stream, stream->end);
    memset(stream->buffer, 0, stream->end);
    stream->start = stream->end = 0;
    stream->holds_input = false;
}

void stream_lock(struct caller caller, struct stream *stream)
{
    announce(caller, stream, sizeof stream->lock, ACCESS_READ | ACCESS_QUIET); /* it may be NULL */
    CALL(caller, &call_stream_lock, (long)stream);
}

void stream_unlock(struct caller caller, struct stream *stream)
{
    CALL(caller, &call_stream_unlock, (long)stream);
}

static bool fail(struct caller caller, struct stream *stream)
{
    change(caller, stream, 0);
    stream->failed = true;
    return false;
}

/* Write out what is buffered, or give back what was read ahead. */
static bool flush(struct caller caller, struct stream *stream)
{
    const long size = (long)(stream->end - stream->start);
    const int error = self->error;
    bool ok = true;

    if (size > 0 && stream->holds_input &&
        CALL(caller, &call_lseek, stream->fd, -size, SEEK_CUR) < 0) {
        self->error = error;
        return true;
    }
    if (size > 0 && !stream->holds_input)
        ok = CALL(caller, &call_write_buffer, stream->fd, (long)stream->buffer, size) == size;
    empty(caller, stream);
    return ok || fail(caller, stream);
}

static void choose_buffering(struct caller caller, struct stream *stream)
{
    if (stream->buffering != BUFFERING_UNSET)
        return;

    const int error = self->error;
    const bool is_terminal = CALL(caller, &call_isatty, stream->fd);

    self->error = error;
    change(caller, stream, 0);
    stream->buffering = is_terminal ? BUFFERING_LINE : BUFFERING_FULL;
}

static bool append_to(struct caller caller, struct stream *stream, const char *text, size_t size)
{
    while (size > 0) {
        if (stream->end == STREAM_BUFFER && !flush(caller, stream))
            return false;

        const size_t part = size < STREAM_BUFFER - stream->end ? size : STREAM_BUFFER - stream->end;
        change(caller, stream, stream->end + part);
        memcpy(stream->buffer + stream->end, text, part);
        stream->end += part;
        text += part;
        size -= part;
    }
    return true;
}

static bool write_locked(struct caller caller, struct stream *stream, const char *text, size_t size)
{
    if (!stream->writes) {
        self->error = EBADF;
        return fail(caller, stream);
    }
    if (stream->holds_input && flush(caller, stream))
        empty(caller, stream);
    choose_buffering(caller, stream);

    const char *const last = stream->buffering == BUFFERING_LINE ? memrchr(text, '\n', size) : NULL;
    const size_t at_once = stream->buffering == BUFFERING_NONE ? size
                           : last                              ? (size_t)(last + 1 - text)
                                                               : 0;
    return append_to(caller, stream, text, at_once) && (!at_once || flush(caller, stream)) &&
           append_to(caller, stream, text + at_once, size - at_once);
}

/* Whether this goes to a screen that nobody is judging, and so needs neither buffer nor lock. */
static bool is_unwatched(struct caller caller, const struct stream *stream)
{
    announce(caller, stream, sizeof stream->lock, ACCESS_READ | ACCESS_QUIET);
    return stream->writes && CALL(caller, &call_is_unwatched, stream->fd);
}

bool stream_write(struct caller caller, struct stream *stream, const char *text, size_t size)
{
    if (is_unwatched(caller, stream))
        return CALL(caller, &call_write_buffer, stream->fd, (long)text, (long)size) >= 0;
    stream_lock(caller, stream);

    const bool ok = write_locked(caller, stream, text, size);
    stream_unlock(caller, stream);
    return ok;
}

int stream_flush(struct caller caller, struct stream *stream)
{
    if (is_unwatched(caller, stream))
        return 0;
    stream_lock(caller, stream);

    const bool ok = flush(caller, stream);
    stream_unlock(caller, stream);
    return ok ? 0 : EOF;
}

int stream_peek(struct caller caller, struct stream *stream)
{
    if (!stream->reads) {
        self->error = EBADF;
        fail(caller, stream);
        return EOF;
    }
    if ((!stream->holds_input || stream->start == stream->end) && !stream->at_end) {
        flush(caller, stream);

        const long got = CALL(caller, &call_read_buffer, stream->fd, (long)stream->buffer,
                              stream->buffering == BUFFERING_NONE ? 1 : STREAM_BUFFER);
        change(caller, stream, 0);
        stream->holds_input = true;
        stream->end = got > 0 ? (size_t)got : 0;
        stream->at_end = got == 0;
        stream->failed |= got < 0;
    }
    return stream->holds_input && stream->start < stream->end
               ? (unsigned char)stream->buffer[stream->start]
               : EOF;
}

void stream_skip(struct caller caller, struct stream *stream)
{
    change(caller, stream, 0);
    stream->start++;
}

static struct stream *attach(struct caller caller, struct stream *stream, int fd, const char *mode)
{
    if (fd < 0)
        return NULL;
    for (size_t i = 0; !stream && i < MAX_STREAMS; i++)
        if (!library->streams[i].is_open)
            stream = &library->streams[i];
    if (!stream) {
        self->error = EMFILE;
        return NULL;
    }
    change(caller, stream, 0);
    stream->fd = fd;
    stream->is_open = true;
    stream->reads = mode[0] == 'r' || strchr(mode, '+');
    stream->writes = mode[0] != 'r' || strchr(mode, '+');
    return stream;
}

void streams_begin(struct caller caller)
{
    for (int fd = 0; fd < 3; fd++)
        library->standard[fd] = attach(caller, NULL, fd, fd ? "w" : "r");
    library->standard[2]->buffering = BUFFERING_NONE;
}

/* It waits for no stream that another thread has locked. */
void streams_end(struct caller caller)
{
    for (struct stream *each = library->streams; each < library->streams + MAX_STREAMS; each++)
        if (each->is_open && each->end > 0 && !each->lock && each != library->standard[0])
            stream_flush(caller, each);
}

static int open_for(struct caller caller, const char *path, const char *mode)
{
    const int access = strchr(mode, '+') ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;

    if (!mode[0] || !strchr("rwa", mode[0]))
        return library_fail(EINVAL);
    return (int)CALL(caller, &call_open, (long)path,
                     access | (mode[0] == 'w' ? O_CREAT | O_TRUNC : 0) |
                         (mode[0] == 'a' ? O_CREAT | O_APPEND : 0) |
                         (strchr(mode, 'x') ? O_EXCL : 0) | (strchr(mode, 'e') ? O_CLOEXEC : 0));
}

static struct stream *our_fopen(const char *path, const char *mode)
{
    return attach(CALLER, NULL, open_for(CALLER, path, mode), mode);
}

static struct stream *our_fdopen(int fd, const char *mode)
{
    return CALL(CALLER, &call_fcntl, fd, F_GETFL) < 0 ? NULL : attach(CALLER, NULL, fd, mode);
}

static int close_stream(struct caller caller, struct stream *stream)
{
    stream_lock(caller, stream);
    if (!stream->is_open && stream > library->standard[2])
        CALL(caller, &call_crash, SIGABRT, (long)"closes a FILE that is already closed");

    const bool flushed = stream->holds_input || flush(caller, stream);
    const bool closed = CALL(caller, &call_close, stream->fd) == 0;

    empty(caller, stream);
    *stream = (struct stream){.lock = stream->lock, .fd = -1};
    stream_unlock(caller, stream);
    return flushed && closed ? 0 : EOF;
}

static int our_fclose(struct stream *stream)
{
    return close_stream(CALLER, stream);
}

static struct stream *our_freopen(const char *path, const char *mode, struct stream *stream)
{
    close_stream(CALLER, stream);
    return attach(CALLER, stream, open_for(CALLER, path, mode), mode);
}

static int our_fflush(struct stream *stream)
{
    int result = 0;

    if (stream)
        return stream_flush(CALLER, stream);
    for (stream = library->streams; stream < library->streams + MAX_STREAMS; stream++)
        if (stream->is_open && stream->writes && !stream->holds_input)
            result |= stream_flush(CALLER, stream);
    return result;
}

static int set_buffering(struct caller caller, struct stream *stream, int mode)
{
    stream_flush(caller, stream);
    change(caller, stream, 0);
    stream->buffering = mode == _IONBF   ? BUFFERING_NONE
                        : mode == _IOLBF ? BUFFERING_LINE
                                         : BUFFERING_FULL;
    return 0;
}

static int our_setvbuf(struct stream *stream, const char *buffer, int mode)
{
    (void)buffer;
    return set_buffering(CALLER, stream, mode);
}

static void our_setbuf(struct stream *stream, const char *buffer)
{
    set_buffering(CALLER, stream, buffer ? _IOFBF : _IONBF);
}

static void our_setlinebuf(struct stream *stream)
{
    set_buffering(CALLER, stream, _IOLBF);
}

static int seek(struct caller caller, struct stream *stream, long offset, int whence)
{
    stream_lock(caller, stream);

    const bool ok =
        flush(caller, stream) && CALL(caller, &call_lseek, stream->fd, offset, whence) >= 0;
    change(caller, stream, 0);
    stream->at_end &= !ok;
    stream_unlock(caller, stream);
    return ok ? 0 : -1;
}

static int our_fseek(struct stream *stream, long offset, int whence)
{
    return seek(CALLER, stream, offset, whence);
}

static void our_clearerr(struct stream *stream)
{
    change(CALLER, stream, 0);
    stream->at_end = stream->failed = false;
}

static void our_rewind(struct stream *stream)
{
    seek(CALLER, stream, 0, SEEK_SET);
    our_clearerr(stream);
}

static long our_ftell(struct stream *stream)
{
    stream_lock(CALLER, stream);

    const long offset = CALL(CALLER, &call_lseek, stream->fd, 0, SEEK_CUR);
    const long buffered = (long)(stream->end - stream->start) * (stream->holds_input ? -1 : 1);

    stream_unlock(CALLER, stream);
    return offset < 0 ? -1 : offset + buffered;
}

static int our_ungetc(int byte, struct stream *stream)
{
    if (byte == EOF)
        return EOF;
    stream_lock(CALLER, stream);
    change(CALLER, stream, stream->end + 1);
    if (stream->end == 0)
        stream->start = stream->end = 1;
    if (stream->start > 0) {
        stream->buffer[--stream->start] = (char)byte;
        stream->holds_input = true;
        stream->at_end = false;
    } else {
        byte = EOF;
    }
    stream_unlock(CALLER, stream);
    return byte;
}

static void our_flockfile(struct stream *stream)
{
    stream_lock(CALLER, stream);
}

static void our_funlockfile(struct stream *stream)
{
    stream_unlock(CALLER, stream);
}

// clang-format off
static int our_feof(const struct stream *stream) { return stream->at_end; }
static int our_ferror(const struct stream *stream) { return stream->failed; }
static int our_fileno(const struct stream *stream) { return stream->fd; }
static void *address_of_stdin(void) { return &library->standard[0]; }
static void *address_of_stdout(void) { return &library->standard[1]; }
static void *address_of_stderr(void) { return &library->standard[2]; }

const struct call *const stream_functions[] = {
    FUNCTION("fopen", our_fopen), FUNCTION("fdopen", our_fdopen), FUNCTION("freopen", our_freopen),
    FUNCTION("fclose", our_fclose), FUNCTION("fflush", our_fflush), FUNCTION("setbuf", our_setbuf),
    FUNCTION("setvbuf", our_setvbuf), FUNCTION("setlinebuf", our_setlinebuf),
    FUNCTION("fseek", our_fseek), FUNCTION("ftell", our_ftell), FUNCTION("rewind", our_rewind),
    FUNCTION("feof", our_feof), FUNCTION("ferror", our_ferror), FUNCTION("clearerr", our_clearerr),
    FUNCTION("fileno", our_fileno), FUNCTION("ungetc", our_ungetc),
    FUNCTION("flockfile", our_flockfile), FUNCTION("funlockfile", our_funlockfile),
    ROW("stdin", .variable = address_of_stdin), ROW("stdout", .variable = address_of_stdout),
    ROW("stderr", .variable = address_of_stderr),
    NULL,
};
// clang-format on
