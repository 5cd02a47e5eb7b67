#include "tests/programs/random-program.h"

#include "base/random.h"
#include "tests/support/program.h"

#include <string.h>

/* A program keeps to a few themes, so that its tasks have to do with each other. */
enum theme {
    SIGNALLING,
    TRYING,
    LOCKING,
    TOKEN_AS_LOCK,
    CONDITIONS,
    PLAIN_ACCESSES,
    ATOMICS,
    FLAGS,
    PIPES,
    ENDINGS,
    THEMES,
    NESTING, /* every fourth program has this one */
};

static uint64_t state;

static int below(int limit)
{
    return random_between(&state, 0, limit - 1);
}

static struct operation *add(struct task *task, enum code code, int object)
{
    struct operation *const operation = &task->operations[task->length++];

    *operation = (struct operation){code, object, below(3), .polls = below(4) == 0};
    return operation;
}

static bool has_threads(const struct random_program *program, int process)
{
    for (int i = 0; i < program->task_count; i++)
        if (program->tasks[i].process == process && i != process)
            return true;
    return false;
}

static void add_access(struct task *task, int word)
{
    const int kind = below(3);

    add(task, kind == 0 ? STORE : LOAD, word)->value = 1 + below(2);
    if (kind == 1)
        add(task, STORE_NEXT, word);
}

static void add_section(struct task *task)
{
    const int lock = below(2) ? 0 : below(LOCKS), kind = below(4);

    add(task, kind == 0 ? TRY_LOCK : kind == 1 && lock == RWLOCK ? READ_LOCK : LOCK, lock);
    add_access(task, below(4) ? lock : below(WORDS));
    if (below(4) == 0)
        add(task, below(2) ? SEM_POST : SEM_WAIT, 0);
    add(task, UNLOCK, lock);
}

/* A mutex and a token, in either order. */
static void add_nested(struct task *task)
{
    const bool token_first = below(2);
    const int lock = below(4) == 0, token = below(4) != 0, place = below(3);

    add(task, token_first ? SEM_WAIT : LOCK, token_first ? token : lock);
    if (place == 0)
        add(task, below(2) ? LOAD : STORE, below(2));
    add(task, token_first ? LOCK : SEM_WAIT, token_first ? lock : token);
    if (place == 1)
        add(task, below(2) ? LOAD : STORE, below(2));
    add(task, UNLOCK, lock);
    if (below(4))
        add(task, SEM_POST, token);
}

static void add_condition(struct task *task)
{
    const bool waits = below(2), wakes_outside = below(2);
    const enum code wake = below(2) ? WAKE_ONE : WAKE_ALL;

    add(task, LOCK, 0);
    if (waits)
        add(task, AWAIT, 0);
    add(task, STORE, 0)->value = waits ? below(2) : 1;
    add(task, wakes_outside ? UNLOCK : wake, 0);
    add(task, wakes_outside ? wake : UNLOCK, 0);
}

/* At most five operations. */
static void add_piece(struct task *task, enum theme theme, bool may_close)
{
    static const enum code tries[] = {SEM_TRY, SEM_VALUE, SEM_POST},
                           pipes[] = {PIPE_WRITE, PIPE_READ, PIPE_WRITE, PIPE_CLOSE},
                           endings[] = {ASSERT, EXIT, NAP, PRINT};

    if (theme == SIGNALLING)
        add(task, below(3) ? SEM_POST : SEM_WAIT, below(4) == 0)->is_conditional = below(6) == 0;
    if (theme == TRYING)
        add(task, tries[below(3)], below(4) == 0);
    if (theme == LOCKING)
        add_section(task);
    if (theme == TOKEN_AS_LOCK) {
        add(task, SEM_WAIT, 1);
        add_access(task, 1);
        add(task, SEM_POST, 1);
    }
    if (theme == NESTING)
        add_nested(task);
    if (theme == CONDITIONS)
        add_condition(task);
    if (theme == PLAIN_ACCESSES)
        add_access(task, below(WORDS));
    if (theme == ATOMICS)
        add(task, below(2) ? ATOMIC_LOAD : ATOMIC_SWAP, below(2) ? 1 : OWN_WORD);
    if (theme == FLAGS)
        add(task, below(3) ? STORE : SPIN, below(4) ? 1 : OWN_WORD);
    if (theme == PIPES)
        add(task, pipes[below(3 + may_close)], below(3) != 0);
    if (theme == ENDINGS)
        add(task, endings[below(4)], 0)->is_conditional = below(2);
}

static void add_farewell(const struct random_program *program, struct task *task, int child)
{
    const int kind = below(8);

    if (program->tasks[child].process != child) {
        if (kind > 2)
            add(task, JOIN, child);
        return;
    }
    if (kind < 4)
        add(task,
            kind == 0                                 ? TRY_REAP
            : kind < 3 || has_threads(program, child) ? KILL
                                                      : NOTIFY,
            child);
    if (kind != 4)
        add(task, REAP, child);
}

