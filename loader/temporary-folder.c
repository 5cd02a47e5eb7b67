#include "loader/temporary-folder.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    OPEN_FOLDERS = 1, /* descriptors may be scarce */
    REMOVAL_TRIES = 20,
};

struct outcome {
    bool finished;
    struct error error;
    unsigned char context[];
};

bool temporary_file_write(const char *path, const char *text, struct error *error)
{
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        char folder[PATH_MAX] = "";

        append(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        if (mkdir(folder, 0700) != 0 && errno != EEXIST)
            return error_call(error, "mkdir in the temporary folder", errno);
    }

    FILE *file = fopen(path, "we");
    if (!file)
        return error_call(error, "open in the temporary folder", errno);

    const bool written = fputs(text, file) >= 0;
    return (fclose(file) == 0 && written) ||
           error_call(error, "write in the temporary folder", errno);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

/* A compiler that has just been killed may still make one last file. */
static void remove_folder(const char *path, struct error *error)
{
    for (int tries = 1; nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) != 0;
         tries++) {
        if (tries == REMOVAL_TRIES) {
            error_failed(error, "cannot remove %s: %s", path, strerror(errno));
            return;
        }
        clock_sleep(5 * MILLISECOND);
    }
}

static bool make_folder(char path[PATH_MAX], struct error *error)
{
    const char *const chosen = getenv("TMPDIR");
    const char *const parent = chosen && chosen[0] ? chosen : "/tmp";

    if (realpath(parent, path)) {
        append(path, PATH_MAX, "/ipclab-XXXXXX");
        if (mkdtemp(path))
            return true;
    }
    return error_failed(error,
                        "mkdtemp failed in %s: %s; set TMPDIR to a folder that you can write to",
                        parent, strerror(errno));
}

/* In a session of its own, it is spared a signal to the lab's group. It hears of the lab's death by
 * SIGTERM, which only cuts the job short. */
static void work_in_folder(folder_job *job, void *context, struct error *error)
{
    char path[PATH_MAX];

    if (!interrupt_catch(error))
        return;
    if (setsid() < 0 || prctl(PR_SET_PDEATHSIG, SIGTERM) != 0) {
        error_call(error, "setsid or prctl", errno);
        return;
    }
    if (!make_folder(path, error))
        return;
    if (chdir(path) != 0 || setenv("TMPDIR", path, true) != 0)
        error_call(error, "chdir or setenv", errno);
    else
        (void)job(context, error);
    (void)close(STDIN_FILENO); /* removing takes a descriptor, and none may be free */
    remove_folder(path, error);
}

static void await(pid_t child, struct error *error)
{
    pid_t ended;

    while ((ended = child_wait(child, NULL, WNOHANG)) == 0) {
        if (interrupt_signal())
            (void)kill(child, SIGTERM); /* it is our child, and not yet reaped */
        clock_sleep(MILLISECOND);
    }
    if (ended < 0)
        error_call(error, "waitpid", errno);
}

bool in_temporary_folder(folder_job *job, void *context, size_t size, struct error *error)
{
    if (!interrupt_catch(error))
        return false;

    struct outcome *outcome = mmap(NULL, sizeof *outcome + size, PROT_READ | PROT_WRITE,
                                   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (outcome == MAP_FAILED)
        return error_call(error, "mmap", errno);

    const pid_t child = child_fork(error);
    if (child == 0) {
        work_in_folder(job, context, &outcome->error);
        memcpy(outcome->context, context, size);
        outcome->finished = true;
        _exit(EXIT_SUCCESS);
    }
    if (child > 0)
        await(child, error);
    if (interrupt_signal())
        error_failed(error, "stopped by %s", signal_name(interrupt_signal()));
    if (!outcome->finished)
        error_failed(error, "the process that keeps the temporary folder was killed");
    if (error->kind == ERROR_NONE) {
        memcpy(context, outcome->context, size);
        *error = outcome->error;
    }
    (void)munmap(outcome, sizeof *outcome + size); /* fails only if never mapped */
    return error->kind == ERROR_NONE;
}
