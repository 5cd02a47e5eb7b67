/* Strings, numbers, sorting and options. The C library's own accesses call no hook, so each is
 * announced here, or by the letters of its row. */
#include "programs/kernel/calls.h"
#include "programs/library/library.h"

#include <errno.h>
#include <getopt.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

bool is_pure_function(const char *name)
{
    /* Each of these is there for float and long double too. */
    static const char mathematics[] =
        " sqrt cbrt pow exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan atan2 sinh"
        " cosh tanh asinh acosh atanh hypot fabs floor ceil round lround llround trunc rint lrint"
        " nearbyint fmod remainder fmin fmax fdim fma ldexp copysign erf erfc tgamma nan ";
    static const char others[] =
        " abs labs llabs div ldiv lldiv ffs difftime isalnum isalpha isascii isblank iscntrl"
        " isdigit isgraph islower isprint ispunct isspace isupper isxdigit tolower toupper"
        " __ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc strerror"
        " strsignal getenv environ getpagesize sysconf get_nprocs getuid"
        " geteuid getgid getegid htonl htons ntohl ntohs pthread_equal bsearch toascii "
        "sched_get_priority_min"
        " sched_get_priority_max __libc_current_sigrtmin __libc_current_sigrtmax ";
    char word[64] = "", stem[64] = "";
    const int length = (int)strlen(name);

    append(word, sizeof word, " %s ", name);
    append(stem, sizeof stem, " %.*s ", length - (strchr("fl", name[length - 1]) != NULL), name);
    return strstr(others, word) || strstr(mathematics, word) || strstr(mathematics, stem);
}

static double read_real(struct caller caller, const char *text, char **end)
{
    announce_string(caller, text, SIZE_MAX);
    if (end)
        announce(caller, end, sizeof *end, ACCESS_WRITE);
    return strtod(text, end);
}

static double our_atof(const char *text)
{
    return read_real(CALLER, text, NULL);
}

static double our_strtod(const char *text, char **end)
{
    return read_real(CALLER, text, end);
}

static float our_strtof(const char *text, char **end)
{
    return (float)read_real(CALLER, text, end);
}

static void *our_memcpy(void *to, const void *from, size_t size)
{
    announce(CALLER, from, size, ACCESS_READ);
    announce(CALLER, to, size, ACCESS_WRITE);
    return size ? memmove(to, from, size) : to;
}

static void *our_memset(void *to, int byte, size_t size)
{
    announce(CALLER, to, size, ACCESS_WRITE);
    return size ? memset(to, byte, size) : to;
}

static char *duplicate(struct caller caller, const char *text, size_t most)
{
    announce_string(caller, text, most);

    const size_t length = strnlen(text, most);
    char *const copy = as_pointer(CALL(caller, &call_malloc, (long)length + 1));
    if (copy) {
        announce(caller, copy, length, ACCESS_WRITE);
        memcpy(copy, text, length);
    }
    return copy;
}

static char *our_strdup(const char *text)
{
    return duplicate(CALLER, text, HEAP_SIZE);
}

static char *our_strndup(const char *text, size_t most)
{
    return duplicate(CALLER, text, most);
}

static void *our_malloc(size_t size)
{
    return as_pointer(CALL(CALLER, &call_malloc, (long)size));
}

/* A new block is all zeros anyway. */
static void *our_calloc(size_t count, size_t size)
{
    return as_pointer(
        CALL(CALLER, &call_malloc, size && count > SIZE_MAX / size ? -1 : (long)(count * size)));
}

/* To free a block is to write to all of it. */
static size_t announce_freeing(struct caller caller, void *block)
{
    const size_t size = (size_t)CALL(caller, &call_block_size, (long)block);

    announce(caller, block, size, ACCESS_WRITE);
    return size;
}

static void our_free(void *block)
{
    if (block) {
        announce_freeing(CALLER, block);
        CALL(CALLER, &call_free, (long)block);
    }
}

static void *our_realloc(void *block, size_t size)
{
    const size_t old_size = block ? announce_freeing(CALLER, block) : 0;
    void *const moved = block && !size ? NULL : as_pointer(CALL(CALLER, &call_malloc, (long)size));

    if (moved && block) {
        announce(CALLER, moved, size, ACCESS_WRITE);
        memcpy(moved, block, old_size < size ? old_size : size);
    }
    if (block && (moved || !size))
        CALL(CALLER, &call_free, (long)block);
    return moved;
}

