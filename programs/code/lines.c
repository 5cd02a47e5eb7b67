#include "programs/code/lines.h"

#include <dwarf.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_HEADERS = 32
};

static struct arena labels;

/* Clang makes no index of addresses, so each unit is asked. */
static const struct image *find_unit(code_site site, Dwarf_Die *unit, Dwarf_Addr *address)
{
    const struct image *const image = image_at(space + site);

    if (!image)
        return NULL;
    *address = (Dwarf_Addr)(space + site - image->base);
    for (Dwarf_CU *each = NULL;
         dwarf_get_units(image->dwarf, each, &each, NULL, NULL, unit, NULL) == 0;)
        if (dwarf_haspc(unit, *address) > 0)
            return image;
    return NULL;
}

/* A header is read when it is first quoted. */
static const char *text_of_file(const struct image *image, const char *path)
{
    static struct source_file headers[MAX_HEADERS];
    static size_t count;
    const char *const name = basename(path);
    char beside[2 * PATH_MAX] = "";
    struct error ignored = {0}; /* a story can do without the quotation */

    for (size_t i = 0; i < image->file_count; i++)
        if (strcmp(image->files[i].name, name) == 0)
            return image->files[i].text;
    for (size_t i = 0; i < count; i++)
        if (strcmp(headers[i].name, name) == 0)
            return headers[i].text;
    if (count == MAX_HEADERS)
        return NULL;
    append(beside, sizeof beside, "%s/%s", image->files[0].folder, name);
    if (!source_file_read(&headers[count], beside, &ignored))
        (void)source_file_read(&headers[count], path, &ignored);
    return headers[count++].text;
}

static struct location location_in(const struct image *image, const char *path, int line)
{
    return (struct location){.file = arena_text(&labels, basename(path)),
                             .label = arena_format(&labels, "%s:%d", basename(path), line),
                             .text = text_of_file(image, path),
                             .line = line};
}

struct location site_location(code_site site)
{
    Dwarf_Die unit;
    Dwarf_Addr address;
    const struct image *const image = find_unit(site, &unit, &address);
    Dwarf_Line *row = image ? dwarf_getsrc_die(&unit, address) : NULL;
    int line = 0;

    /* Clang gives some instructions no line; the one before is near enough. */
    while (row && dwarf_lineno(row, &line) == 0 && line == 0)
        row = dwarf_getsrc_die(&unit, --address);

    const char *const path = dwarf_linesrc(row, NULL, NULL);
    return path && line > 0 ? location_in(image, path, line) : (struct location){0};
}

struct location image_location(const struct image *image)
{
    return location_in(image, image->files[0].name, 1);
}

int site_scopes(code_site site, Dwarf_Die **scopes)
{
    Dwarf_Die unit;
    Dwarf_Addr address;

    *scopes = NULL;
    return find_unit(site, &unit, &address) ? dwarf_getscopes(&unit, address, scopes) : 0;
}

const char *site_function(code_site site)
{
    Dwarf_Die *scopes;
    const char *name = NULL;
    const int count = site_scopes(site, &scopes);

    for (int i = 0; i < count && !name; i++)
        if (dwarf_tag(&scopes[i]) == DW_TAG_subprogram)
            name = dwarf_diename(&scopes[i]);
    free(scopes);
    return name ? name : "";
}

code_site site_function_end(code_site site)
{
    Dwarf_Die *scopes;
    Dwarf_Addr end = 0;
    const int count = site_scopes(site, &scopes);

    for (int i = 0; i < count && !end; i++)
        if (dwarf_tag(&scopes[i]) == DW_TAG_subprogram && dwarf_highpc(&scopes[i], &end) != 0)
            end = 0;
    free(scopes);
    return end ? site_at(image_at(space + site)->base + end - 1) : site;
}
