#include "model/source.h"

#include "base/embedded.h"

#include <stdlib.h>
#include <string.h>

static struct embedded_file users_file; /* the latest; only bench loads several */

void source_add(const char *path, const char *text)
{
    users_file = (struct embedded_file){path, text, strlen(text)};
}

void source_line(const char *text, int number, char code[SOURCE_CODE_SIZE])
{
    for (; number > 1 && *text; number--)
        text = *(text = strchrnul(text, '\n')) ? text + 1 : text;
    text += strspn(text, " \t");

    size_t length = strcspn(text, "\n");
    if (length >= SOURCE_CODE_SIZE) /* cut it between two characters */
        for (length = SOURCE_CODE_SIZE - 1; length > 0 && (text[length] & 0xc0) == 0x80;)
            length--;
    code[0] = '\0';
    append(code, SOURCE_CODE_SIZE, "%.*s", (int)length, text);
}

const char *location_label(const struct location *location)
{
    return location->label ? location->label : "";
}

const char *location_code(const struct location *location)
{
    static char code[SOURCE_CODE_SIZE];

    source_line(location->text ? location->text : "", location->line, code);
    return code;
}

static struct location location_of(struct arena *arena, const char *path, int line)
{
    const bool is_users = users_file.path && strcmp(users_file.path, path) == 0;
    const struct embedded_file *file = is_users ? &users_file : embedded_find(path);

    return (struct location){arena_text(arena, basename(path)),
                             arena_format(arena, "%s:%d", basename(path), line),
                             file ? file->text : NULL, line};
}

struct location source_at(struct arena *arena, site_id site)
{
    const char *const where = site_text(site), *const colon = strrchr(where, ':');

    if (!colon)
        return (struct location){0};
    return location_of(arena, arena_format(arena, "%.*s", (int)(colon - where), where),
                       (int)strtol(colon + 1, NULL, 10));
}

struct location source_file(struct arena *arena, const char *path)
{
    path = path ? path : users_file.path;
    return path ? location_of(arena, path, 1) : (struct location){0};
}
