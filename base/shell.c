#include "base/shell.h"

#include "base/status.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

char *shell_word(const char *word)
{
    static const char harmless[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                   "0123456789_-+=.,:/@%";

    if (*word && word[strspn(word, harmless)] == '\0')
        return must_format("%s", word);

    /* Bytes that could not be shown as they are go in the $'\ooo' form, which Bash and zsh read. */
    char *quoted = must_allocate(strlen(word) + 1, sizeof "'$'\\000''");
    char *end = stpcpy(quoted, "'");
    while (*word) {
        const size_t length = utf8_length(word);

        if (*word == '\n' || text_substitute(word, length))
            end += sprintf(end, "'$'\\%03o''", (unsigned char)*word++);
        else if (*word == '\'')
            end = stpcpy(end, "'\\''"), word++;
        else
            end = mempcpy(end, word, length), word += length;
    }
    *end = '\'';
    return quoted;
}

void shell_add_options(json_t *arguments, json_t *options)
{
    const char *name;
    json_t *value;

    json_object_foreach(options, name, value) {
        json_add(arguments,
                 json_is_integer(value) ? json_sprintf("--%s=%lld", name, json_integer_value(value))
                 : json_is_string(value) ? json_sprintf("--%s=%s", name, json_string_value(value))
                                         : json_sprintf("--%s", name));
    }
}

static char *add_word(char *command, const char *word)
{
    char *quoted = shell_word(word), *longer = must_format("%s %s", command, quoted);

    free(quoted);
    free(command);
    return longer;
}

char *shell_command(const char *program, const char *verb, const json_t *arguments)
{
    char *command = verb ? add_word(shell_word(program), verb) : shell_word(program);

    for (size_t i = 0; i < json_array_size(arguments); i++)
        command = add_word(command, json_string_value(json_array_get(arguments, i)));
    return command;
}

void say_command(const char *verb, const json_t *arguments)
{
    char *command = shell_command(program_invocation_name, verb, arguments);

    say_in(STYLE_ACCENT, "    %s", command);
    say("\n");
    free(command);
}
