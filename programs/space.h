/* The addresses that a program uses. They are reserved once, so the model and the real processes,
 * which are forked from the lab, agree on them. */
#ifndef PROGRAMS_SPACE_H
#define PROGRAMS_SPACE_H

#include "base/context.h"
#include "base/error.h"

#include <stdint.h>

#define MEGABYTE ((size_t)1 << 20)

enum {
    MAX_THREADS = 250, /* at one time, in all processes together */
    MAX_RESOURCES = 250,
    PAGE = 4096,
};

/* Offsets from `space`. Each process has its own copy of all that lies below KERNEL_START. */
#define IMAGES_START MEGABYTE
#define IMAGES_SIZE (256 * MEGABYTE)
#define LIBRARY_START (384 * MEGABYTE)
#define LIBRARY_SIZE MEGABYTE
#define HEAP_MAP_START (400 * MEGABYTE)
#define HEAP_START (512 * MEGABYTE)
#define HEAP_SIZE (512 * MEGABYTE)
#define STACKS_START (1024 * MEGABYTE)
#define STACK_SIZE (8 * MEGABYTE)
#define KERNEL_START (3072 * MEGABYTE)
#define RESOURCE_SIZE (16 * MEGABYTE)
#define SHARED_START (KERNEL_START + RESOURCE_SIZE)
#define SPACE_SIZE (SHARED_START + MAX_RESOURCES * RESOURCE_SIZE)

extern unsigned char *space;

bool space_reserve(struct error *error);

/* Zeroed memory that costs nothing until it is used, and lasts as long as the lab. */
void *space_table(size_t size, struct error *error);

/* Give the calling thread a stack for the handlers of faults. One that it has already is kept,
 * since AddressSanitizer unmaps whichever it finds when the thread ends. False, with errno. */
bool offer_signal_stack(void *stack, size_t size);

/* context_switch, to a context on this one of the program's stacks. */
void space_switch(size_t stack, struct context *from, const struct context *to);

static inline size_t whole_pages(size_t size)
{
    return (size + PAGE - 1) / PAGE * PAGE;
}

/* A process that maps a resource twice gets a second address for it, so much higher. */
#define SECOND_ADDRESS (SPACE_SIZE - SHARED_START)

/* Make that address lead to the same memory as the first. False, with errno, if it cannot. */
bool space_add_second_address(size_t resource);

static inline bool is_second_address(const void *address)
{
    return (uintptr_t)address - (uintptr_t)space - SPACE_SIZE < SECOND_ADDRESS;
}

/* Both addresses have one offset. It is SPACE_SIZE or more for an address outside. */
static inline size_t space_offset(const void *address)
{
    return (uintptr_t)address - (uintptr_t)space -
           (is_second_address(address) ? SECOND_ADDRESS : 0);
}

static inline bool space_is_shared(const void *address)
{
    return space_offset(address) - SHARED_START < SPACE_SIZE - SHARED_START;
}

static inline unsigned char *stack_top(size_t stack)
{
    return space + STACKS_START + (stack + 1) * STACK_SIZE;
}

/* MAX_THREADS or more for an address on no stack. */
static inline size_t stack_of(const void *address)
{
    return (space_offset(address) - STACKS_START) / STACK_SIZE;
}

/* A place in a program's code, as an offset. */
typedef uint32_t code_site;
#define NO_CODE ((code_site)0)

static inline code_site site_at(const void *code)
{
    return space_offset(code) - IMAGES_START < IMAGES_SIZE ? (code_site)space_offset(code)
                                                           : NO_CODE;
}

/* The arguments of a call travel as numbers. */
static inline void *as_pointer(long argument)
{
    return (void *)argument; // NOLINT(performance-no-int-to-ptr)
}

#endif
