#include "base/heap.h"
#include "loader/compile.h"
#include "loader/loaded.h"
#include "loader/own.h"
#include "loader/rules.h"
#include "loader/runtime.h"
#include "model/source.h"
#include "model/trap.h"

#include <dlfcn.h>
#include <string.h>

enum {
    MAX_GLOBALS_SIZE = 16 << 20
};

static struct own_loaded *all_loaded;

const struct own_loaded *loaded_at(const void *address, const struct own_build **build)
{
    Dl_info where;

    if (!all_loaded || !address || !dladdr(address, &where))
        return NULL;
    for (const struct own_loaded *each = all_loaded; each; each = each->next) {
        const bool real = each->real.base == (uintptr_t)where.dli_fbase;

        if (!real && each->silent.base != (uintptr_t)where.dli_fbase)
            continue;
        if (build)
            *build = real ? &each->real : &each->silent;
        return each;
    }
    return NULL;
}

static bool compile(struct own_build *build, const struct own_file *file, bool silent,
                    struct error *error)
{
    const int fd = own_compile(file, silent, error);

    return fd >= 0 && object_open(&build->object, fd, error);
}

static bool keep_globals(struct own_build *build, const char *name, struct error *error)
{
    struct memory_map map = {0};

    memory_map_find_solution(&map, build->solution);
    if (map.globals.size > MAX_GLOBALS_SIZE)
        return error_invalid(error,
                             "%s has more than %d MB of global variables: make its arrays smaller",
                             name, MAX_GLOBALS_SIZE >> 20);
    build->first_values = allocate(map.globals.size, 1, error);
    if (!build->first_values)
        return false;
    build->globals = map.globals;
    memcpy(build->first_values, build->globals.base, build->globals.size);
    return true;
}

/* An init may set globals, and one process may run it many times. Each time must be like the first.
 * Only bytes that have changed are written, since the loader has made some of the rest read-only.
 */
static void reset_globals(const struct instance *instance)
{
    const struct own_build *build;

    if (!loaded_at(instance->workload->solution, &build))
        return;

    volatile unsigned char *const bytes = build->globals.base;
    for (size_t i = 0; i < build->globals.size; i++)
        if (bytes[i] != build->first_values[i])
            bytes[i] = build->first_values[i];
}

/* Its descriptor registers itself as it is loaded, and is then taken out of the built-in list. */
static bool load(struct own_build *build, const char *name, const struct problem *problem,
                 struct error *error)
{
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
    return keep_globals(build, name, error);
}

static bool prepare(struct own_loaded *loaded, const struct problem *problem, struct error *error)
{
    struct own_file *const file = &loaded->file;
    struct own_build *const real = &loaded->real, *const silent = &loaded->silent;

    if (!own_starter(problem, error) || !own_file_read(file, loaded->path, error) ||
        !compile(real, file, false, error))
        return false;

    const bool prints = rules_prints(&real->object);
    if ((prints && !compile(silent, file, true, error)) ||
        !rules_allow(prints ? &silent->object : &real->object, file, problem->name, error))
        return false;

    source_add(file->name, file->text);
    own_runtime_setup();
    trap_variable_name = loaded_variable_name;
    instance_hooks = (struct instance_hooks){reset_globals, loaded_guard_worker};
    return load(real, file->name, problem, error) &&
           (!prints || load(silent, file->name, problem, error)) &&
           rules_allow_hooks(&real->object, file, problem->name, error);
}

const struct lab_solution *own_load(const struct problem *problem, const char *path,
                                    struct error *error)
{
    struct own_loaded *loaded = all_loaded;

    while (loaded && strcmp(loaded->path, path) != 0)
        loaded = loaded->next;
    if (!loaded) {
        if (!(loaded = allocate(1, sizeof *loaded, error)))
            return NULL;
        loaded->next = all_loaded;
        all_loaded = loaded;
        append(loaded->path, sizeof loaded->path, "%s", path);
        if (!prepare(loaded, problem, &loaded->outcome))
            loaded_blame(loaded, &loaded->outcome);
    }
    if (error->kind == ERROR_NONE)
        *error = loaded->outcome;
    return loaded->outcome.kind == ERROR_NONE ? loaded->real.solution : NULL;
}

const struct lab_solution *own_silenced(const struct lab_solution *solution)
{
    const struct own_loaded *loaded = loaded_at(solution, NULL);

    return loaded && loaded->silent.solution ? loaded->silent.solution : solution;
}