/* A child's post lets its parent go on in the middle of what the search would take as one step. */
static void invent_task(struct random_program *program, int number, const enum theme themes[3],
                        bool shakes_hands)
{
    struct task *const task = &program->tasks[number];
    const bool may_close = !has_threads(program, task->process);
    int pieces = program->task_count == MOST_TASKS ? 1 + below(2) : 2 + below(2), children = 0;

    if (number > 0 && shakes_hands && below(2))
        add(task, SEM_POST, 0);
    for (int child = number + 1; child < program->task_count; child++)
        if (program->tasks[child].parent == number)
            children += add(task, START, child) != NULL;
    for (; pieces > (children > 0); pieces--)
        add_piece(task, themes[below(3)], may_close);
    if (shakes_hands)
        add(task, children > 0 ? SEM_WAIT : SEM_POST, 0);
    for (int child = number + 1; child < program->task_count; child++)
        if (program->tasks[child].parent == number)
            add_farewell(program, task, child);
    if (pieces > 0)
        add_piece(task, themes[below(3)], may_close);
    if (shakes_hands && below(3))
        add(task, children > 0 ? LOAD : STORE, 0)->value = 2;
    if (below(8) == 0)
        add(task, ASSERT, 0);

    /* With --outputs a print is a step of its own, so some tasks must do without. */
    if (number == 0 || below(2))
        add(task, PRINT, 0);
}

void random_program_invent(struct random_program *program, uint64_t seed)
{
    enum theme themes[3];

    state = seed;
    memset(program, 0, sizeof *program);
    program->task_count = below(5) ? 2 + below(2) : MOST_TASKS;
    program->tokens[0] = below(4) == 0;
    program->tokens[1] = 1 + (below(4) == 0);
    for (int i = 0; i < 3; i++)
        themes[i] = (enum theme)below(THEMES);
    if (seed % 4 == 3)
        themes[0] = NESTING;
    for (int i = 1; i < program->task_count; i++) {
        const int parent = program->tasks[i].parent = below(i);

        program->tasks[i].process = below(2) ? i : program->tasks[parent].process;
    }

    const bool shakes_hands = below(2);
    for (int i = 0; i < program->task_count; i++)
        invent_task(program, i, themes, shakes_hands);
}

/* In each, `it` is the object and `value` the value. The fence keeps a real processor from letting
 * a later load pass a store. A pid is 0 once it has been waited for. */
static const char *const statements[CODES] = {
    [SEM_WAIT] = "sem_wait(&s->sem[it])",
    [SEM_TRY] = "SEE(sem_trywait(&s->sem[it]) == 0)",
    [SEM_VALUE] = "sem_getvalue(&s->sem[it], &n); SEE(n % 5)",
    [SEM_POST] = "sem_post(&s->sem[it])",
    [LOCK] = "held = !(it == 2 ? pthread_rwlock_wrlock(&s->rw) : pthread_mutex_lock(s->m + it))",
    [READ_LOCK] = "held = !pthread_rwlock_rdlock(&s->rw)",
    [TRY_LOCK] = ("SEE(held = !(it == 2 ? pthread_rwlock_trywrlock(&s->rw) "
                  ": pthread_mutex_trylock(s->m + it)))"),
    [UNLOCK] =
        "if (held) it == 2 ? pthread_rwlock_unlock(&s->rw) : pthread_mutex_unlock(s->m + it)",
    [AWAIT] = "while (!s->word[0]) pthread_cond_wait(&s->c, s->m)",
    [WAKE_ONE] = "pthread_cond_signal(&s->c)",
    [WAKE_ALL] = "pthread_cond_broadcast(&s->c)",
    [LOAD] = "SEE(*WORD)",
    [SPIN] = "while (!*WORD) continue",
    [STORE] = "*WORD = value; __sync_synchronize()",
    [STORE_NEXT] = "*WORD = (last + 1) % 5; __sync_synchronize()",
    [ATOMIC_LOAD] = "SEE(__atomic_load_n(WORD, __ATOMIC_SEQ_CST))",
    [ATOMIC_SWAP] = "SEE(__atomic_exchange_n(WORD, value, __ATOMIC_SEQ_CST))",
    [PIPE_READ] = "byte = 0; SEE(read(ends[0], &byte, 1) < 0 ? 4 : byte)",
    [PIPE_WRITE] = "byte = value + 1; SEE(write(ends[1], &byte, 1) == 1)",
    [PIPE_CLOSE] = "close(ends[it])",
    [NAP] = "usleep(1)",
    [PRINT] = "write(1, text, sprintf(text, \"%c%d \", 'a' + me, sum))",
    [ASSERT] = "assert(last != value)",
    [EXIT] = "_exit(process ? sum % 3 : 0)",
    [JOIN] = "pthread_join(threads[it], NULL)",
    [REAP] = "if (pids[it]) COLLECT(0)",
    [TRY_REAP] = "if (pids[it]) COLLECT(WNOHANG)",
    [KILL] = "if (pids[it]) kill(pids[it], SIGKILL)",
    [NOTIFY] = "if (pids[it]) kill(pids[it], SIGUSR1)",
};

