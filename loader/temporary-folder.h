/* A private temporary folder that cannot be left behind. */
#ifndef LOADER_TEMPORARY_FOLDER_H
#define LOADER_TEMPORARY_FOLDER_H

#include "base/error.h"

typedef bool folder_job(void *context, struct error *error);

/* Do a job in a child process, whose working folder and $TMPDIR are new and empty. The child
 * removes the folder afterwards, even if the lab has meanwhile died of SIGKILL. All that comes back
 * is the error, the first `size` bytes of `context`, and what the job wrote to open files. */
bool in_temporary_folder(folder_job *job, void *context, size_t size, struct error *error);

/* For the job: write a file there, making the folders on its path. */
bool temporary_file_write(const char *path, const char *text, struct error *error);

#endif
