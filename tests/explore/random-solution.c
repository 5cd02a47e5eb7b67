#include "tests/explore/random-solution.h"

#include "base/random.h"

#include <ipclab/barber.h>
#include <ipclab/mutex.h>
#include <ipclab/philosophers.h>
#include <ipclab/producer-consumer.h>
#include <ipclab/readers-writers.h>
#include <string.h>

enum {
    LENGTH = 16,
    OBJECTS = 4, /* of each kind */
    VALUES = 4,  /* of a word */
};

/* An operation jumps to its `target`, if it has one: always, or on the condition that is given. */
enum code {
    END,
    SKIP_IF_ME, /* worker `object` skips the next instruction; or, with a target, the others jump */
    WAIT,
    POST,
    TRY_WAIT,  /* if it fails */
    GET_VALUE, /* if that is 0 */
    LOCK,
    UNLOCK,
    TRY_LOCK, /* if it fails */
    SLEEP,    /* on a condition, with mutex 0 */
    SIGNAL,
    BROADCAST,
    READ_LOCK,
    WRITE_LOCK,
    RW_UNLOCK,
    SET,
    CLEAR,
    STORE_ME,
    IF_ZERO,
    IF_SET,
    TEST_AND_SET, /* if it was set */
    INCREASE,     /* if it was not 0 */
    DECREASE,     /* if it is not 0 now */
    FUTEX_WAIT,
    FUTEX_WAKE,
    FENCE,

    /* These belong to one problem, so no mutation brings them in. */
    DOORWAY,
    TICKET,
    LEFT_FORK, /* object 0 takes it, and 1 puts it down */
    RIGHT_FORK,
    WRITE_SLOT, /* the word has its number */
    READ_SLOT,
    SIT,
    TURN_AWAY,
    CALLED,
    TAKE_SEAT,
    LEAVE,
    CALL_NEXT,
    CUT,
};

struct instruction {
    enum code code;
    int object;
    int target; /* counting from 1, or 0 */
};

#define RETURN LENGTH

/* The functions are in the order in which the problem's descriptor has them. */
static struct solution {
    const char *problem;
    int sizes[4];
    int semaphores[OBJECTS];
    struct instruction functions[4][LENGTH];
} current;

/* clang-format off */
#define ON(code, object) {code, object, 0}
#define GO(code, object, target) {code, object, target}
#define JUST(code) {code, 0, 0}

