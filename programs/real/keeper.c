#include "programs/real/keeper.h"

#include "base/child.h"
#include "programs/real/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/prctl.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

/* The leader of the program's process group. It adopts the orphans, as init would. */
_Noreturn static void lead(void)
{
    if (setpgid(0, 0) != 0 || prctl(PR_SET_CHILD_SUBREAPER, 1) != 0 ||
        signal(SIGCHLD, SIG_IGN) == SIG_ERR || !child_limit(RLIMIT_CORE, 0))
        _exit(EXIT_FAILURE);
    for (size_t place = 0; place < world.started_count; place++) {
        const pid_t pid = fork();

        if (pid == 0)
            worker_main(place);
        channel->pids[place] = pid;
    }
    (void)sem_post(&channel->done); /* if this fails, the lab's wait runs out */
    closefrom(STDIN_FILENO);
    for (;;)
        pause();
}

/* Nothing can be done here about a failure, and what is already gone needs no removing. */
static void clear_up(const char *folder)
{
    for (long i = 0; i < MAX_RESOURCES; i++) {
        const struct real_object object = channel->objects[i];

        (void)unlink(resource_path(i));
        if (object.kind == RESOURCE_SEGMENT)
            (void)shmctl(object.id, IPC_RMID, NULL);
        if (object.kind == RESOURCE_SEMAPHORE_SET)
            (void)semctl(object.id, 0, IPC_RMID);
        if (object.kind == RESOURCE_SYSTEM_V_QUEUE)
            (void)msgctl(object.id, IPC_RMID, NULL);
    }
    (void)rmdir(folder);
}

/* In a session of its own, Ctrl-C reaches neither it nor the program. */
_Noreturn static void keep(const char *folder, int pipe)
{
    char byte;

    if (chdir(folder) != 0) {
        (void)rmdir(folder);
        _exit(EXIT_FAILURE);
    }

    const pid_t leader = setsid() >= 0 && prctl(PR_SET_CHILD_SUBREAPER, 1) == 0 ? fork() : -1;
    if (leader == 0)
        lead();
    if (leader > 0) {
        (void)setpgid(leader, leader); /* whichever of the two comes first does it */
        while (read(pipe, &byte, 1) < 0 && errno == EINTR)
            continue;
        (void)kill(-leader, SIGKILL);
        while (child_wait(-1, NULL, 0) > 0)
            continue;
    }
    clear_up(folder);
    _exit(EXIT_SUCCESS);
}

static bool open_channel(struct error *error)
{
    channel = mmap(NULL, sizeof *channel, PROT_READ | PROT_WRITE,
                   MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (channel == MAP_FAILED)
        return error_call(error, "mmap", errno);
    for (size_t i = 0; i <= MAX_THREADS; i++)
        if (sem_init(i < MAX_THREADS ? &channel->turns[i] : &channel->done, 1, 0) != 0)
            return error_call(error, "sem_init", errno);
    return true;
}

bool keeper_start(struct keeper *keeper, struct error *error)
{
    const char *const parent = getenv("TMPDIR");
    char folder[PATH_MAX] = "";
    int ends[2];

    append(folder, sizeof folder, "%s/ipclab-XXXXXX", parent && parent[0] == '/' ? parent : "/tmp");
    if (!open_channel(error))
        return false;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return error_call(error, "pipe2", errno);
    *keeper = (struct keeper){.pid = -1, .pipe = ends[1], .folder = -1};
    if (!mkdtemp(folder))
        error_call(error, "mkdtemp", errno);
    else if ((keeper->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC)) < 0 ||
             (keeper->pid = fork()) < 0)
        (void)(error_call(error, keeper->folder < 0 ? "open" : "fork", errno) || rmdir(folder));
    if (keeper->pid == 0) {
        (void)close(ends[1]); /* closing a pipe loses nothing */
        keep(folder, ends[0]);
    }
    (void)close(ends[0]);
    if (keeper->pid < 0)
        keeper_stop(keeper);
    return keeper->pid > 0;
}

/* Nothing was written through these descriptors, and the keeper reports nothing. */
void keeper_stop(struct keeper *keeper)
{
    (void)close(keeper->pipe);
    if (keeper->folder >= 0)
        (void)close(keeper->folder);
    if (keeper->pid > 0)
        (void)child_wait(keeper->pid, NULL, 0);
    (void)munmap(channel, sizeof *channel);
    channel = NULL;
}
