#include "cli/kill-option.h"

#include "base/names.h"
#include "base/number.h"

#include <string.h>

static bool find_worker(const struct workload *workload, const char *role, const char *index,
                        const char *text, int *worker, struct error *error)
{
    char roles[SENTENCE_SIZE] = "";
    long long number;

    *worker = 0;
    for (const struct role *each = workload->roles; each < workload->roles + workload->role_count;
         *worker += each++->count) {
        if (each->count == 0)
            continue;
        append(roles, sizeof roles, "%s%s", roles[0] ? ", " : "", each->name);
        if (!names_match(role, each->name))
            continue;
        if (!parse_integer(index, 0, each->count - 1, &number))
            return error_invalid(error,
                                 "--kill=%s: there is no %s '%s'; give a number from 0 to %d", text,
                                 each->name, index, each->count - 1);
        *worker += (int)number;
        return true;
    }
    return error_invalid(error, "--kill=%s: this run has no role '%s'; choose from: %s", text, role,
                         roles);
}

static bool find_events(const struct workload *workload, const char *name, const char *text,
                        struct kill_point *point, struct error *error)
{
    const struct role *role = workload_role(workload, point->worker, NULL);
    char names[SENTENCE_SIZE] = "";
    bool found = false;

    for (size_t type = 0; type < workload->event_count; type++) {
        const struct event_type *event = &workload->events[type];

        if (event->unlisted || !role_has_event(role, event))
            continue;
        append(names, sizeof names, "%s%s", names[0] ? ", " : "", event->name);
        found |= point->at[type] = names_match(name, event->name);
    }
    if (!names[0])
        return error_invalid(error, "--kill=%s: a %s has no events to die at; choose another role",
                             text, role->name);
    return found || error_invalid(error, "--kill=%s: a %s has no event '%s'; choose from: %s", text,
                                  role->name, name, names);
}

bool kill_parse(const struct workload *workload, const char *text, struct kill_point *point,
                struct error *error)
{
    char role[128] = "";

    *point = (struct kill_point){0};
    append(role, sizeof role, "%s", text);

    char *const index = strchr(role, ':');
    char *const event = index ? strchr(index, '@') : NULL;
    if (!event || strlen(text) >= sizeof role)
        return error_invalid(
            error, "--kill=%.100s will not do: write ROLE:INDEX@EVENT, as in --kill=worker:0@enter",
            text);
    *index = *event = '\0';
    return find_worker(workload, role, index + 1, text, &point->worker, error) &&
           find_events(workload, event + 1, text, point, error);
}
