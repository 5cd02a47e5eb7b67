#include "programs/story/spin.h"

#include "programs/code/lines.h"
#include "programs/machine/machine.h"
#include "programs/machine/naming.h"

enum {
    MOST_STEPS = 100,
    MOST_DEPTH = 16,
};

static bool has_looked_outside;

static void hear_access(use_key key, size_t size, unsigned kind, code_site site)
{
    (void)size, (void)kind, (void)site;
    has_looked_outside |= key < SPACE_SIZE; /* the key of private memory has the process in it */
}

static bool step_once(const struct thread *thread)
{
    static struct move moves[MAX_PROGRAM_MOVES];
    const size_t count = machine_moves(moves, true);

    for (size_t i = 0; i < count; i++) {
        if (moves[i].worker == thread_number(thread)) {
            has_looked_outside |= (thread->call->flags & CALL_TESTS) != 0;
            machine_step(moves[i]);
            return true;
        }
    }
    return false;
}

struct spin spin_of(const struct thread *thread)
{
    const struct listener others = listener;
    const memory_version state = state_save();
    const char *functions[MOST_DEPTH] = {site_function(thread->site)};
    size_t depth = 0;

    for (size_t i = 1; i < MOST_DEPTH - 1; i++)
        functions[i] = thread_function(thread, i);
    has_looked_outside = false;
    listener = (struct listener){.accessed = hear_access};
    for (int i = 0; i < MOST_STEPS && step_once(thread) && thread->life == LIFE_RUNNING; i++)
        while (functions[depth + 1] && !thread_is_listed(thread, functions[depth]))
            depth++;
    listener = others;
    state_load(state);
    return (struct spin){!has_looked_outside, functions[depth]};
}
