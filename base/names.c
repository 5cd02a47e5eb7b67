#include "base/names.h"

#include "base/status.h"

#include <string.h>

enum {
    LONGEST_NAME = 63
};

static int fold(char letter)
{
    if (letter == '_')
        return '-';
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool names_match(const char *typed, const char *name)
{
    while (*typed && fold(*typed) == fold(*name))
        typed++, name++;
    return !*typed && !*name;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Levenshtein's distance, keeping one row of the table. */
static size_t distance(const char *typed, const char *name)
{
    const size_t length = smaller(strlen(name), LONGEST_NAME);
    size_t row[LONGEST_NAME + 1];

    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *typed; typed++) {
        size_t diagonal = row[0]++;

        for (size_t j = 1; j <= length; j++) {
            const size_t replaced = diagonal + (fold(*typed) != fold(name[j - 1]));

            diagonal = row[j];
            row[j] = smaller(replaced, smaller(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

const char *names_nearest(const char *typed, const char *const names[])
{
    size_t best = 2 + strlen(typed) / 4;
    const char *nearest = NULL;

    for (; *names; names++) {
        const size_t apart = distance(typed, *names);

        if (apart < best) {
            best = apart;
            nearest = *names;
        }
    }
    return nearest;
}

void names_refuse(const char *typed, const char *const names[], const char *what)
{
    const char *nearest = names_nearest(typed, names);
    char all[2048] = "";

    if (nearest)
        die(STATUS_INVALID, "unknown %s '%s'; did you mean '%s'?", what, typed, nearest);
    for (size_t i = 0; names[i]; i++)
        append(all, sizeof all, "%s%s", i ? ", " : "", names[i]);
    die(STATUS_INVALID, "unknown %s '%s'; choose from: %s", what, typed, all);
}

size_t names_choose(const char *typed, const char *const names[], const char *what)
{
    for (size_t i = 0; names[i]; i++)
        if (names_match(typed, names[i]))
            return i;
    names_refuse(typed, names, what);
}