static const struct solution ancestors[] = {
    {"mutex", {3, UNSET, UNSET}, {1}, {{ON(WAIT, 0)}, {ON(POST, 0)}}},
    {"mutex", {4, UNSET, UNSET}, {1, 1},
     {{ON(WAIT, 1), JUST(DOORWAY), ON(WAIT, 0), ON(POST, 1)}, {ON(POST, 0)}}},
    {"mutex", {3, UNSET, UNSET}, {0}, {{GO(TEST_AND_SET, 0, 1)}, {ON(CLEAR, 0)}}},
    {"mutex", {3, UNSET, UNSET}, {0},
     {{GO(IF_ZERO, 0, 3), ON(FUTEX_WAIT, 0), GO(TEST_AND_SET, 0, 2)},
      {ON(CLEAR, 0), ON(FUTEX_WAKE, 0)}}},
    {"mutex", {3, UNSET, UNSET}, {0},
     {{ON(LOCK, 0), JUST(DOORWAY), GO(IF_ZERO, 0, 5), GO(SLEEP, 0, 3), ON(SET, 0), ON(UNLOCK, 0)},
      {ON(LOCK, 0), ON(CLEAR, 0), ON(SIGNAL, 0), ON(UNLOCK, 0)}}},
    /* two with priority, who keep the lock between them */
    {"mutex", {3, UNSET, 2}, {1, 1, 1},
     {{GO(SKIP_IF_ME, 2, 3), GO(WAIT, 1, RETURN), ON(WAIT, 0), GO(INCREASE, 0, 6), ON(WAIT, 1),
       JUST(TICKET), ON(POST, 0), ON(WAIT, 2)},
      {GO(SKIP_IF_ME, 2, 3), GO(POST, 1, RETURN), ON(POST, 2), ON(WAIT, 0), GO(DECREASE, 0, 7),
       ON(POST, 1), ON(POST, 0)}}},
    /* polling under a mutex */
    {"mutex", {3, UNSET, UNSET}, {0},
     {{ON(LOCK, 0), GO(IF_ZERO, 0, 4), GO(UNLOCK, 0, 1), ON(SET, 0), ON(UNLOCK, 0)},
      {ON(LOCK, 0), ON(CLEAR, 0), ON(UNLOCK, 0)}}},
    /* passing the baton */
    {"mutex", {3, UNSET, UNSET}, {1, 0},
     {{ON(WAIT, 0), GO(INCREASE, 0, 4), GO(POST, 0, RETURN), ON(POST, 0), ON(WAIT, 1), ON(POST, 0)},
      {ON(WAIT, 0), GO(DECREASE, 0, 4), GO(POST, 0, RETURN), ON(POST, 1)}}},
    {"readers-writers", {2, 2, UNSET}, {0},
     {{ON(READ_LOCK, 0)}, {ON(RW_UNLOCK, 0)}, {ON(WRITE_LOCK, 0)}, {ON(RW_UNLOCK, 0)}}},
    {"readers-writers", {3, 1, UNSET}, {0},
     {{ON(READ_LOCK, 1)}, {ON(RW_UNLOCK, 1)}, {ON(WRITE_LOCK, 1)}, {ON(RW_UNLOCK, 1)}}},
    /* readers who hold it twice */
    {"readers-writers", {3, 1, UNSET}, {0},
     {{ON(READ_LOCK, 0), ON(READ_LOCK, 0)}, {ON(RW_UNLOCK, 0), ON(RW_UNLOCK, 0)},
      {ON(WRITE_LOCK, 0)}, {ON(RW_UNLOCK, 0)}}},
    {"readers-writers", {2, 1, UNSET}, {1, 1, 1},
     {{ON(WAIT, 2), ON(POST, 2), ON(WAIT, 0), GO(INCREASE, 0, 6), ON(WAIT, 1), ON(POST, 0)},
      {ON(WAIT, 0), GO(DECREASE, 0, 4), ON(POST, 1), ON(POST, 0)},
      {ON(WAIT, 2), ON(WAIT, 1)}, {ON(POST, 2), ON(POST, 1)}}},
    /* These three go wrong only if another worker moves where a careless reduction would not let it:
     * before a post, before a load under a lock, and before a store under a lock. */
    {"mutex", {3, UNSET, UNSET}, {1},
     {{GO(TRY_WAIT, 0, RETURN), ON(POST, 0), GO(TEST_AND_SET, 0, 3)}, {ON(CLEAR, 0)}}},
    {"readers-writers", {2, 1, 1}, {0},
     {{GO(IF_ZERO, 0, RETURN), ON(SET, 1)}, {JUST(FENCE)},
      {ON(LOCK, 0), ON(SET, 0), GO(IF_ZERO, 1, 5), ON(WAIT, 0), JUST(FENCE)}, {ON(UNLOCK, 0)}}},
    {"readers-writers", {2, 1, 1}, {0},
     {{GO(IF_ZERO, 0, RETURN), ON(WAIT, 0)}, {JUST(FENCE)},
      {ON(LOCK, 0), ON(SET, 0), ON(CLEAR, 0), JUST(FENCE)}, {ON(UNLOCK, 0)}}},
    {"philosophers", {4, UNSET}, {1, 1, 1, 1},
     {{ON(SKIP_IF_ME, 0), ON(LEFT_FORK, 0), ON(RIGHT_FORK, 0), GO(SKIP_IF_ME, 0, RETURN),
       ON(LEFT_FORK, 0)},
      {ON(LEFT_FORK, 1), ON(RIGHT_FORK, 1)}}},
    {"producer-consumer", {1, 3, 2, 3}, {2, 0, 1},
     {{ON(WAIT, 0), ON(WAIT, 2), ON(WRITE_SLOT, 0), ON(INCREASE, 0), ON(POST, 2), ON(POST, 1)},
      {ON(WAIT, 1), ON(WAIT, 2), ON(READ_SLOT, 1), ON(INCREASE, 1), ON(POST, 2), ON(POST, 0)}}},
    {"producer-consumer", {2, 2, 1, 1}, {0},
     {{ON(LOCK, 0), GO(IF_ZERO, 0, 4), GO(SLEEP, 0, 2), ON(WRITE_SLOT, 1), ON(SET, 0),
       ON(SIGNAL, 1), ON(UNLOCK, 0)},
      {ON(LOCK, 0), GO(IF_SET, 0, 4), GO(SLEEP, 1, 2), ON(READ_SLOT, 1), ON(CLEAR, 0),
       ON(SIGNAL, 0), ON(UNLOCK, 0)}}},
    {"barber", {1, 2, 4}, {2, 1, 0, 0},
     {{ON(WAIT, 2), JUST(CUT), ON(POST, 3)},
      {GO(TRY_WAIT, 0, 11), JUST(SIT), ON(WAIT, 1), JUST(CALLED), ON(POST, 0), JUST(TAKE_SEAT),
       ON(POST, 2), ON(WAIT, 3), JUST(LEAVE), GO(POST, 1, RETURN), JUST(TURN_AWAY)}}},
    {"barber", {2, 1, 3}, {1, 2, 0, 0},
     {{ON(WAIT, 2), JUST(CUT), ON(POST, 3)},
      {GO(TRY_WAIT, 0, 11), JUST(SIT), ON(WAIT, 1), JUST(CALLED), ON(POST, 0), JUST(TAKE_SEAT),
       ON(POST, 2), ON(WAIT, 3), JUST(LEAVE), GO(POST, 1, RETURN), JUST(TURN_AWAY)}}},
    /* the barber frees the chair */
    {"barber", {1, 1, 3}, {1, 0, 0, 0},
     {{ON(WAIT, 1), JUST(CALL_NEXT), ON(POST, 0), ON(POST, 2), JUST(CUT), ON(POST, 3)},
      {GO(TRY_WAIT, 0, 9), JUST(SIT), ON(POST, 1), ON(WAIT, 2), JUST(CALLED), JUST(TAKE_SEAT),
       ON(WAIT, 3), GO(LEAVE, 0, RETURN), JUST(TURN_AWAY)}}},
};
/* clang-format on */

