#include "cli/subject.h"

#include "base/names.h"
#include "base/status.h"
#include "loader/file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const struct problem *subject_problem(const char *word)
{
    static const char *const textbook_names[][2] = {
        {"sleeping-barber", "barber"},
        {"dining-philosophers", "philosophers"},
        {"bounded-buffer", "producer-consumer"},
        {"critical-section", "mutex"},
    };

    for (size_t i = 0; i < COUNT_OF(textbook_names); i++)
        if (names_match(word, textbook_names[i][0]))
            word = textbook_names[i][1];
    for (const struct problem *const *problem = problems; *problem; problem++)
        if (names_match(word, (*problem)->name))
            return *problem;
    return NULL;
}

const struct problem *subject_of_file(const char *path, struct error *error)
{
    const struct problem *const *problem = problems;
    struct source_file file;

    if (!source_file_read(&file, path, error))
        return NULL;
    for (; *problem; problem++) {
        char macro[64] = "";

        append(macro, sizeof macro, "LAB_%s_SOLUTION", (*problem)->name);
        for (char *letter = macro; *letter; letter++)
            *letter = (char)(*letter == '-' ? '_' : toupper((unsigned char)*letter));
        if (find_identifier(file.text, macro))
            break;
    }
    free(file.text);
    return *problem;
}

/* The problem that has a built-in solution of this name, or NULL. */
static const struct problem *problem_of_solution(const char *word)
{
    size_t count, owners = 0;
    const struct registration *const all = registrations(&count), *found = NULL;
    char list[512] = "";

    for (const struct registration *each = all; each < all + count; each++) {
        if (names_match(word, each->solution->name)) {
            append(list, sizeof list, "%s%s", owners++ ? ", " : "", each->problem);
            found = found ? found : each;
        }
    }
    if (owners > 1)
        die(STATUS_INVALID,
            "several problems have a solution '%s' (%s): put the problem first, as in '%s %s'",
            word, list, found->problem, found->solution->name);
    return found ? subject_problem(found->problem) : NULL;
}

static struct subject subject_of(const char *word)
{
    const struct problem *problem = subject_problem(word);

    /* So 'run-problem check FILE.c --help' works just as it is written. */
    if (strcmp(word, "FILE.c") == 0 && access(word, F_OK) != 0)
        return (struct subject){word, NULL};
    if (is_c_file(word)) {
        struct error error = {0};

        problem = subject_of_file(word, &error);
        if (error.kind != ERROR_NONE)
            die_of(&error);
        return (struct subject){word, problem};
    }
    problem = problem ? problem : problem_of_solution(word);
    return (struct subject){problem ? word : NULL, problem};
}

bool is_surely_operand(char *const argv[], int i)
{
    const char *const before = argv[i - 1];

    return argv[i][0] != '-' && (i == 1 || before[0] != '-' || strchr(before, '=') ||
                                 strcmp(before, "--json") == 0 || strcmp(before, "--quiet") == 0);
}

struct subject subject_find(int argc, char *const argv[])
{
    static const char option[] = "--solution=";
    struct subject subject = {0};
    int end = 1;

    for (; end < argc && strcmp(argv[end], "--") != 0; end++) {
        if (subject_problem(argv[end]) || is_surely_operand(argv, end))
            return subject_of(argv[end]);
    }
    for (int i = end - 1; i > 0 && !subject.word; i--) {
        if (strncmp(argv[i], option, strlen(option)) == 0)
            subject = subject_of(argv[i] + strlen(option));
        else if (argv[i][0] != '-')
            subject = subject_of(argv[i]);
    }
    return subject;
}

void subject_refuse(const char *word, const char *const names[], const char *what)
{
    size_t count;
    const struct registration *const all = registrations(&count);
    const char **solutions = must_allocate(count + 1, sizeof *solutions);

    for (size_t i = 0; i < count; i++)
        solutions[i] = all[i].solution->name;

    const char *const nearest = names_nearest(word, solutions);
    free(solutions);
    if (nearest && !names_nearest(word, names))
        die(STATUS_INVALID, "unknown %s '%s'; did you mean the solution '%s'?", what, word,
            nearest);
    names_refuse(word, names, what);
}
