/* The judge of the buffer. It sees each access to a slot, and knows nothing of heads, tails or
 * counts. It keeps a bit for each slot and for each item. */
#include "problems/producer-consumer/buffer.h"

#include <string.h>

/* A worker's current call of put or take. All zeros between calls. */
struct call {
    enum {
        CALL_NONE,
        CALL_BEGUN,
        CALL_ACCESSED, /* it has written or read a slot */
    } stage;
    int item; /* that put was given, or that take has read */
};

struct buffer_state {
    int delivered, unread;
    struct call calls[]; /* by worker, and after them the bits */
};

static size_t bytes_for(int bits)
{
    return ((size_t)bits + CHAR_BIT - 1) / CHAR_BIT;
}

static int clients(const struct workload *workload)
{
    return workload->sizes[BUFFER_PRODUCERS] + workload->sizes[BUFFER_CONSUMERS];
}

/* Where in the state the bits for the unread slots start, and those for the delivered items. */
static size_t unread_offset(const struct workload *workload)
{
    return sizeof(struct buffer_state) + (size_t)clients(workload) * sizeof(struct call);
}

static size_t delivered_offset(const struct workload *workload)
{
    return unread_offset(workload) + bytes_for(workload->sizes[BUFFER_SLOTS]);
}

size_t buffer_judge_size(const struct workload *workload)
{
    return delivered_offset(workload) + bytes_for(buffer_total(workload));
}

int buffer_delivered(const void *state)
{
    return ((const struct buffer_state *)state)->delivered;
}

static bool bit_at(const void *state, size_t offset, int index)
{
    return ((const unsigned char *)state + offset)[index / CHAR_BIT] >> index % CHAR_BIT & 1;
}

/* Returns what the bit was. */
static bool exchange_bit(void *state, size_t offset, int index, bool value)
{
    const bool old = bit_at(state, offset, index);

    if (old != value)
        ((unsigned char *)state + offset)[index / CHAR_BIT] ^=
            (unsigned char)(1 << index % CHAR_BIT);
    return old;
}

static void judge_write(const struct workload *workload, struct buffer_state *buffer,
                        const struct event *event, struct ruling *ruling)
{
    const int slot = event->values[0], item = event->values[1];

    if (!buffer_has_slot(workload, slot))
        ruling_break(ruling, BUFFER_NO_OVERWRITE,
                     "%s writes item %d outside the buffer: there is no slot %d, only 0 to %d",
                     worker_name(workload, event->worker), item, slot,
                     workload->sizes[BUFFER_SLOTS] - 1);
    else if (exchange_bit(buffer, unread_offset(workload), slot, true))
        ruling_break(ruling, BUFFER_NO_OVERWRITE,
                     "%s writes item %d into slot %d, over an item that nobody has read",
                     worker_name(workload, event->worker), item, slot);
    else if (++buffer->unread == buffer_full(workload))
        ruling_break(ruling, BUFFER_SLOTS_CAN_FILL, "the buffer is full");
}

static void judge_read(const struct workload *workload, struct buffer_state *buffer,
                       struct event *event, struct ruling *ruling)
{
    const int slot = event->values[0], item = event->values[1];

    if (!buffer_has_slot(workload, slot))
        ruling_break(ruling, BUFFER_NO_EMPTY_READ,
                     "%s reads outside the buffer: there is no slot %d, only 0 to %d",
                     worker_name(workload, event->worker), slot, workload->sizes[BUFFER_SLOTS] - 1);
    else if (!exchange_bit(buffer, unread_offset(workload), slot, false))
        ruling_break(ruling, BUFFER_NO_EMPTY_READ, "%s reads slot %d, which holds no unread item",
                     worker_name(workload, event->worker), slot);
    else
        buffer->unread--;

    if (item < 1 || item > buffer_total(workload)) {
        event->values[1] = NO_VALUE;
        ruling_break(ruling, BUFFER_EXACTLY_ONCE, "%s gets junk, which no producer made",
                     worker_name(workload, event->worker));
    } else if (exchange_bit(buffer, delivered_offset(workload), item - 1, true)) {
        ruling_break(ruling, BUFFER_EXACTLY_ONCE, "%s gets item %d, which was already delivered",
                     worker_name(workload, event->worker), item);
    } else {
        buffer->delivered++;
    }
}

