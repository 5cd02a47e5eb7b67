#include "programs/story/spin.h"

#include "programs/kernel/calls.h"
#include "programs/machine/machine.h"

enum {
    MOST_STEPS = 100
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

bool spins_on_private_memory(const struct thread *thread)
{
    const struct listener others = listener;
    const memory_version state = state_save();

    has_looked_outside = false;
    listener = (struct listener){.accessed = hear_access};
    for (int i = 0; i < MOST_STEPS && !has_looked_outside && step_once(thread); i++)
        continue;
    listener = others;
    state_load(state);
    return !has_looked_outside;
}
