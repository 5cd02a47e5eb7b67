#include "model/workload.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ruling_clear(struct ruling *ruling)
{
    ruling->broken = 0;
    ruling->mistake[0] = '\0';
}

void ruling_break(struct ruling *ruling, int property, const char *format, ...)
{
    struct breach *breach = &ruling->breaches[property];
    va_list arguments;

    if (ruling->broken & PROPERTY_BIT(property))
        return;
    ruling->broken |= PROPERTY_BIT(property);
    breach->witness_count = 0;
    va_start(arguments, format);
    vsnprintf(breach->sentence, sizeof breach->sentence, format, arguments);
    va_end(arguments);
}

void ruling_cite(struct ruling *ruling, int property, int worker)
{
    struct breach *breach = &ruling->breaches[property];

    if (breach->witness_count < MAX_WITNESSES)
        breach->witnesses[breach->witness_count++] = worker;
}

void ruling_refuse(struct ruling *ruling, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(ruling->mistake, sizeof ruling->mistake, format, arguments);
    va_end(arguments);
}

bool ruling_accepts(const struct ruling *ruling, site_id site, struct error *error)
{
    return !ruling->mistake[0] || error_invalid(error, "%s%s%s", site_brief(site),
                                                site == NO_SITE ? "" : ": ", ruling->mistake);
}

uint64_t renamed_set(uint64_t set, int first, const uint8_t to[])
{
    uint64_t renamed = 0;

    for (; set; set &= set - 1)
        renamed |= UINT64_C(1) << (to[first + __builtin_ctzll(set)] - first);
    return renamed;
}

int workload_workers(const struct workload *workload)
{
    int count = 0;

    for (size_t i = 0; i < workload->role_count; i++)
        count += workload->roles[i].count;
    return count;
}

int workload_clients(const struct workload *workload)
{
    int count = 0;

    for (size_t i = 0; i < workload->role_count; i++)
        count += workload->roles[i].server ? 0 : workload->roles[i].count;
    return count;
}

const struct role *workload_role(const struct workload *workload, int worker, int *index)
{
    const struct role *role = workload->roles;

    while (worker >= role->count)
        worker -= role++->count;
    if (index)
        *index = worker;
    return role;
}

int workload_rounds(const struct workload *workload, int worker)
{
    int index;
    const struct role *role = workload_role(workload, worker, &index);

    if (role->server || role->rounds == FOR_EVER)
        return FOR_EVER;
    return role->rounds + (index < role->extra_rounds);
}

bool role_is_endless(const struct role *role)
{
    return role->rounds == FOR_EVER && !role->server;
}

bool workload_is_endless(const struct workload *workload)
{
    for (size_t i = 0; i < workload->role_count; i++)
        if (role_is_endless(&workload->roles[i]))
            return true;
    return false;
}

bool worker_is_busy(const struct workload *workload, int worker, const struct op *pending)
{
    return pending->kind != LAB_OP_NONE && pending->kind != LAB_OP_IDLE &&
           !workload_role(workload, worker, NULL)->server;
}

const char *workload_name(char buffer[WORKER_NAME_SIZE], const struct workload *workload,
                          int worker)
{
    int index;
    const struct role *role = workload_role(workload, worker, &index);

    snprintf(buffer, WORKER_NAME_SIZE, "%s %d", role->name, index);
    return buffer;
}

const struct event_type *workload_event(const struct workload *workload, int type)
{
    static const struct event_type foreign_unlock = {
        .name = "foreign-unlock",
        .text = "unlocks {o0}, which {w1} holds",
        .vague_text = "unlocks {o0}, which nobody holds",
    };
    static const struct event_type recover = {
        .name = "recover",
        .text = "gets {o0}, and learns that {w1} died holding it",
        .vague_text = "gets {o0}, and learns that its holder died",
    };

    if (type >= 0)
        return &workload->events[type];
    return type == EVENT_RECOVER ? &recover : &foreign_unlock;
}

bool role_has_event(const struct role *role, const struct event_type *event)
{
    return event->role ? strcmp(event->role, role->name) == 0 : !role->server;
}

enum phase workload_phase(const struct workload *workload, enum phase before, int type)
{
    switch (workload_event(workload, type)->effect) {
    case EFFECT_ASKS:
        return PHASE_TRYING;
    case EFFECT_ENTERS:
        return PHASE_INSIDE;
    case EFFECT_LEAVES:
        return PHASE_OUTSIDE;
    default:
        return before;
    }
}

property_set workload_properties(const struct workload *workload, enum property_kind kind)
{
    property_set set = 0;

    for (size_t i = 0; i < workload->property_count; i++)
        if (workload->properties[i].kind == kind)
            set |= PROPERTY_BIT(i);
    return set & ~workload->inapplicable;
}

bool workload_covers(const struct workload *workload, size_t property, int worker)
{
    const char *role = workload->properties[property].role;

    return !role || strcmp(role, workload_role(workload, worker, NULL)->name) == 0;
}

bool workload_judge(const struct workload *workload, const struct objects *objects, void *state,
                    struct event *event, struct ruling *ruling, struct error *error)
{
    if (event->type != EVENT_FOREIGN_UNLOCK) {
        workload->judge.see(workload, state, event, ruling);
        ruling->broken &= ~workload->inapplicable;
        return ruling_accepts(ruling, event->site, error);
    }
    for (int i = 0; i < (int)workload->property_count; i++) {
        if (workload->properties[i].kind != PROPERTY_OWNER)
            continue;
        ruling_break(ruling, i, "%s %s", worker_name(workload, event->worker),
                     event_text(workload, objects, event));
        if (event->values[1] != NO_VALUE)
            ruling_cite(ruling, i, event->values[1]);
    }
    return true;
}

/* Returns false if the text needs a value that the event lacks. */
static bool fill_in(char buffer[SENTENCE_SIZE], const char *text, const struct workload *workload,
                    const struct objects *objects, const struct event *event)
{
    buffer[0] = '\0';
    for (const char *hole; (hole = strchr(text, '{')); text = strchr(hole, '}') + 1) {
        const int value = event->values[strchr(hole, '}')[-1] - '0'];

        append(buffer, SENTENCE_SIZE, "%.*s", (int)(hole - text), text);
        if (value == NO_VALUE)
            return false;
        if (hole[1] == 'w')
            append(buffer, SENTENCE_SIZE, "%s", worker_name(workload, value));
        else if (hole[1] == 'o')
            append(buffer, SENTENCE_SIZE, "%s", objects->items[value].name);
        else
            append(buffer, SENTENCE_SIZE, "%d", value);
    }
    append(buffer, SENTENCE_SIZE, "%s", text);
    return true;
}

const char *workload_describe(char buffer[SENTENCE_SIZE], const struct workload *workload,
                              const struct objects *objects, const struct event *event)
{
    const struct event_type *type = workload_event(workload, event->type);

    if (!fill_in(buffer, type->text, workload, objects, event))
        (void)fill_in(buffer, type->vague_text ? type->vague_text : type->name, workload, objects,
                      event);
    return buffer;
}
