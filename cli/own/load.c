#include "cli/own/compile.h"
#include "cli/own/own.h"
#include "cli/source.h"

#include <dlfcn.h>
#include <string.h>

const struct lab_solution *own_load(const struct problem *problem, const char *path,
                                    struct error *error)
{
    static struct own_file file;
    char object_path[32] = "";
    size_t before, after;

    if (!own_file_read(&file, path, error))
        return NULL;
    source_add(file.name, file.text);

    const int object = own_compile(&file, (const char *[]){NULL}, error);
    if (object < 0)
        return NULL;
    append(object_path, sizeof object_path, "/proc/self/fd/%d", object);

    const struct registration *all = registrations(&before);
    if (!dlopen(object_path, RTLD_NOW)) {
        error_invalid(error, "cannot load %s: %s", file.name, dlerror());
        return NULL;
    }
    (void)registrations(&after);
    registrations_truncate(before);
    if (after > before && strcmp(all[before].problem, problem->name) == 0)
        return all[before].solution;
    error_invalid(error, "%s is no solution to %s: start from 'run-problem new %s'", file.name,
                  problem->name, problem->name);
    return NULL;
}
