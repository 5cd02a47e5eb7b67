/* A lightswitch for each class. Readers and writers never meet, but writers meet each other. */
#include <ipclab/parts/lightswitch.h>
#include <ipclab/readers-writers.h>

struct room {
    lab_sem data;
    struct lightswitch readers, writers;
};

static void init(void *shared)
{
    struct room *room = shared;

    lab_sem_init(&room->data, 1, "data");
    lightswitch_init(&room->readers);
    lab_sem_init(&room->writers.guard, 1, "writers_guard");
    lab_word_init(&room->writers.readers, 0, "writers");
}

static void start_read(void *shared, int me)
{
    struct room *room = shared;

    (void)me;
    lightswitch_enter(&room->readers, &room->data);
}

static void end_read(void *shared, int me)
{
    struct room *room = shared;

    (void)me;
    lightswitch_leave(&room->readers, &room->data);
}

static void start_write(void *shared, int me)
{
    struct room *room = shared;

    (void)me;
    lightswitch_enter(&room->writers, &room->data);
}

static void end_write(void *shared, int me)
{
    struct room *room = shared;

    (void)me;
    lightswitch_leave(&room->writers, &room->data);
}

LAB_READERS_WRITERS_SOLUTION = {
    .shared_size = sizeof(struct room),
    .init = init,
    .start_read = start_read,
    .end_read = end_read,
    .start_write = start_write,
    .end_write = end_write,
};
