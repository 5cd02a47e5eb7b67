/* A program that inherited no memory can still share some: it opens the region and the semaphore by
 * name. The guest here starts afresh through exec, and is told nothing but that name.
 *
 * mmap puts the region wherever there is room, so each program has it at its own address. A pointer
 * that one stores is nonsense to the other. An offset from the region's start is right for both. */
#define LESSON lesson_shm_attach
#include "lesson.h"

#include <semaphore.h>
#include <stdint.h>

struct board {
    struct board *owners_address;
    char *pointer; /* two ways to say where the message is */
    size_t offset;
    char space[64];
};

static struct board *map(int fd)
{
    struct board *board = mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

    require(board != MAP_FAILED, "mmap");
    return board;
}

_Noreturn static void be_guest(const char *name)
{
    const int fd = CHECK(shm_open(name, O_RDWR, 0));
    sem_t *answered = sem_open(name, 0);
    struct board *board = map(fd);

    require(answered != SEM_FAILED, "sem_open");

    /* Where addresses are not randomised, as under gdb, the two can agree by luck. */
    if (board == board->owners_address) {
        board = map(fd);
        CHECK(munmap(board->owners_address, sizeof *board));
    }

    char *message = (char *)board + board->offset;
    const bool inside = (uintptr_t)board->pointer - (uintptr_t)board < sizeof *board;
    printf("guest %d opens both by name, and maps the region at %p\n", getpid(), (void *)board);
    printf("  the pointer %p is %s its region\n", (void *)board->pointer,
           inside ? "inside" : "outside");
    printf("  the offset %zu leads to %p, which holds \"%s\"\n", board->offset, (void *)message,
           message);
    snprintf(message, sizeof board->space, "hello from the guest");
    CHECK(sem_post(answered));
    leave();
}

static void be_owner(const char *name)
{
    const int fd = CHECK(shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600));
    sem_t *answered = sem_open(name, O_CREAT | O_EXCL, 0600, 0);

    require(answered != SEM_FAILED, "sem_open");
    CHECK_ZERO(posix_fallocate(fd, 0, sizeof(struct board)));

    struct board *board = map(fd);
    board->owners_address = board;
    board->pointer = board->space;
    board->offset = (size_t)(board->space - (char *)board);
    snprintf(board->space, sizeof board->space, "hello from the owner");
    printf("owner %d creates a region and a semaphore, both named %s\n", getpid(), name);
    printf("  it maps the region at %p\n", (void *)board);
    printf("  it leaves a message at pointer %p, which is offset %zu\n", (void *)board->pointer,
           board->offset);

    const pid_t guest = CHECK(fork());
    if (guest == 0) {
        execl("/proc/self/exe", "guest", "lesson", "shm-attach", "--guest", name, (char *)NULL);
        fail("execl", errno);
    }
    CHECK(sem_wait(answered));
    printf("the semaphore wakes the owner, which reads \"%s\"\n", board->space);
    reap(guest);

    /* Names outlive processes. Without these two calls they would stay in /dev/shm. */
    CHECK(shm_unlink(name));
    CHECK(sem_unlink(name));
}

int main(int argc, char **argv)
{
    if (argc > 2 && strcmp(argv[argc - 2], "--guest") == 0)
        be_guest(argv[argc - 1]);
    be_owner(shared_name());
    return 0;
}