static const char *const polling_statements[CODES] = {
    [SEM_WAIT] = "while (sem_trywait(&s->sem[it])) sched_yield()",
    [LOCK] =
        ("while (it == 2 ? pthread_rwlock_trywrlock(&s->rw) : pthread_mutex_trylock(s->m + it))"
         " usleep(1); held = 1"),
};

static const char beginning[] =
    "#ifdef JITTER\n"
    "#define PAUSE ({ struct timespec t; clock_gettime(CLOCK_MONOTONIC, &t); "
    "if (t.tv_nsec / 7 % 3 == 0) usleep(t.tv_nsec % 300); })\n"
    "#else\n#define PAUSE\n#endif\n"
    "#define DO(a, b, ...) { enum { it = a, value = b }; PAUSE; __VA_ARGS__; }\n"
    "#define SEE(number) (last = (number), sum = (sum * 5 + last) % 9973)\n"
    "#define WORD (it == 2 ? &own : s->word + it)\n"
    "#define COLLECT(flags) SEE(waitpid(pids[it], &n, flags) == 0 ? 0 : "
    "(pids[it] = 0, WIFEXITED(n) ? 1 + WEXITSTATUS(n) : 4))\n"
    "#define LOCALS int last = 0, sum = 0, held = 0, n = 0, pids[4] = {0}; "
    "pthread_t threads[4] = {0}; char byte = 0, text[16] = \"\"\n"
    "struct { sem_t sem[2]; pthread_mutex_t m[2]; pthread_rwlock_t rw; pthread_cond_t c; "
    "int word[2]; } *s;\n"
    "int own, ends[2];\n"
    "void handle(int number) { own = 3; }\n";

static const char main_function[] =
    "int main(void) {\n"
    "  pthread_mutexattr_t m; pthread_condattr_t c; pthread_rwlockattr_t rw;\n"
    "  s = SHARED(sizeof *s); pipe(ends); signal(SIGPIPE, SIG_IGN);\n"
    "  if (NOTIFIES) signal(SIGUSR1, handle);\n"
    "  sem_init(s->sem, 1, TOKENS_0); sem_init(s->sem + 1, 1, TOKENS_1);\n"
    "  pthread_mutexattr_init(&m); pthread_mutexattr_setpshared(&m, PTHREAD_PROCESS_SHARED);\n"
    "  pthread_condattr_init(&c); pthread_condattr_setpshared(&c, PTHREAD_PROCESS_SHARED);\n"
    "  pthread_rwlockattr_init(&rw); pthread_rwlockattr_setpshared(&rw, PTHREAD_PROCESS_SHARED);\n"
    "  pthread_mutex_init(s->m, &m); pthread_mutex_init(s->m + 1, &m);\n"
    "  pthread_cond_init(&s->c, &c); pthread_rwlock_init(&s->rw, &rw);\n"
    "  task0(NULL);\n"
    "}";

static const char *statement_of(const struct random_program *program, struct operation operation)
{
    if (operation.polls && polling_statements[operation.code])
        return polling_statements[operation.code];
    if (operation.code != START)
        return statements[operation.code];
    return text_of(program->tasks[operation.object].process == operation.object
                       ? "if (!(pids[it] = fork())) task%d(NULL)"
                       : "pthread_create(threads + it, NULL, task%d, NULL)",
                   operation.object);
}

const char *random_program_text(const struct random_program *program)
{
    const char *text = beginning;
    bool notifies = false;

    for (int number = program->task_count; number-- > 0;) {
        const struct task *const task = &program->tasks[number];

        text =
            text_of("%svoid *task%d(void *unused) {\n  enum { me = %d, process = %d }; LOCALS;\n",
                    text, number, number, task->process);
        for (const struct operation *each = task->operations;
             each < task->operations + task->length; each++) {
            text = text_of("%s  %sDO(%d, %d, %s)\n", text, each->is_conditional ? "if (last) " : "",
                           each->object, each->value, statement_of(program, *each));
            notifies |= each->code == NOTIFY;
        }
        text = text_of("%s  %s;\n}\n", text,
                       task->process == number ? statements[EXIT] : "return NULL");
    }
    return text_of("%senum { NOTIFIES = %d, TOKENS_0 = %d, TOKENS_1 = %d };\n%s", text, notifies,
                   program->tokens[0], program->tokens[1], main_function);
}
