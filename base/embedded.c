#include "base/embedded.h"

#include <string.h>

const struct embedded_file *embedded_find(const char *path)
{
    const size_t length = strlen(path);

    for (const struct embedded_file *file = embedded_files; file->path; file++) {
        const size_t wanted = strlen(file->path);

        if (wanted <= length && strcmp(path + length - wanted, file->path) == 0 &&
            (wanted == length || path[length - wanted - 1] == '/'))
            return file;
    }
    return NULL;
}
