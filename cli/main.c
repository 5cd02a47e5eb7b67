/* run-problem: pick the command. */
#include "cli/commands.h"
#include "cli/json.h"
#include "cli/names.h"
#include "cli/text.h"

#include <string.h>

struct command {
    const char *name;
    const char *usage;
    const char *summary;
    enum status (*run)(int argc, char **argv);
};

static const struct command commands[] = {
    {"fork-tree", "[OPTION...]", "build a process hierarchy and reap it", command_fork_tree},
    {"lesson", "[NAME]", "one fact about processes, demonstrated", command_lesson},
    {NULL, NULL, NULL, NULL},
};

int main(int argc, char **argv)
{
    text_setup();
    json_setup();
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--json") == 0)
            status_use_json(true);
    for (const struct command *command = commands; argc > 1 && command->name; command++)
        if (names_match(argv[1], command->name))
            return (int)status_finish(command->run(argc - 1, argv + 1));
    die(STATUS_INVALID, "no such command");
}
