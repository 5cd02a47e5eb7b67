#include "cli/program-options.h"

#include "base/status.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct program *in_hand;
static int queues, buffering, reduction;
static bool has_timeout;

static void add_word(struct words *words, const char *word)
{
    struct error error = {0};

    if (!words_add(words, word, &error))
        die_of(&error);
}

static void add_with(const char *text)
{
    add_word(&in_hand->with, text);
}

static void add_exec(const char *path)
{
    add_word(&in_hand->exec, path);
}

void program_offer(struct program *program, struct options *options, bool searches)
{
    static const char *const bufferings[] = {"terminal", "file", NULL}, *const reductions[] = {
                                                                            "auto", "none", NULL};
    const struct option_row rows[] = {
        {.help = "The program (-DNAME[=VALUE], -IFOLDER and -lLIBRARY go to the compiler):"},
        {"stdin", "FILE", "its input (default: none)", .text = &program->input},
        {"stdout", "terminal|file", "where it prints; a file is fully buffered",
         .choice = &buffering, .choices = bufferings},
        {"with", "OTHER.c", "start this program beside it; with arguments, --with='other.c 3'",
         .each = add_with},
        {"exec", "OTHER.c", "what exec runs for a path that ends in OTHER", .each = add_exec},
        {.help = "What is assumed:"},
        {"atomic", "NAME,...", "these plain variables are meant for synchronisation",
         .text = &program->atomic},
        {"idle", "NAME,...", "to wait for ever on this object, or in this function, is no deadlock",
         .text = &program->idle},
        {"trust-sleep", NULL, "assume that every sleep is long enough",
         .flag = &program->trusts_sleep},
        {"queues", "weak|fifo|any-waiter", "which waiter goes next (default weak)",
         .choice = &queues, .choices = queues_names},
        {"spurious", NULL, "pthread_cond_wait may return without a signal",
         .flag = &program->spurious},
        {.help = "What is judged, and what is shown:"},
        {"expect", "FILE", "every output must equal this file", .text = &program->expect},
        {"judge", "COMMAND", "it reads each output, and must exit with 0", .text = &program->judge},
        {"require", "P,Q", "the properties that decide the exit status", .text = &program->require},
        {"timeout", "SECONDS",
         searches ? "how long to search (default 10)"
                  : "how long an ordinary run may take (default 10)",
         .real = &program->timeout, .most = 1000000, .given = &has_timeout},
    };

    in_hand = program;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        options_add(options, rows[i]);
    if (!searches)
        return;
    options_add(options,
                (struct option_row){"max-states", "N",
                                    "where to give up (default: before memory runs out)",
                                    .big = &program->max_states, .least = 1, .most = LLONG_MAX});
    options_add(options,
                (struct option_row){"reduce", "auto|none", "none: switch threads at every call",
                                    .choice = &reduction, .choices = reductions});
}

/* The compiler works in a folder of its own, so it needs the whole path. */
static const char *compiler_flag(char letter, const char *value)
{
    static struct arena flags;
    char folder[PATH_MAX] = "";

    if (letter == 'I' && value[0] != '/' && !getcwd(folder, sizeof folder))
        die(STATUS_FAILED, "getcwd failed");
    return arena_format(&flags, "-%c%s%s%s", letter, folder, folder[0] ? "/" : "", value);
}

int program_parse(struct program *program, const struct options *options, int argc, char **argv)
{
    int kept = 1, i = 1;

    for (; i < argc && strcmp(argv[i], "--") != 0; i++) {
        const char *const word = argv[i];

        if (word[0] == '-' && word[1] && strchr("DIl", word[1])) {
            if (!word[2] && ++i == argc)
                die(STATUS_INVALID, "%s needs a value, as in -DN=3, -Iinclude or -lm", word);
            add_word(&program->flags, compiler_flag(word[1], word[2] ? word + 2 : argv[i]));
        } else if (strcmp(word, "-pthread") != 0) {
            argv[kept++] = argv[i];
        }
    }
    while (++i < argc)
        add_word(&program->arguments, argv[i]);

    const int count = options_parse(options, kept, argv);
    if (has_timeout && program->timeout == 0)
        die(STATUS_INVALID, "--timeout=0 would give up at once: give a number above 0");
    program->queues = (enum queues)queues;
    program->prints_to_file = buffering == 1;
    program->is_unreduced = reduction == 1;
    return count;
}
