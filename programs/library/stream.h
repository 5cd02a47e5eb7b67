/* The buffers of stdio. They are in the program's memory, so fork copies them as it really does. */
#ifndef PROGRAMS_LIBRARY_STREAM_H
#define PROGRAMS_LIBRARY_STREAM_H

#include "programs/library/data.h"

/* Open stdin, stdout and stderr; and flush every stream, as exit does. */
void streams_begin(struct caller caller);
void streams_end(struct caller caller);

int stream_flush(struct caller caller, struct stream *stream);
bool stream_write(struct caller caller, struct stream *stream, const char *text, size_t size);

/* To read: lock the stream, look at the next byte or EOF, skip that byte, and so on; and unlock. */
void stream_lock(struct caller caller, struct stream *stream);
int stream_peek(struct caller caller, struct stream *stream);
void stream_skip(struct caller caller, struct stream *stream);
void stream_unlock(struct caller caller, struct stream *stream);

#endif
