#include "cli/own/compile.h"
#include "cli/own/loaded.h"
#include "cli/own/own.h"
#include "cli/own/rules.h"
#include "cli/own/runtime.h"
#include "cli/source.h"
#include "explore/trap.h"

#include <dlfcn.h>
#include <string.h>

struct own_loaded own_loaded;

static bool compile(struct own_build *build, bool silent, struct error *error)
{
    const int fd = own_compile(&own_loaded.file, silent, error);

    return fd >= 0 && object_open(&build->object, fd, error);
}

/* Its descriptor registers itself as it is loaded, and is then taken out of the built-in list. */
static bool load(struct own_build *build, const struct problem *problem, struct error *error)
{
    const char *const name = own_loaded.file.name;
    char path[32] = "";
    size_t before, after;
    Dl_info where;

    append(path, sizeof path, "/proc/self/fd/%d", build->object.fd);
    (void)registrations(&before);
    if (!dlopen(path, RTLD_NOW))
        return error_invalid(error, "cannot load %s: %s; look for a huge global array", name,
                             dlerror());

    const struct registration *found = &registrations(&after)[before];
    registrations_truncate(before);
    if (after == before || !dladdr(found->solution, &where))
        return error_invalid(error, "%s registers no solution: start from 'run-problem new %s'",
                             name, problem->name);
    if (strcmp(found->problem, problem->name) != 0)
        return error_invalid(error,
                             "%s is a solution to %s, not to %s: name that problem instead, or "
                             "start from 'run-problem new %s'",
                             name, found->problem, problem->name, problem->name);
    build->base = (uintptr_t)where.dli_fbase;
    build->solution = found->solution;
    return true;
}

static bool prepare(const struct problem *problem, const char *path, struct error *error)
{
    struct own_file *const file = &own_loaded.file;
    struct own_build *const real = &own_loaded.real, *const silent = &own_loaded.silent;

    if (!own_file_read(file, path, error) || !compile(real, false, error))
        return false;

    const bool prints = rules_prints(&real->object);
    if ((prints && !compile(silent, true, error)) ||
        !rules_allow(prints ? &silent->object : &real->object, file, problem->name, error))
        return false;

    source_add(file->name, file->text);
    own_runtime_setup();
    trap_variable_name = own_variable_name;
    return load(real, problem, error) && (!prints || load(silent, problem, error)) &&
           rules_allow_hooks(&real->object, file, problem->name, error);
}

const struct lab_solution *own_load(const struct problem *problem, const char *path,
                                    struct error *error)
{
    static char tried[PATH_MAX];
    static struct error outcome;

    if (!tried[0]) {
        append(tried, sizeof tried, "%s", path);
        if (!prepare(problem, path, &outcome))
            own_blame(&outcome);
    } else if (strcmp(tried, path) != 0) {
        error_invalid(error, "%s is loaded already: give one file of your own at a time", tried);
        return NULL;
    }
    if (error->kind == ERROR_NONE)
        *error = outcome;
    return outcome.kind == ERROR_NONE ? own_loaded.real.solution : NULL;
}

const struct lab_solution *own_for_explorer(const struct lab_solution *solution)
{
    return solution == own_loaded.real.solution && own_loaded.silent.solution
               ? own_loaded.silent.solution
               : solution;
}
