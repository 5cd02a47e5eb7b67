/* Readers and writers. Any number may read at once, but a writer must be alone.
 *
 * Each reader repeats: start_read; read; end_read. Each writer: start_write; write; end_write.
 * Both classes are numbered from 0, so reader 0 and writer 0 are different processes. */
#ifndef IPCLAB_READERS_WRITERS_H
#define IPCLAB_READERS_WRITERS_H

#include <ipclab/lab.h>

#define LAB_MAX_READERS 64
#define LAB_MAX_WRITERS 64

struct lab_readers_writers_solution {
    LAB_COMMON_FIELDS;
    void (*start_read)(void *shared, int me);
    void (*end_read)(void *shared, int me);
    void (*start_write)(void *shared, int me);
    void (*end_write)(void *shared, int me);
};

#define LAB_READERS_WRITERS_SOLUTION LAB_SOLUTION("readers-writers", lab_readers_writers_solution)

/* --readers and --writers. Either may be 0. */
LAB_INLINE int lab_readers(void)
{
    return lab_sizes[0];
}

LAB_INLINE int lab_writers(void)
{
    return lab_sizes[1];
}

#endif