struct shared {
    lab_sem semaphores[OBJECTS];
    lab_mutex mutexes[OBJECTS];
    lab_cond conditions[OBJECTS];
    lab_rwlock rwlocks[OBJECTS];
    lab_word words[OBJECTS];
};

static void init(void *memory)
{
    struct shared *shared = memory;

    for (int i = 0; i < OBJECTS; i++) {
        lab_sem_init(&shared->semaphores[i], current.semaphores[i], "semaphore[%d]", i);
        lab_mutex_init(&shared->mutexes[i], i % 2 ? LAB_MUTEX_RECURSIVE : LAB_MUTEX_NORMAL,
                       "mutex[%d]", i);
        lab_cond_init(&shared->conditions[i], "condition[%d]", i);
        lab_rwlock_init(&shared->rwlocks[i], i % 2 ? LAB_PREFER_WRITERS : LAB_PREFER_READERS,
                        "rwlock[%d]", i);
        lab_word_init(&shared->words[i], 0, "word[%d]", i);
    }
}

/* Returns what the word was. */
static int add(lab_word *word, int amount)
{
    const int old = lab_load(word);

    lab_store(word, (old + amount + VALUES) % VALUES);
    return old;
}

/* Returns whether to jump. */
static bool perform(struct shared *shared, const struct instruction *each, int me, int *item)
{
    lab_sem *const semaphore = &shared->semaphores[each->object];
    lab_mutex *const mutex = &shared->mutexes[each->object];
    lab_cond *const condition = &shared->conditions[each->object];
    lab_rwlock *const rwlock = &shared->rwlocks[each->object];
    lab_word *const word = &shared->words[each->object];
    lab_sem *const fork = &shared->semaphores[(me + (each->code == RIGHT_FORK)) % OBJECTS];

    /* clang-format off */
    switch (each->code) {
    case SKIP_IF_ME: return me != each->object;
    case WAIT: lab_sem_wait(semaphore); break;
    case POST: lab_sem_post(semaphore); break;
    case TRY_WAIT: return !lab_sem_trywait(semaphore);
    case GET_VALUE: return lab_sem_getvalue(semaphore) == 0;
    case LOCK: (void)lab_mutex_lock(mutex); break;
    case UNLOCK: (void)lab_mutex_unlock(mutex); break;
    case TRY_LOCK: return !lab_mutex_trylock(mutex);
    case SLEEP: lab_cond_wait(condition, &shared->mutexes[0]); break;
    case SIGNAL: lab_cond_signal(condition); break;
    case BROADCAST: lab_cond_broadcast(condition); break;
    case READ_LOCK: lab_rwlock_rdlock(rwlock); break;
    case WRITE_LOCK: lab_rwlock_wrlock(rwlock); break;
    case RW_UNLOCK: lab_rwlock_unlock(rwlock); break;
    case SET: lab_store(word, 1); break;
    case CLEAR: lab_store(word, 0); break;
    case STORE_ME: lab_store(word, me); break;
    case IF_ZERO: return lab_load(word) == 0;
    case IF_SET: return lab_load(word) != 0;
    case TEST_AND_SET: return lab_exchange(word, 1) != 0;
    case INCREASE: return add(word, 1) != 0;
    case DECREASE: return add(word, -1) != 1;
    case FUTEX_WAIT: lab_futex_wait(word, 1); break;
    case FUTEX_WAKE: (void)lab_futex_wake(word, 1); break;
    case DOORWAY: lab_doorway_done(); break;
    case TICKET: lab_ticket_taken(); break;
    case LEFT_FORK: case RIGHT_FORK: each->object ? lab_sem_post(fork) : lab_sem_wait(fork); break;
    case WRITE_SLOT: lab_write_slot(lab_load(word) % lab_slots(), *item); break;
    case READ_SLOT: *item = lab_read_slot(lab_load(word) % lab_slots()); break;
    case SIT: lab_sit(); break;
    case TURN_AWAY: lab_turn_away(); break;
    case CALLED: lab_called(); break;
    case TAKE_SEAT: lab_take_seat(LAB_ANYONE); break;
    case LEAVE: lab_leave(); break;
    case CALL_NEXT: lab_call_next(); break;
    case CUT: lab_cut(); break;
    default: lab_fence();
    }
    /* clang-format on */
    return true;
}

