/* No part of the program: it is put before a user's file that prints, in the build for the
 * explorer.
 *
 * Arguments are still evaluated, since they may be shared operations. But the optimiser now sees
 * that nothing uses them, and drops a counter that was kept only to be printed, which would
 * otherwise make every lap of a spin loop a new state. */
#include <stdio.h>
#include <time.h>

__attribute__((const)) static inline int lab_silence(int nothing, ...)
{
    return nothing;
}

#define LAB_SILENCE(...) lab_silence(0, __VA_ARGS__)

/* The C library may have any of these as a macro already. */
#undef printf
#undef fprintf
#undef putc
#undef putchar

#define printf(...) LAB_SILENCE(__VA_ARGS__)
#define fprintf(...) LAB_SILENCE(__VA_ARGS__)
#define vprintf(...) LAB_SILENCE(__VA_ARGS__)
#define vfprintf(...) LAB_SILENCE(__VA_ARGS__)
#define puts(...) LAB_SILENCE(__VA_ARGS__)
#define fputs(...) LAB_SILENCE(__VA_ARGS__)
#define putc(...) LAB_SILENCE(__VA_ARGS__)
#define fputc(...) LAB_SILENCE(__VA_ARGS__)
#define putchar(...) LAB_SILENCE(__VA_ARGS__)
#define fwrite(...) LAB_SILENCE(__VA_ARGS__)
#define perror(...) LAB_SILENCE(__VA_ARGS__)
#define fflush(...) LAB_SILENCE(__VA_ARGS__)
#define setbuf(...) LAB_SILENCE(__VA_ARGS__)
#define setvbuf(...) LAB_SILENCE(__VA_ARGS__)
#define setlinebuf(...) LAB_SILENCE(__VA_ARGS__)

/* These too may be printed. For any other use they stay, and the rules refuse them. */
__attribute__((const)) int getpid(void);
__attribute__((const)) int getppid(void);
__attribute__((const)) time_t time(time_t *);
__attribute__((const)) clock_t clock(void);
