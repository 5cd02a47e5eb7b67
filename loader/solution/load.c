#include "loader/solution/load.h"

#include "base/heap.h"
#include "loader/solution/flags.h"
#include "loader/solution/loaded.h"
#include "loader/solution/rules.h"
#include "loader/solution/runtime.h"
#include "loader/solution/worker-guard.h"
#include "model/instance.h"
#include "model/source.h"
#include "model/trap.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_GLOBALS_SIZE = 16 << 20
};

static bool build_object(struct loaded_file *loaded, bool silent, struct error *error)
{
    struct loaded_build *const build = silent ? &loaded->silent : &loaded->real;
    const int fd = solution_compile(&loaded->file, silent, loaded->warnings, error);

    return fd >= 0 && object_open(&build->object, fd, error);
}

static bool keep_globals(struct loaded_build *build, const char *name, struct error *error)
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
    const struct loaded_build *build;

    if (!loaded_at(instance->workload->solution, &build))
        return;

    volatile unsigned char *const bytes = build->globals.base;
    for (size_t i = 0; i < build->globals.size; i++)
        if (bytes[i] != build->first_values[i])
            bytes[i] = build->first_values[i];
}

static bool explain_dlopen(const struct loaded_build *build, const char *name, struct error *error)
{
    const char *const why = dlerror();

    if (object_memory_size(&build->object) > MAX_GLOBALS_SIZE)
        return error_invalid(error, "cannot load %s: %s; look for a huge global array", name, why);
    if (strstr(why, "undefined symbol"))
        return error_invalid(error, "cannot load %s: %s", name, why);
    return error_failed(error, "dlopen failed for %s: %s", name, why);
}

/* Its descriptor registers itself as it is loaded, and is then taken out of the built-in list. */
static bool load(struct loaded_build *build, const char *name, const char *problem,
                 struct error *error)
{
    char path[32] = "";
    size_t before, after;
    Dl_info where;

    append(path, sizeof path, "/proc/self/fd/%d", build->object.fd);
    (void)registrations(&before);
    if (!dlopen(path, RTLD_NOW))
        return explain_dlopen(build, name, error);

    const struct registration *found = &registrations(&after)[before];
    registrations_truncate(before);
    if (after == before || !dladdr(found->solution, &where))
        return error_invalid(error, "%s registers no solution: start from 'run-problem new %s'",
                             name, problem);
    if (strcmp(found->problem, problem) != 0)
        return error_invalid(error,
                             "%s is a solution to %s, not to %s: name that problem instead, or "
                             "start from 'run-problem new %s'",
                             name, found->problem, problem, problem);
    build->base = (uintptr_t)where.dli_fbase;
    build->solution = found->solution;
    return keep_globals(build, name, error);
}

static bool prepare(struct loaded_file *loaded, const char *problem, struct error *error)
{
    struct source_file *const file = &loaded->file;
    struct loaded_build *const real = &loaded->real, *const silent = &loaded->silent;

    if (!starter_text(problem, error) || !source_file_read(file, loaded->path, error) ||
        !build_object(loaded, false, error))
        return false;

    const bool prints = rules_prints(&real->object);
    if ((prints && !build_object(loaded, true, error)) ||
        !rules_allow(prints ? &silent->object : &real->object, file, problem, error))
        return false;

    source_add(file->name, file->text);
    runtime_setup();
    trap_variable_name = loaded_variable_name;
    instance_hooks = (struct instance_hooks){reset_globals, guard_worker};
    return load(real, file->name, problem, error) &&
           (!prints || load(silent, file->name, problem, error)) &&
           rules_allow_hooks(&real->object, file, problem, error);
}

const struct lab_solution *loader_load(const char *problem, const char *path, struct error *error)
{
    struct loaded_file *loaded = loaded_from(path);

    if (!loaded) {
        if (!(loaded = loaded_add(path, error)))
            return NULL;
        if (!prepare(loaded, problem, &loaded->outcome))
            loaded_locate_error(loaded, &loaded->outcome);
    }
    if (error->kind == ERROR_NONE)
        *error = loaded->outcome;
    return loaded->outcome.kind == ERROR_NONE ? loaded->real.solution : NULL;
}

bool loader_try_compiler(struct error *error)
{
    static char text[] = "#include <ipclab/lab.h>\n";
    static const struct source_file file = {.name = "a trial file", .folder = "/", .text = text};
    const int fd = solution_compile(&file, false, NULL, error);

    return fd >= 0 && (close(fd) == 0 || error_call(error, "close", errno));
}

bool loader_has_loaded(const struct lab_solution *solution)
{
    return loaded_at(solution, NULL) != NULL;
}

const char *loader_warnings(const struct lab_solution *solution)
{
    const struct loaded_file *loaded = loaded_at(solution, NULL);

    return loaded && loaded->warnings[0] ? loaded->warnings : NULL;
}

const struct lab_solution *loader_silenced(const struct lab_solution *solution)
{
    const struct loaded_file *loaded = loaded_at(solution, NULL);

    return loaded && loaded->silent.solution ? loaded->silent.solution : solution;
}

void loader_locate_error(const struct lab_solution *solution, struct error *error)
{
    const struct loaded_file *loaded = loaded_at(solution, NULL);

    if (loaded)
        loaded_locate_error(loaded, error);
}