static int run(void *shared, int function, int me, int item)
{
    const struct instruction *const code = current.functions[function];

    for (int pc = 0; code[pc].code != END;) {
        const bool jumps = perform(shared, &code[pc], me, &item);

        if (jumps && code[pc].target)
            pc = code[pc].target - 1;
        else
            pc += 1 + (code[pc].code == SKIP_IF_ME && !jumps && !code[pc].target);
    }
    return item;
}

#define FUNCTION(number)                                                                           \
    static void function_##number(void *shared, int me)                                            \
    {                                                                                              \
        (void)run(shared, number, me, 0);                                                          \
    }
FUNCTION(0)
FUNCTION(1)
FUNCTION(2)
FUNCTION(3)

static void put(void *shared, int item)
{
    (void)run(shared, 0, 0, item);
}

static int take(void *shared)
{
    return run(shared, 1, 0, 0);
}

#define COMMON .shared_size = sizeof(struct shared), .init = init
static const struct lab_mutex_solution lock = {COMMON, .enter = function_0, .leave = function_1};
static const struct lab_barber_solution shop = {COMMON, .barber = function_0,
                                                .customer = function_1};
static const struct lab_philosophers_solution table = {COMMON, .pick_up = function_0,
                                                       .put_down = function_1};
static const struct lab_producer_consumer_solution buffer = {COMMON, .put = put, .take = take};
static const struct lab_readers_writers_solution data = {
    COMMON, .start_read = function_0, .end_read = function_1, .start_write = function_2,
    .end_write = function_3};

static const struct {
    const char *problem;
    const struct lab_solution *solution;
} descriptors[] = {{"mutex", &lock.common},
                   {"barber", &shop.common},
                   {"philosophers", &table.common},
                   {"producer-consumer", &buffer.common},
                   {"readers-writers", &data.common}};

static void insert(struct instruction code[LENGTH], int place, struct instruction instruction)
{
    memmove(&code[place + 1], &code[place], (size_t)(LENGTH - 3 - place) * sizeof *code);
    for (int i = 0; i < LENGTH; i++)
        code[i].target += code[i].target > place + 1 && code[i].target < RETURN;
    code[place] = instruction;
}

static void mutate(uint64_t *seed)
{
    struct instruction *const code =
        current.functions[random_between(seed, 0, current.functions[2][0].code == END ? 1 : 3)];
    int length = 1; /* no function is empty */

    while (code[length].code != END)
        length++;

    const int place = random_between(seed, 0, length - 1), kind = random_between(seed, 0, 5);
    struct instruction fresh = {(enum code)random_between(seed, WAIT, FENCE), 0, 0};
    fresh.object = random_between(seed, 0, 1);
    fresh.target = random_between(seed, 0, 2) ? 0 : random_between(seed, 1, length + 1);

    const bool is_event = code[place].code > TICKET;
    if (kind == 0 && !is_event) {
        insert(code, place, (struct instruction){SKIP_IF_ME, random_between(seed, 0, 2), 0});
    } else if (kind == 1 && !is_event) {
        code[place] = fresh;
    } else if (kind == 2 && place > 0 && !code[place].target && !code[place - 1].target) {
        fresh = code[place];
        code[place] = code[place - 1];
        code[place - 1] = fresh;
    } else if (kind == 3) {
        current.semaphores[random_between(seed, 0, OBJECTS - 1)] = random_between(seed, 0, 3);
    } else {
        insert(code, place + random_between(seed, 0, 1), fresh);
    }
}

bool random_solution(uint64_t seed, struct workload *workload, struct error *error)
{
    const struct problem *const *problem = problems;
    int sizes[MAX_SIZES] = {0};
    size_t which = 0;

    current = ancestors[seed % COUNT_OF(ancestors)];
    for (uint64_t mutations = seed / COUNT_OF(ancestors) % 4; mutations > 0; mutations--)
        mutate(&seed);
    while (strcmp((*problem)->name, current.problem) != 0)
        problem++;
    while (strcmp(descriptors[which].problem, current.problem) != 0)
        which++;
    memcpy(sizes, current.sizes, sizeof current.sizes);
    return problem_plan(*problem, descriptors[which].solution, sizes, true, workload, error);
}
