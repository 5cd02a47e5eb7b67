/* A footprint is all that one transaction used. Equal footprints have one number. */
#ifndef PROGRAMS_SEARCH_FOOTPRINT_H
#define PROGRAMS_SEARCH_FOOTPRINT_H

#include "programs/kernel/step.h"

struct footprint_use {
    use_key key;
    use_key held[MAX_HELD];
    uint32_t size;
    code_site site;
    code_site split; /* the merged call that it is, or that follows it; or NO_CODE */
    uint8_t touch;
    bool is_access; /* to memory, by the program's own code */
    bool is_in_handler;
    bool is_reaping; /* then it uses nothing: see step_reap */
};

struct footprint {
    use_key thread;
    unsigned flags;    /* of all its steps */
    code_site read_at; /* see struct step */
    uint64_t count;
    struct footprint_use uses[];
};

/* Forget them all. */
void footprints_reset(void);

/* Begin one; tell it of each step before that is made; and end it. */
void footprint_begin(const struct thread *thread);
void footprint_add_step(const struct thread *thread, bool is_merged);
uint32_t footprint_end(unsigned flags);

/* Whether the one in hand has taken a single thing, which goes in *key, and apart from that has
 * only accessed memory. Then footprint_put_off says that the taking waits for the call at this
 * site. */
bool footprint_only_takes(use_key *key);
void footprint_put_off(code_site site);

uint32_t footprint_count(void);
const struct footprint *footprint_get(uint32_t number);
size_t footprints_memory(void);

#endif
