/* Each unit is written twice:
 *
 *     unit-N.c, unit-N.h   a #line with its name, and then its text, which includes other units
 *     here/NAME            the text alone, in which the compiler finds the lines to quote
 *
 * So no path that a user's file names is ever written to. */
#include "loader/unit.h"

#include "base/heap.h"
#include "loader/temporary-folder.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static struct unit *add_unit(struct unit **list, const struct source_file *file, const char *root,
                             bool is_header, struct error *error)
{
    const size_t length = strlen(root);
    struct unit *const unit = allocate(1, sizeof *unit, error);
    int number = 0;

    if (!unit)
        return NULL;
    for (; *list; list = &(*list)->next)
        number++;
    *unit = (struct unit){.file = *file, .root = root, .is_header = is_header};
    append(unit->path, sizeof unit->path, "../unit-%d.%c", number, is_header ? 'h' : 'c');
    if (strncmp(file->folder, root, length) == 0 && file->folder[length] == '/')
        append(unit->name, sizeof unit->name, "%s/", file->folder + length + 1);
    append(unit->name, sizeof unit->name, "%s", file->name);
    return *list = unit;
}

/* Look where the compiler would: beside the file that includes it, and then beside the C file. What
 * is not there, or is no text, is left to the compiler, since an #if may skip it. */
static const struct unit *find_header(struct unit **list, const struct unit *from, const char *name,
                                      int length, struct error *error)
{
    const char *const folders[] = {from->file.folder, from->root};

    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        char path[PATH_MAX] = "";
        struct stat status;
        struct source_file file;
        struct error why = {0};

        append(path, sizeof path, "%s/%.*s", *name == '/' ? "" : folders[i], length, name);
        if (stat(path, &status) != 0 || S_ISDIR(status.st_mode))
            continue;
        for (const struct unit *unit = *list; unit; unit = unit->next)
            if (unit->is_header && unit->device == status.st_dev && unit->inode == status.st_ino)
                return unit;
        if (!source_file_read(&file, path, &why)) {
            if (why.kind == ERROR_FAILED)
                error_failed(error, "%s", why.message);
            return NULL;
        }

        struct unit *const header = add_unit(list, &file, from->root, true, error);
        if (header) {
            header->device = status.st_dev;
            header->inode = status.st_ino;
        }
        return header;
    }
    return NULL;
}

/* What follows the next #include, or NULL. One in a comment does no harm. */
static const char *next_include(const char *text)
{
    while ((text = strchr(text, '#'))) {
        text += 1 + strspn(text + 1, " \t");
        if (strncmp(text, "include", strlen("include")) == 0)
            return text + strlen("include") + strspn(text + strlen("include"), " \t");
    }
    return NULL;
}

/* A failure to write stays on the stream. */
static void print_unit(FILE *out, struct unit **list, struct unit *unit, struct error *error)
{
    const char *rest = unit->file.text;

    (void)fputs("#line 1 \"", out);
    for (const char *byte = unit->name; *byte; byte++)
        (void)fprintf(out, "\\%03o", (unsigned char)*byte);
    (void)fputs("\"\n", out);

    unit->needs_folder = !unit->is_header || strstr(rest, "__has_include");
    for (const char *at = rest; (at = next_include(at));) {
        unit->needs_folder |= *at != '"' && *at != '<';
        if (*at != '"')
            continue;

        const int length = (int)strcspn(++at, "\"\n");
        const struct unit *header =
            at[length] == '"' ? find_header(list, unit, at, length, error) : NULL;
        if (header) {
            (void)fprintf(out, "%.*s%s", (int)(at - rest), rest, basename(header->path));
            rest = at += length;
        }
    }
    (void)fputs(rest, out);
}

static bool write_unit(struct unit **list, struct unit *unit, struct error *error)
{
    char *text = NULL;
    size_t size;
    struct stat status;
    FILE *const out = open_memstream(&text, &size);

    if (!out)
        return error_call(error, "open_memstream", errno);
    print_unit(out, list, unit, error);

    const bool printed = !ferror(out);
    if (fclose(out) != 0 || !printed || !text)
        error_call(error, "malloc", ENOMEM);

    /* Of two units with one name, the first is quoted. */
    const bool ok = error->kind == ERROR_NONE && temporary_file_write(unit->path, text, error) &&
                    (stat(unit->name, &status) == 0 ||
                     temporary_file_write(unit->name, unit->file.text, error));
    free(text);
    return ok;
}

const struct unit *units_write(const struct source_file files[], size_t count, struct error *error)
{
    static struct unit *list;

    list = NULL;
    for (size_t i = 0; i < count; i++)
        if (!add_unit(&list, &files[i], files[i].folder, false, error))
            return NULL;
    for (struct unit *unit = list; unit; unit = unit->next) /* the list grows meanwhile */
        if (!write_unit(&list, unit, error))
            return NULL;
    return list;
}
