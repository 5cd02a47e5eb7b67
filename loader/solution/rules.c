#include "loader/solution/rules.h"

#include "base/embedded.h"
#include "loader/pasted.h"
#include "loader/solution/runtime.h"

#include <dlfcn.h>
#include <fnmatch.h>
#include <string.h>

/* Lists of names are shell patterns with spaces between. */

/* These depend on their arguments alone, or end in a trap that the lab explains. */
static const char allowed[] =
    "memcpy memmove memset memcmp memchr bzero bcmp strlen strnlen strcmp strncmp strcpy strncpy "
    "stpcpy strcat strncat strchr "
    "strrchr strstr sprintf snprintf vsnprintf abs labs llabs div ldiv ffs ffsl ffsll rand_r "
    "ceil floor round trunc fabs fmin fmax sqrt pow log log2 exp exp2 abort __assert_fail "
    "__stack_chk_fail __stack_chk_guard stdout stderr";

static const char printing[] = "printf fprintf vprintf vfprintf puts fputs putc fputc putchar "
                               "fwrite perror fflush setbuf setvbuf setlinebuf";

/* <ipclab/seam.h> calls these itself, so only the text shows whether the user did. */
static const char *const shared_with_the_lab[] = {"pthread_mutex_lock", "pthread_mutex_unlock"};

/* These compile to an instruction, and so are found only in the text. */
static const char *const instructions[] = {
    "atomic_thread_fence", "__atomic_thread_fence", "__sync_synchronize", "_mm_mfence", "__rdtsc",
    "__builtin_ia32_rdtsc"};

#define UNSEEN "which the checker cannot see"

static const struct rule rules[] = {
    {"sem_* semget semop semctl", UNSEEN,
     "make the semaphore a lab_sem in the shared struct, and use lab_sem_init, lab_sem_wait and "
     "lab_sem_post"},
    {"pthread_mutex* pthread_spin_* mtx_*", UNSEEN,
     "make the mutex a lab_mutex in the shared struct, and use lab_mutex_init, lab_mutex_lock and "
     "lab_mutex_unlock"},
    {"pthread_cond* cnd_*", UNSEEN,
     "make the condition a lab_cond in the shared struct, and use lab_cond_init, lab_cond_wait and "
     "lab_cond_signal"},
    {"pthread_rwlock*", UNSEEN,
     "make the lock a lab_rwlock in the shared struct, and use lab_rwlock_init, lab_rwlock_rdlock "
     "and lab_rwlock_wrlock"},
    {"wait signal P V down up", "which is not the lab's name for that operation",
     "use lab_sem_wait and lab_sem_post on a lab_sem, or lab_cond_wait and lab_cond_signal on a "
     "lab_cond"},
    {"*_thread_fence __sync_synchronize _mm_mfence", UNSEEN, "use lab_fence()"},
    {"__atomic_* __sync_* atomic_*", UNSEEN,
     "make the variable a lab_word in the shared struct, and use lab_load, lab_store, lab_exchange "
     "or lab_compare_exchange"},
    {"syscall futex", UNSEEN, "for a futex, use lab_futex_wait and lab_futex_wake on a lab_word"},
    {"sched_yield pthread_yield thrd_yield", "but who runs next is the lab's choice",
     "put lab_pause() in the spin loop, which yields when it should"},
    {"*sleep pause alarm select poll",
     "but no delay can make a protocol right, as the checker tries every timing",
     "take it out, since the lab adds delays of its own (--pace), or wait with lab_sem_wait or "
     "lab_pause"},
    {"malloc calloc realloc* free aligned_alloc posix_memalign strdup strndup asprintf",
     "but after fork each process has its own heap, " UNSEEN,
     "use an array in the shared struct or, for a worker's own data, lab_own()"},
    {"mmap* munmap shm*", "but the lab has already made the shared memory",
     "put the data in the struct that `shared` points to, and set .shared_size"},
    {"rand srand *random *rand48 arc4random*",
     "but a solution must do the same whenever it is given the same schedule",
     "take it out, since the checker tries every order, or break ties with `me`"},
    {"time clock clock_* gettimeofday timespec_get localtime* ctime* *_rdtsc",
     "but a solution must do the same whenever it is given the same schedule",
     "take it out, since a run times the waits itself, or order arrivals with lab_take_ticket"},
    {"getpid getppid gettid pthread_self thrd_current sched_getcpu",
     "but under check all workers are one process", "use the worker's number, `me`"},
    {"exit _exit _Exit quick_exit atexit err errx pthread_exit thrd_exit raise kill",
     "but the lab starts and ends the processes", "return from the function instead"},
    {"fork vfork clone exec* system popen posix_spawn* waitpid pthread_* thrd_*",
     "but the lab starts and ends the processes",
     "write only the functions that the descriptor names, and each worker will call them"},
    {"__errno_location", "which the lab's operations do not set",
     "look at what the operation returns, as with lab_mutex_lock"},
    {"__tls_get_addr", UNSEEN, "keep a worker's own data in lab_own()"},
    {"*setjmp *longjmp *context", "which the checker cannot follow", "use a loop, or return"},
    {"*scanf getchar getc fgetc gets fgets getline stdin read write dprintf open* fopen* getenv",
     "but a solution has no input and no files",
     "take sizes from the lab, as its header shows, and use printf for debugging"},
};