static void see_producer(const struct workload *workload, struct buffer_state *buffer,
                         const struct event *event, struct ruling *ruling)
{
    struct call *call = &buffer->calls[event->worker];

    if (event->type == BUFFER_PRODUCE) {
        *call = (struct call){CALL_BEGUN, event->values[0]};
    } else if (event->type == BUFFER_PUT_RETURNS) {
        if (call->stage != CALL_ACCESSED)
            ruling_refuse(ruling,
                          "put returns without writing item %d: wait until there is room, and "
                          "then call lab_write_slot(slot, item)",
                          call->item);
        *call = (struct call){0};
    } else if (call->stage == CALL_ACCESSED) {
        ruling_refuse(ruling, "put writes a second time: call lab_write_slot once for each item");
    } else if (event->values[1] != call->item) {
        ruling_refuse(ruling,
                      "put was given item %d, but writes %d: call lab_write_slot(slot, item), in "
                      "that order and with the item unchanged",
                      call->item, event->values[1]);
    } else {
        *call = (struct call){.stage = CALL_ACCESSED};
        judge_write(workload, buffer, event, ruling);
    }
}

static void see_consumer(const struct workload *workload, struct buffer_state *buffer,
                         struct event *event, struct ruling *ruling)
{
    struct call *call = &buffer->calls[event->worker];

    if (event->type == BUFFER_REQUEST) {
        *call = (struct call){.stage = CALL_BEGUN};
    } else if (event->type == BUFFER_READ) {
        *call = (struct call){CALL_ACCESSED, event->values[1]};
        judge_read(workload, buffer, event, ruling);
    } else if (call->stage != CALL_ACCESSED) {
        ruling_refuse(ruling, "take returns without reading a slot: wait until there is an item, "
                              "and then return what lab_read_slot(slot) gives");
    } else if (event->values[0] != call->item) {
        ruling_refuse(ruling, "take reads %d, but returns %d: return what lab_read_slot gave",
                      call->item, event->values[0]);
    } else {
        *call = (struct call){0};
    }
}

void buffer_judge(const struct workload *workload, void *state, struct event *event,
                  struct ruling *ruling)
{
    struct buffer_state *buffer = state;
    const bool producer = event->worker < workload->sizes[BUFFER_PRODUCERS];
    const bool in_call =
        event->worker < clients(workload) && buffer->calls[event->worker].stage != CALL_NONE;

    if (event->type < 0)
        return;
    if (event->type == BUFFER_WRITE && !(producer && in_call))
        ruling_refuse(ruling,
                      "%s calls lab_write_slot outside put: remove the call. A slot needs no "
                      "clearing, since reading it empties it",
                      worker_name(workload, event->worker));
    else if (event->type == BUFFER_READ && !(!producer && in_call))
        ruling_refuse(ruling,
                      "%s calls lab_read_slot outside take, and reading a slot delivers its item: "
                      "keep track of the full slots in your own shared struct",
                      worker_name(workload, event->worker));
    else if (producer)
        see_producer(workload, buffer, event, ruling);
    else
        see_consumer(workload, buffer, event, ruling);
}

void buffer_at_end(const struct workload *workload, const void *state, bool finished,
                   struct ruling *ruling)
{
    int item = 1;

    if (!finished || buffer_delivered(state) == buffer_total(workload))
        return;
    while (bit_at(state, delivered_offset(workload), item - 1))
        item++;
    ruling_break(ruling, BUFFER_EXACTLY_ONCE,
                 "everyone has finished, and item %d was never delivered", item);
}

void buffer_rename(const struct workload *workload, const void *state, const uint8_t to[],
                   void *renamed)
{
    const struct buffer_state *buffer = state;
    struct buffer_state *after = memcpy(renamed, state, buffer_judge_size(workload));

    for (int worker = 0; worker < clients(workload); worker++)
        after->calls[to[worker]] = buffer->calls[worker];
}

uint64_t buffer_sort_key(const struct workload *workload, const void *state, int worker)
{
    const struct call *call = &((const struct buffer_state *)state)->calls[worker];

    (void)workload;
    return (uint64_t)call->stage << 32 | (uint32_t)call->item;
}
