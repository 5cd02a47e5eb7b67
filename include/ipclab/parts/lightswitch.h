/* A lightswitch: the first reader into the room takes it for all, and the last one out frees it. */
#ifndef IPCLAB_PARTS_LIGHTSWITCH_H
#define IPCLAB_PARTS_LIGHTSWITCH_H

#include <ipclab/lab.h>

struct lightswitch {
    lab_sem guard; /* of `readers` */
    lab_word readers;
};

static inline void lightswitch_init(struct lightswitch *light)
{
    lab_sem_init(&light->guard, 1, "guard");
    lab_word_init(&light->readers, 0, "readers");
}

/* While the first waits for the room he keeps the guard, so the others wait behind him. */
static inline void lightswitch_enter(struct lightswitch *light, lab_sem *room)
{
    lab_sem_wait(&light->guard);
    lab_store(&light->readers, lab_load(&light->readers) + 1);
    if (lab_load(&light->readers) == 1)
        lab_sem_wait(room);
    lab_sem_post(&light->guard);
}

static inline void lightswitch_leave(struct lightswitch *light, lab_sem *room)
{
    lab_sem_wait(&light->guard);
    lab_store(&light->readers, lab_load(&light->readers) - 1);
    if (lab_load(&light->readers) == 0)
        lab_sem_post(room);
    lab_sem_post(&light->guard);
}

#endif