static char *next_token(struct caller caller, char *text, const char *separators, char **rest)
{
    const char *const start = text ? text : *rest;

    announce(caller, rest, sizeof *rest, ACCESS_WRITE);
    announce(caller, start, strlen(start) + 1, ACCESS_WRITE);
    return strtok_r(text, separators, rest);
}

static char *our_strtok(char *text, const char *separators)
{
    return next_token(CALLER, text, separators, &library->token);
}

static char *our_strtok_r(char *text, const char *separators, char **rest)
{
    return next_token(CALLER, text, separators, rest);
}

static char *our_strsep(char **rest, const char *separators)
{
    announce(CALLER, rest, sizeof *rest, ACCESS_WRITE);
    if (*rest)
        announce(CALLER, *rest, strlen(*rest) + 1, ACCESS_WRITE);
    return strsep(rest, separators);
}

/* Shell's sort. glibc's would keep memory of its own while the program's comparison runs. */
static void our_qsort(char *items, size_t count, size_t size,
                      int (*compare)(const void *, const void *))
{
    announce(CALLER, items, count * size, ACCESS_WRITE);
    for (size_t gap = count; gap > 1;) {
        gap = gap < 16 ? 1 : gap * 5 / 11;
        for (size_t i = gap; i < count; i++) {
            for (char *a = items + i * size, *b; a >= items + gap * size; a = b) {
                if (compare(b = a - gap * size, a) <= 0)
                    break;
                announce(CALLER, b, size, ACCESS_WRITE | ACCESS_QUIET);
                announce(CALLER, a, size, ACCESS_WRITE | ACCESS_QUIET);
                for (size_t byte = 0; byte < size; byte++) {
                    const char kept = a[byte];

                    a[byte] = b[byte];
                    b[byte] = kept;
                }
            }
        }
    }
}

static int our_getopt_long(int count, char *const words[], const char *letters,
                           const struct option *names, int *index)
{
    announce(CALLER, library, offsetof(struct library_data, token), ACCESS_WRITE | ACCESS_QUIET);
    optind = library->reads_options ? library->optind : 0; /* 0 makes glibc begin anew */
    opterr = 0;

    const int found = getopt_long(count, words, letters, names, index);
    library->reads_options = true;
    library->optarg = optarg;
    library->optind = optind;
    library->optopt = optopt;
    return found;
}

static int our_getopt(int count, char *const words[], const char *letters)
{
    return our_getopt_long(count, words, letters, NULL, NULL);
}

static char *our_setlocale(void)
{
    static char only[] = "C";

    return only;
}

// clang-format off
#define VARIABLE(name) static void *address_of_##name(void) { return &library->name; }
VARIABLE(optarg) VARIABLE(optind) VARIABLE(opterr) VARIABLE(optopt)

