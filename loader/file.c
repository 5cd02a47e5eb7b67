#include "loader/file.h"

#include "base/heap.h"
#include "loader/encoding.h"
#include "loader/pasted.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MAX_SOURCE_SIZE = 4 << 20
};

static bool refuse(const char *path, struct error *error)
{
    if (errno == EIO || errno == EMFILE || errno == ENFILE || errno == ENOMEM)
        return error_failed(error, "read failed for %s: %s", path, strerror(errno));
    return error_invalid(error,
                         "cannot read %s: %s; give the path of your C file, or start one with "
                         "'run-problem new PROBLEM'",
                         path, strerror(errno));
}

static bool read_text(struct source_file *file, const char *path, size_t size, struct error *error)
{
    FILE *stream = fopen(path, "rbe");

    if (!stream)
        return refuse(path, error);

    unsigned char *bytes = allocate(size, 1, error);
    struct error why = {0};
    if (bytes) {
        size = fread(bytes, 1, size, stream);
        if (ferror(stream))
            refuse(path, error);
        else if (!(file->text = decode_source(bytes, size, &why)))
            (why.kind == ERROR_INVALID ? error_invalid : error_failed)(error, "cannot read %s: %s",
                                                                       path, why.message);
    }
    if (file->text)
        pasted_mend(file->text);
    free(bytes);
    (void)fclose(stream); /* nothing was written */
    return file->text != NULL;
}

bool source_file_read(struct source_file *file, const char *path, struct error *error)
{
    const char *const name = basename(path);
    char folder[PATH_MAX] = "";
    struct stat status;

    *file = (struct source_file){0};
    append(file->name, sizeof file->name, "%s", name);
    append(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    if (stat(path, &status) != 0 || !realpath(folder, file->folder))
        return refuse(path, error);
    if (!S_ISREG(status.st_mode))
        return error_invalid(error, "%s is %s: give the path of one C file", path,
                             S_ISDIR(status.st_mode) ? "a folder" : "not an ordinary file");
    if (status.st_size > MAX_SOURCE_SIZE)
        return error_invalid(error,
                             "%s has more than %d MB, too much for a solution: give its C file",
                             path, MAX_SOURCE_SIZE >> 20);
    return read_text(file, path, (size_t)status.st_size, error);
}

static bool is_in_word(char character)
{
    return isalnum((unsigned char)character) || character == '_' || (character & 0x80);
}

static bool begins(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* From an `#if 0` to its own #else, #elif or #endif. */
static const char *disabled_end(const char *text)
{
    for (int depth = 0; *text; text = strchrnul(text, '\n')) {
        text += strspn(text, " \t\n");
        depth += begins(text, "#if");
        if (depth == 1 && (begins(text, "#el") || begins(text, "#endif")))
            break;
        depth -= begins(text, "#endif");
    }
    return text;
}

/* The end of the comment, string, word or single character that starts here. */
static const char *token_end(const char *text)
{
    const char *end = text + 1;

    if (begins(text, "#if 0"))
        return disabled_end(text);
    if (begins(text, "//") || begins(text, "#include"))
        return strchrnul(text, '\n');
    if (begins(text, "/*"))
        return (end = strstr(text + 2, "*/")) ? end + 2 : strchr(text, '\0');
    if (*text == '"' || *text == '\'') {
        while (*end && *end != *text && *end != '\n')
            end += *end == '\\' && end[1] ? 2 : 1;
        return *end ? end + 1 : end;
    }
    while (is_in_word(*text) && is_in_word(*end))
        end++;
    return end;
}

const char *seek_identifier(const char *source, const char *identifier)
{
    const char *text = source;

    for (const char *end; *text; text = end) {
        end = token_end(text);
        if ((size_t)(end - text) == strlen(identifier) && begins(text, identifier))
            break;
    }
    return text;
}

int find_identifier(const char *source, const char *identifier)
{
    const char *const place = seek_identifier(source, identifier);
    int line = 1;

    for (const char *text = source; text < place; text++)
        line += *text == '\n';
    return *place ? line : 0;
}

bool file_has_identifier(const char *path, const char *identifier)
{
    struct source_file file;
    const bool found = source_file_read(&file, path, &(struct error){0}) &&
                       find_identifier(file.text, identifier) > 0;

    free(file.text);
    return found;
}

bool is_c_file(const char *path)
{
    const char *const ending = strrchr(path, '.');

    return ending && strcasecmp(ending, ".c") == 0;
}
