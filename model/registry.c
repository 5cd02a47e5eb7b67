#include "model/registry.h"

#include "base/embedded.h"

#include <ipclab/lab.h>

/* A fixed table, because most solutions register before main, where no failure could be reported.
 */
static struct registration table[512];
static size_t table_count;

void lab_register(const char *problem, const char *file, const struct lab_solution *solution)
{
    if (table_count < COUNT_OF(table))
        table[table_count++] = (struct registration){problem, file, solution};
}

const struct registration *registrations(size_t *count)
{
    *count = table_count;
    return table;
}

void registrations_truncate(size_t count)
{
    table_count = count;
}

const char *starter_text(const char *problem, struct error *error)
{
    char path[128] = "";

    append(path, sizeof path, "problems/%s/starter.c", problem);

    const struct embedded_file *starter = embedded_find(path);
    if (!starter)
        error_invalid(error,
                      "%s has no protocol to write, and so takes no file of your own: "
                      "'run-problem list %s' shows its cases, and 'run-problem new mutex' is a "
                      "good start",
                      problem, problem);
    return starter ? starter->text : NULL;
}