const struct call *const string_functions[] = {
    PLAIN(strlen, "s"), PLAIN(strnlen, "bn"), PLAIN(strcmp, "ss"), PLAIN(strncmp, "bbn"),
    PLAIN(strcasecmp, "ss"), PLAIN(strncasecmp, "bbn"), PLAIN(strcoll, "ss"), PLAIN(strchr, "si"),
    PLAIN(strrchr, "si"), PLAIN(index, "si"), PLAIN(strstr, "ss"), PLAIN(strcasestr, "ss"),
    PLAIN(strspn, "ss"), PLAIN(strcspn, "ss"), PLAIN(strpbrk, "ss"), PLAIN(strcpy, "ds"),
    PLAIN(stpcpy, "ds"), PLAIN(strncpy, "wbn"), PLAIN(strcat, "as"), PLAIN(strncat, "abn"),
    PLAIN(memcmp, "rrn"), PLAIN(bcmp, "rrn"), PLAIN(memchr, "rin"), PLAIN(mempcpy, "wrn"),
    PLAIN(bzero, "wn"), PLAIN(bcopy, "rwn"), PLAIN(basename, "s"),
    PLAIN(rindex, "si"), PLAIN(strchrnul, "si"), FUNCTION("strsep", our_strsep),
    PLAIN(atoi, "s"), PLAIN(atol, "s"), PLAIN(atoll, "s"), PLAIN(strtol, "s8i"),
    PLAIN(strtoul, "s8i"), PLAIN(strtoll, "s8i"), PLAIN(strtoull, "s8i"),
    FUNCTION("atof", our_atof), FUNCTION("strtod", our_strtod), FUNCTION("strtof", our_strtof),
    FUNCTION("memcpy", our_memcpy), FUNCTION("memmove", our_memcpy), FUNCTION("memset", our_memset),
    FUNCTION("__tsan_memcpy", our_memcpy), FUNCTION("__tsan_memmove", our_memcpy),
    FUNCTION("__tsan_memset", our_memset),
    FUNCTION("strdup", our_strdup), FUNCTION("strndup", our_strndup),
    FUNCTION("malloc", our_malloc), FUNCTION("calloc", our_calloc),
    FUNCTION("realloc", our_realloc), FUNCTION("free", our_free),
    FUNCTION("strtok", our_strtok), FUNCTION("strtok_r", our_strtok_r),
    FUNCTION("qsort", our_qsort), FUNCTION("setlocale", our_setlocale),
    FUNCTION("getopt", our_getopt), FUNCTION("__posix_getopt", our_getopt),
    FUNCTION("getopt_long", our_getopt_long),
    ROW("optarg", .variable = address_of_optarg), ROW("optind", .variable = address_of_optind),
    ROW("opterr", .variable = address_of_opterr), ROW("optopt", .variable = address_of_optopt),

    /* Attributes are plain data, which the model reads with the matching getters. */
    PLAIN(pthread_attr_init, "A"), PLAIN(pthread_attr_destroy, "p"),
    PLAIN(pthread_attr_setdetachstate, "Ai"), PLAIN(pthread_attr_getdetachstate, "p4"),
    PLAIN(pthread_attr_setstacksize, "Al"), PLAIN(pthread_attr_getstacksize, "p8"),
    PLAIN(pthread_attr_setscope, "Ai"), PLAIN(pthread_attr_getscope, "p4"),
    PLAIN(pthread_attr_setschedpolicy, "Ai"), PLAIN(pthread_attr_getschedpolicy, "p4"),
    PLAIN(pthread_mutexattr_init, "4"), PLAIN(pthread_mutexattr_destroy, "p"),
    PLAIN(pthread_mutexattr_settype, "4i"), PLAIN(pthread_mutexattr_gettype, "p4"),
    PLAIN(pthread_mutexattr_setpshared, "4i"), PLAIN(pthread_mutexattr_getpshared, "p4"),
    PLAIN(pthread_mutexattr_setrobust, "4i"), PLAIN(pthread_mutexattr_getrobust, "p4"),
    PLAIN(pthread_condattr_init, "4"), PLAIN(pthread_condattr_destroy, "p"),
    PLAIN(pthread_condattr_setpshared, "4i"), PLAIN(pthread_condattr_getpshared, "p4"),
    PLAIN(pthread_condattr_setclock, "4i"), PLAIN(pthread_rwlockattr_init, "8"),
    PLAIN(pthread_rwlockattr_destroy, "p"), PLAIN(pthread_rwlockattr_setpshared, "8i"),
    PLAIN(pthread_rwlockattr_setkind_np, "8i"), PLAIN(pthread_barrierattr_init, "4"),
    PLAIN(pthread_barrierattr_destroy, "p"), PLAIN(pthread_barrierattr_setpshared, "4i"),
    PLAIN(pthread_attr_setinheritsched, "Ai"), PLAIN(pthread_attr_getinheritsched, "p4"),
    PLAIN(pthread_attr_setschedparam, "Aq"), PLAIN(pthread_attr_getschedparam, "p4"),
    PLAIN(pthread_attr_setguardsize, "Al"), PLAIN(pthread_attr_getguardsize, "p8"),
    PLAIN(pthread_mutexattr_setprotocol, "4i"), PLAIN(pthread_mutexattr_getprotocol, "p4"),
    PLAIN(sigemptyset, "8"), PLAIN(sigfillset, "8"), PLAIN(sigaddset, "8i"), PLAIN(sigdelset, "8i"),
    PLAIN(sigismember, "pi"),
    NULL,
};
// clang-format on