static bool is_among(const char *name, const char *patterns)
{
    for (const char *next = patterns; *next; next += strspn(next, " ")) {
        const int length = (int)strcspn(next, " ");
        char pattern[32] = "";

        append(pattern, sizeof pattern, "%.*s", length, next);
        if (fnmatch(pattern, name, 0) == 0)
            return true;
        next += length;
    }
    return false;
}

static const char *without(const char *prefix, const char *name)
{
    return strncmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : name;
}

static const char *next_import(const struct object_file *object, size_t *cursor)
{
    const char *name = object_next_import(object, cursor);

    return name ? without("__isoc23_", without("__isoc99_", without(WRAPPED, name))) : NULL;
}

static bool imports(const struct object_file *object, const char *patterns)
{
    size_t cursor = 0;

    for (const char *name; (name = next_import(object, &cursor));)
        if (is_among(name, patterns))
            return true;
    return false;
}

bool rules_prints(const struct object_file *object)
{
    return imports(object, printing);
}

/* The word in the text that brings in a symbol. */
static const char *spelling(const struct source_file *file, const char *symbol)
{
    if (strcmp(symbol, "__errno_location") == 0)
        return "errno";
    if (strcmp(symbol, "__tls_get_addr") != 0)
        return symbol;
    return find_identifier(file->text, "__thread")       ? "__thread"
           : find_identifier(file->text, "thread_local") ? "thread_local"
                                                         : "_Thread_local";
}

static bool refuse(const struct source_file *file, const char *word, const char *cause,
                   const char *cure, struct error *error)
{
    const int line = find_identifier(file->text, word);
    char place[16] = "";

    if (line)
        append(place, sizeof place, ":%d", line);
    error_invalid(error, "%s%s: the solution uses %s, %s: %s", file->name, place, word, cause,
                  cure);
    (void)pasted_explain(error->message, sizeof error->message, file->name, file->text, line);
    return false;
}

const struct rule *rule_against(const char *name)
{
    for (const struct rule *rule = rules; rule < rules + COUNT_OF(rules); rule++)
        if (is_among(name, rule->names))
            return rule;
    return NULL;
}

static bool refuse_symbol(const struct source_file *file, const char *symbol, struct error *error)
{
    const struct rule *rule = rule_against(symbol);

    if (rule)
        return refuse(file, spelling(file, symbol), rule->cause, rule->cure, error);
    if (is_among(symbol, "lab_* LAB_*"))
        return refuse(file, symbol, "which the lab does not have",
                      "check its spelling against the list that 'run-problem new PROBLEM' prints, "
                      "and that the problem's header is included",
                      error);
    if (!dlsym(RTLD_DEFAULT, symbol))
        return refuse(file, symbol, "which is not defined anywhere",
                      "check its spelling, or define it in this file", error);
    return refuse(file, symbol, "which the checker cannot follow",
                  "keep to the lab's operations, plain C and printf", error);
}

