#include "programs/imports.h"

#include "programs/kernel/calls.h"
#include "programs/library/library.h"

#include <dlfcn.h>
#include <string.h>

// clang-format off
const struct call *const *const import_tables[] = {
    hook_functions, string_functions, print_functions, scan_functions, stream_functions,
    start_functions, time_functions, process_functions, system_functions,
    process_calls, signal_calls, thread_calls, semaphore_calls, mutex_calls,
    rwlock_calls, condition_calls, descriptor_calls, file_calls, transfer_calls,
    mapping_calls, system_v_calls, semop_calls, message_calls,
    NULL,
};
// clang-format on

/* glibc's headers give some functions another name. */
static const char *written_name(const char *name)
{
    static const char *const prefixes[] = {"__isoc99_", "__isoc23_", "__xpg_"};

    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (strncmp(name, prefixes[i], strlen(prefixes[i])) == 0)
            return name + strlen(prefixes[i]);
    return strcmp(name, "_setjmp") == 0       ? "setjmp"
           : strcmp(name, "__sigsetjmp") == 0 ? "sigsetjmp"
                                              : name;
}

static void *refuse(const struct image *image, const char *name, struct error *error)
{
    const char *const written = written_name(name);
    char where[NAME_MAX + 16] = "";

    for (size_t i = 0; i < image->file_count && !where[0]; i++) {
        const int line = find_identifier(image->files[i].text, written);

        if (line)
            append(where, sizeof where, "%s:%d", image->files[i].name, line);
    }
    if (dlsym(RTLD_DEFAULT, name))
        error_invalid(error,
                      "%s uses %s, which the lab does not model, and it never guesses what a call "
                      "does; docs/programs-model.md lists the calls that it takes",
                      where[0] ? where : image->files[0].name, written);
    else
        error_invalid(error,
                      "%s uses %s, which is not defined anywhere: check its spelling, and name "
                      "every C file of the program",
                      where[0] ? where : image->files[0].name, written);
    return NULL;
}

void *import_resolve(const struct image *image, const char *name, struct error *error)
{
    for (size_t i = 0; import_tables[i]; i++) {
        for (const struct call *const *row = import_tables[i]; *row; row++) {
            const struct call *const call = *row;

            if (strcmp(call->name, written_name(name)) != 0)
                continue;

            void *const address = call_address(call);
            if (!address)
                error_invalid(error, "%s uses too many different calls", image->files[0].name);
            return address;
        }
    }

    /* pthread_cleanup_push needs this one. Without longjmp it can do nothing else. */
    const bool is_harmless = is_pure_function(name) || strcmp(name, "__sigsetjmp") == 0;
    void *const address = is_harmless ? dlsym(RTLD_DEFAULT, name) : NULL;
    return address ? address : refuse(image, name, error);
}

bool image_imports(const struct image *image, const char *name)
{
    size_t cursor = 0;

    for (const char *each; (each = object_next_import(&image->object, &cursor));)
        if (strcmp(each, name) == 0)
            return true;
    return false;
}
