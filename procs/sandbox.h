/* Starting the lab again inside bubblewrap. There it has no network, sees no other process, and
 * sees only the system, itself and the files that it is shown. All of those are read-only, and keep
 * their paths. It can write only to $TMPDIR, which is new and is in memory. */
#ifndef PROCS_SANDBOX_H
#define PROCS_SANDBOX_H

#include "base/arena.h"

struct word_list {
    const char **words;
    size_t count, capacity;
};

/* All zeros shows nothing yet. It is for a process that is about to exec, so nothing frees it. */
struct sandbox {
    struct arena arena;
    struct word_list arguments; /* for bubblewrap */
    struct word_list links;     /* that have been made */
    struct word_list shown;     /* files, and whole folders */
    struct error error;         /* which sandbox_enter reports */
};

/* Show a file, or a folder and all that is in it. A path that leads nowhere is ignored. */
void sandbox_show(struct sandbox *sandbox, const char *path);

/* Show that a folder is there, and nothing that is in it. */
void sandbox_show_empty(struct sandbox *sandbox, const char *path);

/* Show what a shell command needs: each program that it names, with the programs, libraries and
 * headers that are installed with that one, and each other file that it names. */
void sandbox_show_command(struct sandbox *sandbox, const char *command);

/* Replace this process. `arguments` follow the lab's name and end with NULL. `setting` is one more
 * "NAME=VALUE" for an environment that keeps little else. It returns only if it fails. */
void sandbox_enter(struct sandbox *sandbox, const char *const arguments[], const char *setting,
                   struct error *error);

#endif
