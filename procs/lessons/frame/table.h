/* The list of lessons. To add one, write its file, name it in build.am and give it a row here. */
#ifndef PROCS_LESSONS_FRAME_TABLE_H
#define PROCS_LESSONS_FRAME_TABLE_H

/* Its source is procs/lessons/NAME.c, whose opening comment explains what it shows. */
struct lesson {
    const char *name;
    const char *summary;
    const char *manual; /* the pages to read next */

    /* Its main, in whichever form it has. One that takes arguments can start itself again as
     * `run-problem lesson NAME --guest ARGUMENT`. */
    int (*main)(void);
    int (*main_with_arguments)(int argc, char **argv);
};

/* In teaching order. The last has a NULL name. */
extern const struct lesson lessons[];

#endif
