#include "views/html/markup.h"

#include "base/embedded.h"

#include <string.h>

#define FOLDER "views/html/page/"

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* The scripts are modules, so that tools can check each alone. Here they become one, in the order
 * of the build's list, and have nothing left to import. */
static void write_files(FILE *stream, const char *extension)
{
    for (const struct embedded_file *file = embedded_files; file->path; file++) {
        if (!starts_with(file->path, FOLDER) || strcmp(strrchr(file->path, '.'), extension) != 0)
            continue;
        for (const char *line = file->text, *end; *line; line = end + (*end != '\0')) {
            const bool imports = starts_with(line, "import ");

            end = strchrnul(line, imports ? ';' : '\n');
            if (!imports)
                fprintf(stream, "%.*s\n", (int)(end - line), line);
        }
    }
}

/* Without a '<' no text can end the element that holds the data, or begin another. In JSON one can
 * only stand in a string, where an escape means the same. */
static int write_data(const char *text, size_t size, void *context)
{
    FILE *stream = context;

    for (size_t i = 0; i < size; i++)
        if ((text[i] == '<' ? fputs("\\u003c", stream) : putc(text[i], stream)) == EOF)
            return -1;
    return 0;
}

bool markup_write(FILE *stream, const json_t *data)
{
    const char *text = embedded_find(FOLDER "page.html")->text;

    for (const char *slot; (slot = strstr(text, "<!-- insert ")); text = strchr(slot, '>') + 1) {
        fprintf(stream, "%.*s", (int)(slot - text), text);
        if (starts_with(slot, "<!-- insert style")) {
            fputs("<style>\n", stream);
            write_files(stream, ".css");
            fputs("</style>", stream);
            continue;
        }
        fputs("<script id=\"data\" type=\"application/json\">", stream);
        if (json_dump_callback(data, write_data, stream, JSON_COMPACT | JSON_REAL_PRECISION(9)))
            return false;
        fputs("</script>\n<script type=\"module\">\n", stream);
        write_files(stream, ".js");
        fputs("</script>", stream);
    }
    fputs(text, stream);
    return !ferror(stream);
}
