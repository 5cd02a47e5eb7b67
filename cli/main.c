/* run-problem: pick the command. */
#include "base/json.h"
#include "base/names.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "cli/subject.h"

#include <string.h>

struct command {
    const char *name;
    const char *usage;
    const char *summary;
    enum status (*run)(int argc, char **argv);
};

static const struct command commands[] = {
    {"check", "PROBLEM [SOLUTION]", "try every schedule of a solution", command_check},
    {"list", "[PROBLEM|examples]", "the problems, one's solutions, or the examples", command_list},
    {"fork-tree", "[OPTION...]", "build a process hierarchy and reap it", command_fork_tree},
    {"lesson", "[NAME]", "one fact about processes, demonstrated", command_lesson},
    {"source", "PROBLEM SOLUTION", "print a built-in solution's C file", command_source},
    {"new", "PROBLEM", "print a starter file for your own solution", command_new},
    {"grade", "[PROBLEM] FILE.c...", "check many solutions or programs", command_grade},
    {"bench", "[OPTION...]", "measure locks side by side", command_bench},
};

enum {
    MAX_NAMES = 64,
    USAGE_WIDTH = 29,
};

static void say_usage(const char *name, const char *usage, const char *summary)
{
    char both[80] = "";

    append(both, sizeof both, "%s %s", name, usage);
    say("  ");
    say_padded(STYLE_BOLD, USAGE_WIDTH, both);
    say("%s\n", summary);
}

static enum status help(void)
{
    say("Usage: run-problem COMMAND\n"
        "Find deadlocks and race conditions in C programs, by trying every schedule.\n"
        "Run and check the classic synchronisation problems too.\n\n"
        "Commands:\n");
    say_usage("FILE.c", "[-- ARGUMENT...]", "run your program on real processes");
    say_usage("PROBLEM", "[SOLUTION]", "run a classic problem on real processes");
    say_usage("check", "FILE.c", "try every schedule of your program");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        say_usage(commands[i].name, commands[i].usage, commands[i].summary);
    say("\nA program is any C file with a main function, just as you wrote it.\n"
        "A SOLUTION is a built-in name, or a file that you started with 'new'.\n"
        "\nProblems:\n");
    (void)command_list(1, (char *[]){"list", NULL});
    say("\nTry:\n"
        "  run-problem check homework.c\n"
        "  run-problem barber --barbers=3 --chairs=5\n"
        "  run-problem check hyman\n\n"
        "Each command has its own --help; --version shows the version.\n"
        "Exit status: 0 ok, 1 violated, 2 invalid, 3 inconclusive, 4 failed.\n");
    return STATUS_OK;
}

/* Options may come before the command. Its name is then moved in front of them. */
static void bring_forward(int argc, char **argv, const char *const names[])
{
    for (int i = 2; i < argc && argv[1][0] == '-' && strcmp(argv[i], "--") != 0; i++) {
        char *const word = argv[i];

        for (const char *const *name = names; *name && argv[1] != word; name++) {
            if (names_match(word, *name)) {
                memmove(&argv[2], &argv[1], (size_t)(i - 1) * sizeof *argv);
                argv[1] = word;
            }
        }
    }
}

/* A check or a run, of a solution or of a whole program. */
static enum status check_or_run(bool check, int argc, char **argv)
{
    const struct subject subject = subject_find(argc, argv);

    if (check && argc == 1)
        die(STATUS_INVALID, "check needs a problem or a C file, as in 'run-problem check barber' "
                            "or 'run-problem check homework.c'");
    if (subject.word && !subject.problem)
        return (check ? command_check_program : command_run_program)(argc, argv);
    return (check ? command_check : command_run)(argc, argv);
}

static enum status dispatch(int argc, char **argv)
{
    const char *names[MAX_NAMES + 1] = {0};
    size_t count = 0;

    for (; count < COUNT_OF(commands); count++)
        names[count] = commands[count].name;
    for (const struct problem *const *problem = problems; *problem && count < MAX_NAMES; problem++)
        names[count++] = (*problem)->name;
    if (argc > 1 && names_match(argv[1], "help"))
        argv[1] = "--help";
    bring_forward(argc, argv, names);

    const char *first = argc > 1 ? argv[1] : "";
    for (int i = 1; i < argc && argv[1][0] == '-'; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return help();
        if (strcmp(argv[i], "--version") == 0 || strcmp(argv[i], "-V") == 0)
            options_show_version();
        if (argv[i][0] != '-')
            first = argv[i]; /* no known name, so probably a slip for one */
    }
    for (size_t i = 0; i < COUNT_OF(commands) && argc > 1; i++)
        if (names_match(argv[1], commands[i].name))
            return commands[i].run == command_check ? check_or_run(true, argc - 1, argv + 1)
                                                    : commands[i].run(argc - 1, argv + 1);
    if (subject_problem(first) || subject_find(argc, argv).word)
        return check_or_run(false, argc, argv);
    if (argc < 2 || first[0] == '-')
        die(STATUS_INVALID,
            "name a problem or a command, as in 'run-problem barber'; --help lists them");
    subject_refuse(first, names, "problem or command");
}

int main(int argc, char **argv)
{
    text_setup();
    json_setup();
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--json") == 0)
            status_use_json(true);
    return (int)status_finish(dispatch(argc, argv));
}