static bool is_allowed(const char *symbol)
{
    for (size_t i = 0; i < COUNT_OF(shared_with_the_lab); i++)
        if (strcmp(symbol, shared_with_the_lab[i]) == 0)
            return true;
    if (is_among(symbol, "lab_*"))
        return dlsym(RTLD_DEFAULT, symbol) != NULL;
    return is_among(symbol, allowed);
}

/* Of the names that break a rule, the one that comes first in the text. */
struct offence {
    const char *symbol;
    const char *place; /* the end of the text, if it is not found there */
};

static void note(struct offence *first, const struct source_file *file, const char *symbol)
{
    const char *place = seek_identifier(file->text, spelling(file, symbol));

    if (!first->symbol || place < first->place)
        *first = (struct offence){symbol, place};
}

static void note_in_text(struct offence *first, const struct source_file *file,
                         const char *const words[], size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (find_identifier(file->text, words[i]))
            note(first, file, words[i]);
}

bool rules_allow(const struct object_file *object, const struct source_file *file,
                 const char *problem, struct error *error)
{
    struct offence first = {0};
    size_t cursor = 0;

    if (!imports(object, "lab_register"))
        return error_invalid(
            error,
            "%s has no descriptor, which tells the lab what its functions are%s: "
            "copy the one at the end of 'run-problem new %s'",
            file->name, find_identifier(file->text, "main") ? " (it needs no main)" : "", problem);
    if (object_defines(object, "main"))
        return refuse(file, "main", "which the lab never calls",
                      "take it out, and move any setting up into init", error);
    if (object_count_hooks(object) > 1)
        return refuse(file,
                      find_identifier(file->text, "destructor") ? "destructor" : "constructor",
                      "which would run inside the lab itself", "do that work in init", error);

    for (const char *symbol; (symbol = next_import(object, &cursor));)
        if (!is_allowed(symbol))
            note(&first, file, symbol);
    note_in_text(&first, file, instructions, COUNT_OF(instructions));
    if (imports(object, "pthread_mutex_*"))
        note_in_text(&first, file, shared_with_the_lab, COUNT_OF(shared_with_the_lab));
    return !first.symbol || refuse_symbol(file, first.symbol, error);
}

static bool is_declared_in(const char *header, const char *symbol)
{
    char path[128] = "";

    append(path, sizeof path, "include/ipclab/%s.h", header);

    const struct embedded_file *file = embedded_find(path);
    return file && find_identifier(file->text, symbol);
}

bool rules_allow_hooks(const struct object_file *object, const struct source_file *file,
                       const char *problem, struct error *error)
{
    size_t cursor = 0;

    /* Any one customer may do without a chair, so the judge cannot tell that this is left out. */
    if (is_declared_in(problem, "lab_sit_at") && !imports(object, "lab_sit_at"))
        return error_invalid(error,
                             "%s never calls lab_sit(), so the lab cannot tell who is waiting: "
                             "call it just after a customer gets a waiting chair",
                             file->name);
    for (const char *symbol; (symbol = next_import(object, &cursor));) {
        char hook[64] = "";

        if (!is_among(symbol, "lab_*") || is_declared_in("lab", symbol) ||
            is_declared_in("seam", symbol) || is_declared_in(problem, symbol))
            continue;
        /* lab_sit() is a macro for lab_sit_at(its line). */
        append(hook, sizeof hook, "%.*s",
               (int)(strlen(symbol) - (is_among(symbol, "*_at") ? strlen("_at") : 0)), symbol);
        return refuse(file, hook, "which belongs to another problem",
                      "take it out, with that problem's header", error);
    }
    return true;
}
