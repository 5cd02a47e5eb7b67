/* The call that a thread stands at, in words. */
#ifndef PROGRAMS_STORY_WORDS_H
#define PROGRAMS_STORY_WORDS_H

#include "programs/kernel/kernel.h"

enum {
    WORDS_SIZE = 320
};

/* Its line. One that has returned from its first function stands at the end of that. */
code_site thread_site(const struct thread *thread);
struct location thread_location(const struct thread *thread);

/* "sem_wait(forks[1])", "reads counter = 2". `subject` may be NULL. */
void describe_call(const struct thread *thread, const char *subject, char text[WORDS_SIZE]);

/* Add the value of a few bytes after `lead`, if they look like a small whole number. */
void append_value(char text[WORDS_SIZE], const char *lead, const struct thread *thread,
                  const void *address, size_t size);

/* Add printed text in quotation marks, with its last newline left out. */
void append_printed(char text[WORDS_SIZE], const char *printed, size_t size);

#endif
